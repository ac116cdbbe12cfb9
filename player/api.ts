import { currentStage, findStage, stageReady } from '../stage/connect';
import type { Stage } from '../stage/stage';
import { isConsoleFrame } from './console-frame';
import { liveTimeline, toEntry } from './live-timeline';
import { addressOptions, checkOptions, checkTime } from './options';
import { Playback } from './playback';
import type { PlayerApi, PlayOptions } from './public-types';
import { leaveRecordingMode, prepareRecording } from './recording-mode';
import { shared as sharedState } from './shared-state';

/** `playback` is the latest one, which may have ended. */
const shared: typeof sharedState & { playback?: Playback } = sharedState;

const page = window as { ImpresarioHeadless?: boolean; ImpressJS?: { edit?(on: boolean): void } };

/** The playback that is running, paused or about to begin. */
export function currentPlayback(): Playback | undefined {
  return shared.playback?.ended.aborted ? undefined : shared.playback;
}

function start(options: PlayOptions, paused = false): Promise<void> {
  // `record`, `check` and `export` move the deck themselves, and only read the queue.
  // The speaker console moves its frames too.
  if (page.ImpresarioHeadless || isConsoleFrame()) return new Promise(() => {});
  player.stop();
  const playback = (shared.playback = new Playback(options));
  playback.paused = paused;
  const {
    countdown,
    fullscreen,
    timeout,
    recording = (countdown ?? timeout) !== undefined || fullscreen,
  } = options;
  const begin = async (stage: Stage): Promise<void> => {
    const hasClips = !paused && playback.findClips(stage);
    if ((recording || hasClips) && !playback.ended.aborted) page.ImpressJS?.edit?.(false);
    if (hasClips) await playback.prepareClips(stage);
    if (recording && !playback.ended.aborted) await prepareRecording(stage, playback, options);
    playback.begin(stage);
  };
  return new Promise((resolve, reject) => {
    playback.ended.addEventListener('abort', () => (playback.failure ? reject(playback.failure) : resolve()));
    const stage = findStage();
    (stage ? begin(stage) : stageReady.then(begin)).catch(reject);
  });
}

function play(ms: number): void;
function play(options?: PlayOptions): Promise<void>;
function play(argument?: number | PlayOptions): Promise<void> | void {
  // As an event listener, as in `button.onclick = ImpressJS.play`, it is given the event.
  const given = argument instanceof Event ? undefined : argument;
  if (given === undefined || given?.toString() === '[object Object]') {
    const options = (given as PlayOptions | undefined) ?? addressOptions() ?? {};
    checkOptions(options);
    shared.queuePlayed = true;
    return start(options);
  }
  const ms = checkTime('play: ms', given);
  if (shared.queuePlayed) shared.queueMs = [];
  shared.queuePlayed = false;
  shared.queueMs.push(ms);
}

/** The player's calls, as `window.ImpressJS` has them. */
export const player: PlayerApi = {
  play,
  pause: () => currentPlayback()?.pause(),
  resume: () => currentPlayback()?.resume(),
  stop() {
    currentPlayback()?.stop();
    leaveRecordingMode();
  },
  seek(ms) {
    checkTime('seek: ms', ms, Infinity);
    const playback = currentPlayback();
    if (playback) playback.seek(ms);
    else void start({ from: ms }, true);
  },
  timeline: () => liveTimeline(currentStage()).cues.map(toEntry),
};

/** Adds the player's calls to the page's API, and starts playback if the address has `?play`. */
export function addPlayer<Api extends object>(api: Api): Api & PlayerApi {
  void stageReady.then((stage) => {
    // A frame that ran on by its own autoplay would no longer show the slide that the console gave it.
    if (isConsoleFrame()) stage.holdAutoplay();
    else if (addressOptions() && !shared.playback) void play();
  });
  return Object.assign(api, player);
}
