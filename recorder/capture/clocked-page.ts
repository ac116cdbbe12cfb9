import { InputError, messageOf } from '../../deck/input-error';
import type { Size } from '../../deck/placement/pose';
import type { BrowserProcess } from '../../host/browser/devtools/browser-process';
import type { Tab } from '../../host/browser/devtools/tab';
import { bundleBeside, openDeckPage, type PageOptions, readBundle } from '../../host/browser/open-page';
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
  tab: Tab;
  traffic: Traffic;
  problems: LoadProblems;
}

/** Stops the timeline of CSS animations, puts the virtual clock in, and starts to watch the network. */
async function stopTime(tab: Tab, { url, script, epochMs }: CopyOptions): Promise<ClockedPage> {
  const { session } = tab;
  const watchers = { traffic: new Traffic(session), problems: new LoadProblems(session, url) };
  const clock = await readBundle(bundleBeside(script, 'clock'));
  await Promise.all([
    tab.addInitScript(`window.ImpresarioEpochMs = ${epochMs};${clock}`),
    servePage(tab, script),
    session.send('Animation.enable'),
    session.send('Animation.setPlaybackRate', { playbackRate: 0 }),
  ]);
  return { tab, ...watchers };
}

/** Resolves when the deck has started. `beforeLoad` gets the tab while it is blank. */
export async function openClockedPage(
  browser: BrowserProcess,
  options: CopyOptions,
  { window, beforeLoad }: Pick<PageOptions, 'window' | 'beforeLoad'>,
): Promise<ClockedPage> {
  let clocked: ClockedPage | undefined;
  const prepare = async (tab: Tab): Promise<void> => {
    [clocked] = await Promise.all([stopTime(tab, options), beforeLoad?.(tab)]);
  };
  await openDeckPage(browser, options.url, { ...options, window, beforeLoad: prepare }).catch(
    (error: unknown) => {
      throw /crashed/i.test(messageOf(error))
        ? new InputError('the page crashed while it was loading')
        : error;
    },
  );
  return clocked!;
}
