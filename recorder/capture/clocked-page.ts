import type { Browser, CDPSession, Page } from 'playwright-core';
import { InputError, messageOf } from '../../deck/input-error';
import type { Size } from '../../deck/placement/pose';
import { bundleBeside, openDeckPage } from '../../host/browser/open-page';
import { LoadProblems } from './load-problems';
import { servePage } from './page-services';
import { Traffic } from './traffic';

export interface CopyOptions {
  url: string;
  size: Size;
  scale?: number;
  offline?: boolean;
  colorScheme?: 'light' | 'dark';
  /** The path of `impresario.record.js`. */
  script: string;
  timeoutMs: number;
  /** The date at which the page's clock starts. */
  epochMs: number;
}

/** A page under the virtual clock, and what watches it. */
export interface ClockedPage {
  page: Page;
  session: CDPSession;
  traffic: Traffic;
  problems: LoadProblems;
}

/** Stops the timeline of CSS animations, puts the virtual clock in, and starts to watch the network. */
async function stopTime(page: Page, { url, script, epochMs }: CopyOptions): Promise<ClockedPage> {
  const session = await page.context().newCDPSession(page);
  const watchers = { traffic: new Traffic(session), problems: new LoadProblems(session, url) };
  await Promise.all([
    page.addInitScript(`window.ImpresarioEpochMs = ${epochMs}`),
    page.addInitScript({ path: bundleBeside(script, 'clock') }),
    servePage(page, session, script),
    session.send('Animation.enable'),
    session.send('Animation.setPlaybackRate', { playbackRate: 0 }),
    session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 }),
    session.send('Page.enable'),
    session.send('Runtime.enable'),
  ]);
  return { page, session, ...watchers };
}

/** Resolves when the deck has started. */
export async function openClockedPage(browser: Browser, options: CopyOptions): Promise<ClockedPage> {
  let clocked: ClockedPage | undefined;
  const beforeLoad = async (page: Page): Promise<void> => {
    clocked = await stopTime(page, options);
  };
  await openDeckPage(browser, options.url, { ...options, beforeLoad }).catch((error: unknown) => {
    throw /crashed/i.test(messageOf(error)) ? new InputError('the page crashed while it was loading') : error;
  });
  return clocked!;
}
