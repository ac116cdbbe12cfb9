/** Chromium's own figures. */
const PAUSE_MS = 250;
const LOCK_AFTER_MS = 1000;
const MEMORY_MS = 2000;
const SLOWEST_LOCKED_MS = 1000 / 12;
/** Frames come unevenly, and the warning has to be some frames ahead. */
const SLACK_MS = 15;
const FRAMES_AHEAD = 5;
/** It locks on only where two thirds of the frames agree. */
const MAX_UNMARKED_SHARE = 1 / 4;

/**
 * After a second of frames that redraw the same area, a capture takes them for an animation and locks on to their
 * pace. At that moment it may pass over one. This tells from the frames so far when such a moment is near.
 */
export class CapturePace {
  private frames: { ms: number; isMarked: boolean }[] = [];

  /** A frame without a new mark may redraw another area than the others. */
  note(ms: number, isMarked: boolean): void {
    const hasPaused = ms - (this.frames.at(-1)?.ms ?? ms) >= PAUSE_MS;
    this.frames = [
      ...(hasPaused ? [] : this.frames.filter((frame) => ms - frame.ms <= MEMORY_MS)),
      { ms, isMarked },
    ];
  }

  get mayPassOver(): boolean {
    const { frames } = this;
    if (frames.length < 2) return false;
    if (frames.filter(({ isMarked }) => !isMarked).length > MAX_UNMARKED_SHARE * frames.length) return true;
    const spanMs = frames.at(-1)!.ms - frames[0]!.ms;
    const periodMs = spanMs / (frames.length - 1);
    if (periodMs > SLOWEST_LOCKED_MS + SLACK_MS || spanMs < LOCK_AFTER_MS - FRAMES_AHEAD * periodMs)
      return false;
    return periodMs > SLOWEST_LOCKED_MS - SLACK_MS || spanMs < LOCK_AFTER_MS + periodMs + SLACK_MS;
  }
}
