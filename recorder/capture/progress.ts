import { movingFramesFrom, type Plan, slideAt } from '../plan';

export interface Progress {
  frame: number;
  frames: number;
  /** How many different pictures the frames so far have needed. */
  pictures: number;
  /** The share of the work that is done, from 0 to 1. Held frames are next to no work. */
  done: number;
  /** The frame, and why it is slow if its slide costs a picture for every frame. */
  message: string;
}

/** A slide is named once this many seconds of it in a row have needed a picture for at least every other frame. */
const COSTLY_SECONDS = 1;
const MAX_GAP_FRAMES = 2;

/** Keeps count of pictures, to say how much is left and what takes the time. */
export class PictureCount {
  pictures = 0;
  private run?: { first: number; last: number; reason: string };

  constructor(private readonly plan: Plan) {}

  /** `frame` has needed a picture that no frame before it had. */
  add(frame: number, reason: string): void {
    this.pictures++;
    const { rest } = this.plan.slideFrames[slideAt(this.plan, frame)]!;
    const first = this.run && frame - this.run.last <= MAX_GAP_FRAMES ? this.run.first : frame;
    this.run = frame < rest ? undefined : { first: Math.max(first, rest), last: frame, reason };
  }

  /** Expects as large a share of the frames outside moves to need a picture as did so far, and all of a costly slide's. */
  picturesLeft(frame: number): number {
    const { plan } = this;
    const movingLeft = movingFramesFrom(plan, frame);
    const movingDone = movingFramesFrom(plan, 0) - movingLeft;
    // Over the first second, one picture says little.
    const heldDone = Math.max(this.costlyFrames, frame + 1 - movingDone);
    const restless = Math.min(1, Math.max(0, this.pictures - 1 - movingDone) / heldDone);
    const costlyLeft = this.isCostly(frame) ? plan.slideFrames[slideAt(plan, frame)]!.end - frame - 1 : 0;
    return (
      movingLeft + costlyLeft + restless * Math.max(0, plan.frames - 1 - frame - movingLeft - costlyLeft)
    );
  }

  progressAt(frame: number): Progress {
    const { plan, pictures } = this;
    const done = pictures / (pictures + this.picturesLeft(frame));
    const { id } = plan.slideFrames[slideAt(plan, frame)]!;
    const cause = this.isCostly(frame) ? `; slide ${id} needs every frame for ${this.run!.reason}` : '';
    const message = `frame ${frame + 1} of ${plan.frames}${cause}`;
    return { frame, frames: plan.frames, pictures, done, message };
  }

  private get costlyFrames(): number {
    const { frames, seconds } = this.plan.range.rate;
    return (COSTLY_SECONDS * frames) / seconds;
  }

  private isCostly(frame: number): boolean {
    const { run } = this;
    return !!run && frame - run.last < MAX_GAP_FRAMES && run.last - run.first >= this.costlyFrames;
  }
}
