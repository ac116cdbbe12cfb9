import type { DeckCopy } from './deck-copy';
import type { CaptureWorkers } from './workers';
import { movingFramesFrom, type Plan, slideAt } from '../plan';
import type { Still } from '../video/writer';

export interface Progress {
  frame: number;
  frames: number;
  /** How many pictures have been taken. */
  pictures: number;
  /** The share of the work that is done, from 0 to 1. Held frames are next to no work. */
  done: number;
}

export interface StillsOptions {
  everyFrame?: boolean;
  onProgress?: (progress: Progress) => void;
}

interface Picture {
  frame: number;
  jpeg: Buffer;
}

/** Expects as large a share of the frames outside moves to need a picture as did so far. */
function shareDone(plan: Plan, frame: number, pictures: number): number {
  const movingLeft = movingFramesFrom(plan, frame);
  const movingDone = movingFramesFrom(plan, 0) - movingLeft;
  const restless = Math.max(0, pictures - movingDone) / Math.max(1, frame + 1 - movingDone);
  return pictures / (pictures + movingLeft + Math.min(1, restless) * (plan.frames - frame - movingLeft));
}

/** The pictures of all frames that can differ from the one before, in order. */
async function* takePictures(
  lead: DeckCopy,
  workers: CaptureWorkers,
  plan: Plan,
  options: StillsOptions,
): AsyncGenerator<Picture> {
  const lastFrame = plan.frames - 1;
  const pending: { frame: number; jpeg: Promise<Buffer> }[] = [];
  let state = { frame: 0, hasChanged: true };
  let pictures = 0;
  for (;;) {
    const { frame } = state;
    if (state.hasChanged || options.everyFrame) {
      await lead.waitForRequests();
      const { jpeg } = (await workers.delegate(frame)) ?? { jpeg: Promise.resolve(await lead.takePicture()) };
      pending.push({ frame, jpeg });
      pictures++;
    }
    options.onProgress?.({ frame, frames: plan.frames, pictures, done: shareDone(plan, frame, pictures) });
    for (const picture of pending.splice(0, pending.length - (frame < lastFrame ? 2 * workers.size : 0)))
      yield { frame: picture.frame, jpeg: await picture.jpeg };
    if (frame === lastFrame) return;
    state = await lead.call('advance', options.everyFrame ? frame + 1 : lastFrame, true);
  }
}

/** Films a plan whose first frame the lead copy shows. Pictures that turn out alike become one still. */
export async function* captureStills(
  lead: DeckCopy,
  workers: CaptureWorkers,
  plan: Plan,
  options: StillsOptions,
): AsyncGenerator<Still> {
  const stillUntil = ({ frame, jpeg }: Picture, endFrame: number): Still => ({
    jpeg,
    frames: endFrame - frame,
    slide: slideAt(plan, frame),
  });
  let shown: Picture | undefined;
  for await (const picture of takePictures(lead, workers, plan, options)) {
    if (shown?.jpeg.equals(picture.jpeg)) continue;
    if (shown) yield stillUntil(shown, picture.frame);
    shown = picture;
  }
  yield stillUntil(shown!, plan.frames);
}
