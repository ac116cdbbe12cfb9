/** Runs a deck once, to see which files its scripts load by addresses that they put together. */
import type { Browser, Page } from 'playwright-core';
import type { StageApi } from '../../stage/public-types';
import { bundlePath } from '../bundles';
import { DEFAULT_TIMEOUT_MS, withDeadline } from '../deadline';
import { openDeckPage, type PageOptions } from './open-page';

declare const ImpressJS: StageApi;

const WINDOW = { width: 1280, height: 720 };
const POLL_MS = 25;
const REQUEST_LIMIT_MS = 10_000;
/** The page's clock jumps by these on each slide, for what a timer loads. */
const JUMPS_MS = [100, 1500, 5000];
const MAX_ROUNDS = 40;
const ENDLESS_TYPES = ['media', 'eventsource', 'websocket'];

/** Gives a function that waits until the page asks for nothing more. */
function watchRequests(page: Page): () => Promise<void> {
  const pending = new Set<unknown>();
  const known = new Set<string>();
  page.on('request', (request) => {
    const address = request.url().split('?')[0]!;
    // What is asked for again and again, as by a poll, is waited for once.
    if (!known.has(address) && !ENDLESS_TYPES.includes(request.resourceType())) pending.add(request);
    known.add(address);
  });
  page.on('requestfinished', (request) => pending.delete(request));
  page.on('requestfailed', (request) => pending.delete(request));

  const jump = async (jumpMs: number): Promise<void> => {
    const endMs = performance.now() + REQUEST_LIMIT_MS;
    while (pending.size > 0 && performance.now() < endMs) await page.waitForTimeout(POLL_MS);
    pending.clear();
    await page.clock.fastForward(jumpMs);
    await page.evaluate(() => void document.documentElement.getBoundingClientRect());
  };
  return async () => {
    for (let round = 0, count = -1; round < MAX_ROUNDS && count < known.size; round++) {
      count = known.size;
      for (const jumpMs of JUMPS_MS) await jump(jumpMs);
    }
  };
}

/** Visits each slide and substep of the deck at `url`. `onStep` hears of each. Gives the page's encoding. */
export async function runThrough(
  browser: Browser,
  url: string,
  options: Pick<PageOptions, 'offline' | 'colorScheme'>,
  onStep: (index: number, count: number) => void,
): Promise<string> {
  let settle = async (): Promise<void> => {};
  const beforeLoad = async (page: Page): Promise<void> => {
    settle = watchRequests(page);
    await page.clock.install();
  };
  const page = await openDeckPage(browser, url, {
    ...options,
    size: WINDOW,
    script: bundlePath('start'),
    beforeLoad,
  });
  const inTime = <Result>(work: Promise<Result>): Promise<Result> =>
    withDeadline(work, DEFAULT_TIMEOUT_MS, 'the page hangs: it did not answer');
  try {
    await inTime(settle());
    const count = await inTime(page.evaluate(() => ImpressJS.steps().length));
    for (let index = 0; index < count; index++) {
      onStep(index, count);
      const enter = (at: number): number => {
        const step = ImpressJS.goto(at, 0);
        return step ? step.querySelectorAll('.substep').length : 0;
      };
      const substepCount = await inTime(page.evaluate(enter, index));
      await inTime(settle());
      for (let shown = 0; shown < substepCount; shown++)
        await inTime(page.evaluate(() => void ImpressJS.next()));
      if (substepCount > 0) await inTime(settle());
    }
    return await inTime(page.evaluate(() => document.characterSet));
  } finally {
    await page
      .context()
      .close()
      .catch(() => {});
  }
}
