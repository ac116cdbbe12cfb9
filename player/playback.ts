import { NARRATION, type NarrationClip, narrationClips } from '../deck/timing/narration';
import {
  attributesOfCue,
  cueIndexAt,
  hasWait,
  type Timeline,
  type TimingDeck,
} from '../deck/timing/timeline';
import { announce } from '../stage/api';
import type { Stage } from '../stage/stage';
import { liftBlackout, onBlackout } from './blackout';
import { Clock } from './clock';
import { type CueScreen, cueScreenOf, shownCueIndex, SUBSTEP_EVENT } from './cue-screen';
import { liveTimeline, liveTimingDeck, toEntry } from './live-timeline';
import type { PlayOptions } from './public-types';
import { askForSound } from './sound-prompt';
import { Voice } from './voice';

/** Audio can stall, seek or change its rate at any time, so its position is read this often. */
const AUDIO_POLL_MS = 15;

/** A click on one of these is meant for it, and does not end a wait. impress.js goes to a slide that is clicked. */
const CLICKABLE =
  'a[href],button,input,select,textarea,label,summary,[controls],[onclick],[contenteditable],' +
  '#impress-toolbar,impresario-editor,.step';

/** One run through the timeline. It can be paused, moved and stopped even before `begin` gives it a deck. */
export class Playback {
  /** Aborted when playback ends or is stopped. */
  readonly ended: AbortSignal;
  /** Why the narration could not play, if that is what stopped it. */
  failure?: Error;
  paused = false;
  readonly clock: Clock;
  readonly #ending = new AbortController();
  readonly #options: PlayOptions;
  #screen?: CueScreen;
  #deck?: TimingDeck;
  #timeline?: Timeline;
  #voice?: Voice;
  #cueIndex = -1;
  #timer?: ReturnType<typeof setTimeout>;
  #announced = false;
  #showing = false;
  #isPausedByBlackout = false;
  /** Whether the cue on the screen has been told to wait no longer. */
  #isReleased = false;

  constructor(options: PlayOptions) {
    this.#options = options;
    this.ended = this.#ending.signal;
    this.clock = new Clock(options.audio, (error) => {
      this.failure = error;
      this.stop();
    });
    this.clock.set(options.from ?? 0, false);
  }

  get clips(): readonly NarrationClip[] {
    return this.#voice?.clips ?? [];
  }

  /** Whether it has come to a stop at a cue that waits for a key. */
  get isWaiting(): boolean {
    return Boolean(this.#timeline) && !this.paused && !this.clock.running;
  }

  /** Reads the deck's narration, which the option `audio` replaces. Tells whether there is any. */
  findClips(stage: Stage): boolean {
    if (this.#options.audio || !document.querySelector(`[${NARRATION}]`)) return false;
    const clips = narrationClips(liveTimingDeck(stage), liveTimeline(stage));
    this.#voice ??= new Voice(this.clock, () => void this.#pauseForClick());
    this.#voice.clips = clips;
    return clips.length > 0;
  }

  /** Asks for a click where the browser needs one, and loads the clips that come first. */
  async prepareClips(stage: Stage): Promise<void> {
    const releaseAutoplay = stage.holdAutoplay();
    await this.#getPermission();
    if (!this.ended.aborted) await this.#voice!.load(cueIndexAt(liveTimeline(stage), this.clock.nowMs()));
    releaseAutoplay();
  }

  begin(stage: Stage): void {
    if (this.ended.aborted) return;
    liftBlackout(stage);
    this.findClips(stage);
    this.#deck = liveTimingDeck(stage);
    this.#screen = cueScreenOf(stage);
    const timeline = liveTimeline(stage);
    const releaseAutoplay = stage.holdAutoplay();
    const follow = (withSubsteps: boolean): void => {
      if (this.#showing || !this.#timeline) return;
      const index = shownCueIndex(stage, timeline, withSubsteps);
      const cue = timeline.cues[index];
      if (!cue) this.stop();
      else if (
        withSubsteps ? index !== this.#cueIndex : cue.stepIndex !== timeline.cues[this.#cueIndex]?.stepIndex
      ) {
        this.#goTo(cue.startMs, index);
      }
    };
    const stopFollowing = stage.onMove(() => {
      if (!this.ended.aborted) return follow(false);
      // Held until somebody moves on: an autoplay timer that is still pending would wrap to the start.
      stopFollowing();
      releaseAutoplay();
    });
    addEventListener(SUBSTEP_EVENT, () => follow(true), { signal: this.ended });
    addEventListener('click', (event) => this.#onClick(event, stage), { signal: this.ended, capture: true });
    onBlackout(stage, (isOn) => this.#onBlackout(isOn), this.ended);
    if (!this.paused) this.#announceStart(timeline);
    this.#timeline = timeline;
    this.seek(this.clock.nowMs());
  }

  pause(): void {
    this.paused = true;
    this.#isPausedByBlackout = false;
    clearTimeout(this.#timer);
    this.clock.set(this.clock.nowMs(), false);
    this.#voice?.follow(this.#cueIndex);
  }

  resume(): void {
    const timeline = this.#timeline;
    const wasPaused = this.paused;
    this.paused = this.#isPausedByBlackout = false;
    if (!timeline || (this.clock.running && !this.#waits())) return;
    this.#announceStart(timeline);
    if (this.ended.aborted || (wasPaused && this.#waits() && !this.#hasSound())) return;
    const { startMs, durationMs } = timeline.cues[this.#cueIndex]!;
    this.#isReleased = !wasPaused;
    this.clock.set(wasPaused ? this.clock.nowMs() : startMs + durationMs, true);
    this.#tick(true);
  }

  seek(ms: number): void {
    const timeline = this.#timeline;
    if (this.ended.aborted) return;
    if (!timeline) this.clock.set(ms, false);
    else this.#goTo(Math.min(ms, timeline.totalMs), ms ? cueIndexAt(timeline, ms) : 0, true);
  }

  stop(stopped = true): void {
    if (this.ended.aborted) return;
    this.pause();
    this.#ending.abort();
    if (this.#announced) announce('end', { stopped });
  }

  #announceStart({ totalMs }: Timeline): void {
    if (this.#announced) return;
    this.#announced = true;
    announce('play', { duration: totalMs });
  }

  async #getPermission(): Promise<void> {
    while (!this.ended.aborted && !(await this.#voice!.isAllowed())) {
      if (this.ended.aborted || !(await askForSound(this.ended))) this.stop();
    }
  }

  async #pauseForClick(): Promise<void> {
    if (this.paused) return;
    this.pause();
    if (await askForSound(this.ended)) this.resume();
    else this.stop();
  }

  #onClick({ target }: MouseEvent, stage: Stage): void {
    if (!this.#timeline || this.paused || !this.#waits()) return;
    const clicked = (target as Element).closest?.(CLICKABLE);
    if (clicked && clicked !== stage.active()) return;
    // Once the click has passed, or impress.js would take it for one on a slide that has been left, and go back.
    const cueIndex = this.#cueIndex;
    setTimeout(() => cueIndex === this.#cueIndex && !this.paused && this.resume());
  }

  #onBlackout(isOn: boolean): void {
    if (isOn && !this.paused) {
      this.pause();
      this.#isPausedByBlackout = true;
    } else if (!isOn && this.#isPausedByBlackout) this.resume();
  }

  /** One recording of the whole talk stops only at `data-wait`, and there is nothing to wait for after the last cue. */
  #waits(): boolean {
    const { cues } = this.#timeline!;
    const cue = cues[this.#cueIndex];
    const { audio, loop } = this.#options;
    if (!cue?.waits || this.#isReleased || (!loop && cue === cues.at(-1))) return false;
    return !(audio || this.clips[0]?.isRoot) || attributesOfCue(this.#deck!, cue).some(hasWait);
  }

  /** A cue that waits does so at its end if it has something to say, and otherwise at its start. */
  #hasSound(): boolean {
    const at = this.#cueIndex;
    const { clips } = this;
    return Boolean(this.#options.audio) || clips.some((clip) => clip.cueIndex <= at && at < clip.endCueIndex);
  }

  #goTo(positionMs: number, cueIndex: number, instant = false): void {
    this.clock.set(positionMs, !this.paused);
    this.#show(cueIndex, instant);
    this.#tick(true);
  }

  #show(cueIndex: number, instant = false): void {
    const timeline = this.#timeline!;
    const cue = timeline.cues[cueIndex]!;
    this.#cueIndex = cueIndex;
    this.#isReleased = false;
    if (this.#waits() && !this.#hasSound()) this.clock.set(cue.startMs, false);
    this.#showing = true;
    try {
      this.#screen!.show(timeline, cueIndex, instant);
    } finally {
      this.#showing = false;
    }
    announce('cue', toEntry(cue));
  }

  /** Runs every cue that is due, then sleeps until the next. A listener may pause, seek or stop in between. */
  #tick(hasJumped = false): void {
    const timeline = this.#timeline!;
    const { audio, loop } = this.#options;
    while (this.clock.running) {
      clearTimeout(this.#timer);
      const { startMs, durationMs } = timeline.cues[this.#cueIndex]!;
      const nowMs = this.clock.nowMs();
      const leftMs = startMs + durationMs - nowMs;
      if (audio && nowMs < startMs - 500) {
        // Somebody wound the audio back with its own controls.
        this.#show(cueIndexAt(timeline, nowMs), true);
      } else if (leftMs > 0) {
        this.#timer = setTimeout(
          () => this.#tick(),
          Math.ceil(audio ? Math.min(leftMs, AUDIO_POLL_MS) : leftMs),
        );
        break;
      } else if (this.#waits()) {
        this.clock.set(startMs + durationMs, false);
      } else if (timeline.cues[this.#cueIndex + 1]) {
        this.#show(this.#cueIndex + 1);
      } else if (loop && timeline.totalMs) {
        this.clock.rewind(nowMs - (nowMs % timeline.totalMs));
        this.#show(0);
      } else {
        this.stop(false);
      }
    }
    this.#voice?.follow(this.#cueIndex, hasJumped);
  }
}
