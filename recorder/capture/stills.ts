import { type Plan, slideAt } from '../plan';
import type { Still } from '../video/writer';
import { BlankWatch } from './blank-watch';
import type { DeckCopy } from './deck-copy';
import { PictureCount, type Progress } from './progress';
import { shrinkWindow } from './small-window';
import { type CaptureWorkers, type CopyChoice, lookAt } from './workers';

export interface StillsOptions extends CopyChoice {
  onProgress?: (progress: Progress) => void;
  onWarning: (sentence: string) => void;
}

interface Picture {
  frame: number;
  jpeg: Buffer;
}

/** How many frames the lead may be ahead of the encoder, for each worker whose picture it would have to wait for. */
const FRAMES_AHEAD = 4;

/** The pictures of all frames that can differ from the one before, in order. */
async function* takePictures(
  lead: DeckCopy,
  workers: CaptureWorkers,
  plan: Plan,
  options: StillsOptions,
): AsyncGenerator<Picture> {
  const { store } = workers;
  const lastFrame = plan.frames - 1;
  const count = new PictureCount(plan);
  const blanks = new BlankWatch(lead, plan, options.onWarning);
  const counted = new WeakSet<Promise<Buffer>>();
  const pending: { frame: number; jpeg: Promise<Buffer> }[] = [];

  /** Resolves once the lead is free to go on, which may be before a worker has finished the picture. */
  const pictureOf = async (frame: number): Promise<{ jpeg: Promise<Buffer> }> => {
    if (options.everyFrame) await lead.waitForRequests();
    const { key, reason } = options.everyFrame ? { key: null, reason: '--every-frame' } : await lookAt(lead);
    const stored = key === null ? undefined : store.use(key, frame);
    const jpeg = stored ?? lead.takePicture();
    if (key !== null && !stored) store.add(key, frame, jpeg);
    workers.follow(frame, key);
    if (!counted.has(jpeg)) count.add(frame, reason);
    counted.add(jpeg);
    if (!stored) await jpeg;
    return { jpeg };
  };

  workers.grow(count.picturesLeft(0), lastFrame, options);
  await shrinkWindow(lead);
  let state = { frame: 0, hasChanged: true };
  let shown: Promise<Buffer> | undefined;
  for (;;) {
    const { frame } = state;
    if (state.hasChanged || options.everyFrame) {
      const { jpeg } = await pictureOf(frame);
      if (jpeg !== shown) pending.push({ frame, jpeg: (shown = jpeg) });
      store.forgetBefore(plan.slideFrames[slideAt(plan, frame)]!.start);
      workers.grow(count.picturesLeft(frame), lastFrame, options);
    }
    await blanks.see(frame, shown!);
    options.onProgress?.(count.progressAt(frame));
    const kept = frame < lastFrame ? FRAMES_AHEAD * workers.size : 0;
    for (const picture of pending.splice(0, pending.length - kept))
      yield { frame: picture.frame, jpeg: await picture.jpeg };
    if (frame === lastFrame) return;
    const stop = options.everyFrame ? frame + 1 : Math.min(lastFrame, blanks.nextStop(frame));
    state = await lead.call('advance', stop, true);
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
  try {
    for await (const picture of takePictures(lead, workers, plan, options)) {
      if (shown?.jpeg.equals(picture.jpeg)) continue;
      if (shown) yield stillUntil(shown, picture.frame);
      shown = picture;
    }
  } finally {
    workers.stop();
  }
  yield stillUntil(shown!, plan.frames);
}
