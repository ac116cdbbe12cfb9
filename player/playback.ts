import { cueIndexAt, type Timeline } from '../deck/timing/timeline';
import { announce } from '../stage/api';
import type { Stage } from '../stage/stage';
import { Clock } from './clock';
import { type CueScreen, cueScreenOf, shownCueIndex, SUBSTEP_EVENT } from './cue-screen';
import { liveTimeline, toEntry } from './live-timeline';
import type { PlayOptions } from './public-types';

/** Audio can stall, seek or change its rate at any time, so its position is read this often. */
const AUDIO_POLL_MS = 15;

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
  #timeline?: Timeline;
  #cueIndex = -1;
  #timer?: ReturnType<typeof setTimeout>;
  #announced = false;
  #showing = false;

  constructor(options: PlayOptions) {
    this.#options = options;
    this.ended = this.#ending.signal;
    this.clock = new Clock(options.audio, (error) => {
      this.failure = error;
      this.stop();
    });
    this.clock.set(options.from ?? 0, false);
  }

  begin(stage: Stage): void {
    if (this.ended.aborted) return;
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
    if (!this.paused) this.#announceStart(timeline);
    this.#timeline = timeline;
    this.seek(this.clock.nowMs());
  }

  pause(): void {
    this.paused = true;
    clearTimeout(this.#timer);
    this.clock.set(this.clock.nowMs(), false);
  }

  resume(): void {
    const timeline = this.#timeline;
    const wasPaused = this.paused;
    this.paused = false;
    if (!timeline || this.clock.running) return;
    this.#announceStart(timeline);
    if (this.ended.aborted || (wasPaused && this.#waits())) return;
    const { startMs, durationMs } = timeline.cues[this.#cueIndex]!;
    this.clock.set(wasPaused ? this.clock.nowMs() : startMs + durationMs, true);
    this.#tick();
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

  /** Narration does not wait, and there is nothing to wait for after the last cue. */
  #waits(cueIndex = this.#cueIndex): boolean {
    const { cues } = this.#timeline!;
    const { audio, loop } = this.#options;
    return !audio && cues[cueIndex]!.waits && (loop || cueIndex < cues.length - 1);
  }

  #goTo(positionMs: number, cueIndex: number, instant = false): void {
    this.clock.set(positionMs, !this.paused);
    this.#show(cueIndex, instant);
    this.#tick();
  }

  #show(cueIndex: number, instant = false): void {
    const timeline = this.#timeline!;
    const cue = timeline.cues[cueIndex]!;
    this.#cueIndex = cueIndex;
    if (this.#waits()) this.clock.set(cue.startMs, false);
    this.#showing = true;
    try {
      this.#screen!.show(timeline, cueIndex, instant);
    } finally {
      this.#showing = false;
    }
    announce('cue', toEntry(cue));
  }

  /** Runs every cue that is due, then sleeps until the next. A listener may pause, seek or stop in between. */
  #tick(): void {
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
        return;
      } else if (timeline.cues[this.#cueIndex + 1]) {
        this.#show(this.#cueIndex + 1);
      } else if (loop && timeline.totalMs) {
        this.clock.rewind(nowMs - (nowMs % timeline.totalMs));
        this.#show(0);
      } else {
        this.stop(false);
      }
    }
  }
}
