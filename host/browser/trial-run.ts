/** Runs a deck once, to see which files its scripts load by addresses that they put together. */
import { setTimeout as wait } from 'node:timers/promises';
import type { StageApi } from '../../stage/public-types';
import { bundlePath } from '../bundles';
import { DEFAULT_TIMEOUT_MS, withDeadline } from '../deadline';
import type { BrowserProcess } from './devtools/browser-process';
import { callText, type Tab } from './devtools/tab';
import { openDeckPage, type PageOptions } from './open-page';
import { allowJumps } from './timer-jumps';

declare const ImpressJS: StageApi;

const WINDOW = { width: 1280, height: 720 };
const POLL_MS = 25;
const REQUEST_LIMIT_MS = 10_000;
/** The page's clock jumps by these on each slide, for what a timer loads. */
const JUMPS_MS = [100, 1500, 5000];
const MAX_ROUNDS = 40;
const ENDLESS_TYPES = ['Media', 'EventSource', 'WebSocket'];

/** Gives a function that waits until the page asks for nothing more. */
function watchRequests(tab: Tab): () => Promise<void> {
  const pending = new Set<string>();
  const known = new Set<string>();
  tab.session.on('Network.requestWillBeSent', ({ requestId, loaderId, request, type = '' }) => {
    const address = request.url.split('?')[0]!;
    // What is asked for again and again, as by a poll, is waited for once.
    // A worker's script has no loader, and its end is told to the worker.
    if (loaderId && !known.has(address) && !ENDLESS_TYPES.includes(type)) pending.add(requestId);
    known.add(address);
  });
  tab.session.on('Network.loadingFinished', ({ requestId }) => pending.delete(requestId));
  tab.session.on('Network.loadingFailed', ({ requestId }) => pending.delete(requestId));

  const jump = async (jumpMs: number): Promise<void> => {
    const endMs = performance.now() + REQUEST_LIMIT_MS;
    while (pending.size > 0 && performance.now() < endMs) await wait(POLL_MS);
    pending.clear();
    await tab.call(async (ms) => {
      ImpresarioJump(ms);
      await new Promise(requestAnimationFrame);
      document.documentElement.getBoundingClientRect();
    }, jumpMs);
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
  browser: BrowserProcess,
  url: string,
  options: Pick<PageOptions, 'offline' | 'colorScheme'>,
  onStep: (index: number, count: number) => void,
): Promise<string> {
  let settle = async (): Promise<void> => {};
  const beforeLoad = async (tab: Tab): Promise<void> => {
    settle = watchRequests(tab);
    await tab.addInitScript(callText(allowJumps, []));
  };
  const tab = await openDeckPage(browser, url, {
    ...options,
    size: WINDOW,
    script: bundlePath('start'),
    beforeLoad,
  });
  const inTime = <Result>(work: Promise<Result>): Promise<Result> =>
    withDeadline(work, DEFAULT_TIMEOUT_MS, 'the page hangs: it did not answer');
  try {
    await inTime(settle());
    const count = await inTime(tab.call(() => ImpressJS.steps().length));
    for (let index = 0; index < count; index++) {
      onStep(index, count);
      const enter = (at: number): number => {
        const step = ImpressJS.goto(at, 0);
        return step ? step.querySelectorAll('.substep').length : 0;
      };
      const substepCount = await inTime(tab.call(enter, index));
      await inTime(settle());
      for (let shown = 0; shown < substepCount; shown++) await inTime(tab.call(() => void ImpressJS.next()));
      if (substepCount > 0) await inTime(settle());
    }
    return await inTime(tab.call(() => document.characterSet));
  } finally {
    await tab.close();
  }
}
