import { cueIndexAt } from '../deck/timing/timeline';
import type { Stage } from '../stage/stage';
import { waitForAssets } from './assets';
import { hideChrome } from './chrome';
import { cueScreenOf } from './cue-screen';
import { MessageScreen } from './message-screen';
import { liveTimeline } from './live-timeline';
import type { Playback } from './playback';
import type { PlayOptions } from './public-types';
import { missingClips } from './voice';

/** The least countdown when there is a failure to read, and when impress.js has a new window size to settle in. */
const READING_SECONDS = 5;
const RESIZE_SECONDS = 1;
const NAMED_FAILURES = 8;

/** Undoes the latest recording mode, which outlasts its playback to hold the last slide. */
let leave: (() => void) | undefined;

export function leaveRecordingMode(): void {
  leave?.();
}

/** Clears the screen for filming. Resolves when playback should begin, or early if it has been stopped. */
export async function prepareRecording(
  stage: Stage,
  playback: Playback,
  options: PlayOptions,
): Promise<void> {
  const { countdown = 3, fullscreen, timeout = 10_000, from = 0 } = options;
  const { ended } = playback;
  const listening = new AbortController();
  const { signal } = listening;
  const messageScreen = new MessageScreen();
  const releaseNavigation = stage.holdNavigation();
  const showChrome = hideChrome();
  const undo = (): void => {
    listening.abort();
    messageScreen.remove();
    showChrome();
    playback.stop();
  };
  leave = undo;
  const onInput = (event: Event): unknown =>
    (ended.aborted || (event as KeyboardEvent).key === 'Escape') && undo();
  for (const name of ['keydown', 'pointerdown']) addEventListener(name, onInput, { signal, capture: true });
  // In full screen the browser keeps Esc for itself.
  addEventListener('fullscreenchange', () => document.fullscreenElement || undo(), { signal });
  addEventListener('impresario:end', (event) => (event as CustomEvent).detail.stopped && undo(), {
    signal,
    capture: true,
  });
  const cancelled = new Promise<never[]>((resolve) => ended.addEventListener('abort', () => resolve([])));
  const unlessCancelled = <Value>(work: Promise<Value>): Promise<Value | never[]> =>
    Promise.race([work, cancelled]);

  if (fullscreen && !document.fullscreenElement && document.fullscreenEnabled) {
    const enter = (): Promise<void> => document.documentElement.requestFullscreen();
    // A browser grants full screen only in answer to a click or a key.
    const ask = (): Promise<unknown> =>
      new Promise((resolve) => {
        const button = messageScreen.say(['button', 'Play in full screen'])!;
        button.onclick = () => enter().then(resolve, resolve);
        button.focus();
      });
    await unlessCancelled(enter().catch(ask));
  }
  messageScreen.say(['span', 'Loading fonts, images and media…']);
  const loading = Promise.all([waitForAssets(timeout), missingClips(playback.clips, timeout)]);
  const failed = (await unlessCancelled(loading)).flat();
  const more = failed.length > NAMED_FAILURES ? ` and ${failed.length - NAMED_FAILURES} more` : '';
  const note = failed.length ? `Did not load: ${failed.slice(0, NAMED_FAILURES).join(', ')}${more}.` : '';
  if (note) console.warn(`Impresario: did not load: ${failed.join(', ')}`);

  const timeline = liveTimeline(stage);
  // Behind the message screen, so that the deck's own fades are over when that goes.
  if (!ended.aborted) cueScreenOf(stage).show(timeline, cueIndexAt(timeline, from), true);
  let seconds = Math.ceil(Math.max(countdown, note ? READING_SECONDS : fullscreen ? RESIZE_SECONDS : 0));
  for (; seconds > 0 && !ended.aborted; seconds--) {
    messageScreen.say(['b', `${seconds}`], ['span', note], ['span', 'Esc cancels']);
    await unlessCancelled(new Promise((resolve) => setTimeout(resolve, 1000)));
  }
  messageScreen.say();
  releaseNavigation();
  if (ended.aborted) undo();
}
