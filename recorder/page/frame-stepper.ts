import type { CueScreen } from '../../player/cue-screen';
import type { CueRange } from '../protocol';
import type { Clock } from './clock';

/** Scripts that move things a little on each animation frame expect about this many a second. */
const DISPLAY_HZ = 60;
const WORK_SLICE_MS = 1000;
/** A cue at a frame's time belongs to that frame, however the division rounds. */
const SAME_TIME_MS = 1e-6;

/** Runs a timeline's cues under the clock, frame by frame. */
export class FrameStepper {
  private frame = 0;
  private nextCue: number;
  readonly originMs: number;
  private readonly frameMs: number;

  /** The first cue is on the screen, and the clock's present time is that of frame 0. */
  constructor(
    private readonly clock: Clock,
    private readonly screen: CueScreen,
    private readonly range: CueRange,
  ) {
    this.nextCue = range.firstCue + 1;
    this.originMs = clock.nowMs;
    this.frameMs = (1000 * range.rate.seconds) / range.rate.frames;
  }

  /** Runs to the next frame whose picture can differ from the present one's, or else to `lastFrame`. */
  async advance(lastFrame: number): Promise<{ frame: number; hasChanged: boolean }> {
    const changes = await this.runFrames(lastFrame, 1, true);
    return { frame: this.frame, hasChanged: changes > 0 };
  }

  /** Runs through frames of which no picture is taken. */
  async skip(lastFrame: number, maxChanges: number): Promise<number> {
    await this.runFrames(lastFrame, maxChanges, false);
    return this.frame;
  }

  /** Runs what is due up to a time on the clock. */
  async runUntil(timeMs: number): Promise<void> {
    while (this.nextCueMs() <= timeMs + SAME_TIME_MS) {
      const cue = this.nextCue;
      await this.clock.advanceTo(this.nextCueMs());
      // The deck may have gone there by itself on the way.
      if (cue === this.nextCue)
        await this.clock.run(() => this.screen.show(this.range.timeline, this.nextCue++));
    }
    await this.clock.advanceTo(timeMs);
  }

  /**
   * Goes ahead of the timeline to the next cue, or to the first that is left of a step. The cues after it keep their
   * times. Gives whether there was such a cue.
   */
  turnEarly(stepIndex?: number): boolean {
    const { timeline, endCue } = this.range;
    const cue = timeline.cues.findIndex(
      (each, index) =>
        index >= this.nextCue && index < endCue && (stepIndex ?? each.stepIndex) === each.stepIndex,
    );
    if (cue < 0) return false;
    this.nextCue = cue + 1;
    this.screen.show(timeline, cue);
    return true;
  }

  /** Stops after a second of work too. Gives how many frames have changed. */
  private async runFrames(lastFrame: number, maxChanges: number, areSeen: boolean): Promise<number> {
    const { clock } = this;
    const sliceEndMs = clock.real.now() + WORK_SLICE_MS;
    let changes = 0;
    await clock.survey();
    while (this.frame < lastFrame) {
      // The first frame of a call shows whatever came from outside the clock. After it, quiet frames are passed over.
      clock.breaks.isFilming = true;
      await this.runFrame(this.frame + 1).finally(() => (clock.breaks.isFilming = false));
      if (await clock.present(areSeen)) changes++;
      if (changes >= maxChanges || clock.real.now() > sliceEndMs) break;
      const quietMs = Math.min(clock.quietUntilMs, this.nextCueMs()) - this.originMs;
      this.frame = Math.max(this.frame, Math.min(lastFrame, Math.floor(quietMs / this.frameMs)) - 1);
    }
    return changes;
  }

  private async runFrame(frame: number): Promise<void> {
    const ticks = Math.max(1, Math.round((DISPLAY_HZ * this.frameMs) / 1000));
    for (let left = ticks - 1; left >= 0; left--) {
      await this.runUntil(this.originMs + (frame - left / ticks) * this.frameMs);
      await this.clock.runFrameCallbacks();
    }
    this.frame = frame;
  }

  nextCueMs(): number {
    const { timeline, firstCue, endCue } = this.range;
    if (this.nextCue >= endCue) return Infinity;
    return this.originMs + timeline.cues[this.nextCue]!.startMs - timeline.cues[firstCue]!.startMs;
  }
}
