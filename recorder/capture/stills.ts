import { Readable } from 'node:stream';
import { type Plan, slideAt } from '../plan';
import type { Still } from '../video/writer';
import { BlankWatch } from './blank-watch';
import { type CopyChoice, CopyCount } from './copy-count';
import type { DeckCopy } from './deck-copy';
import { type FrameState, FrameTaker } from './frame-taker';
import type { Picture } from './pictures/picture';
import { PictureCount, type Progress } from './progress';
import type { CaptureWorkers } from './workers';

export interface StillsOptions extends CopyChoice {
  onProgress?: (progress: Progress) => void;
  onWarning: (sentence: string) => void;
}

/** A frame that can differ from the one before. Its picture may still be in a worker's hands. */
interface Change {
  frame: number;
  picture: Promise<Picture>;
}

/** How many changes the lead may be ahead of the encoder: more than a worker's run, through which it hurries. */
const CHANGES_AHEAD = 32;

async function* findChanges(
  lead: DeckCopy,
  workers: CaptureWorkers,
  plan: Plan,
  options: StillsOptions,
): AsyncGenerator<Change> {
  const lastFrame = plan.frames - 1;
  const taker = new FrameTaker(lead, options.everyFrame);
  const count = new PictureCount(plan);
  const copies = new CopyCount(options, workers.openingMs);
  const blanks = new BlankWatch(lead, plan, options.onWarning);
  const counted = new WeakSet<Promise<Picture>>();

  let state: FrameState = { frame: 0, look: await taker.look() };
  let shown: Promise<Picture> | undefined;
  for (;;) {
    const { frame, look } = state;
    if (look) {
      const { key, reason } = look;
      const picture = (key !== null && workers.store.use(key, frame)) || workers.take(taker, frame, key);
      workers.follow(frame, key);
      if (!counted.has(picture)) count.add(frame, reason);
      counted.add(picture);
      const left = count.picturesLeft(frame);
      workers.grow(copies.wanted(count.pictures, left), left, lastFrame);
      if (picture !== shown) yield { frame, picture };
      shown = picture;
    }
    await blanks.see(frame, shown!);
    options.onProgress?.(count.progressAt(frame));
    if (frame === lastFrame) return taker.finish();
    state = await taker.advance(options.everyFrame ? frame + 1 : Math.min(lastFrame, blanks.nextStop(frame)));
  }
}

async function* stillsOf(changes: Readable, workers: CaptureWorkers, plan: Plan): AsyncGenerator<Still> {
  let shown: { frame: number; picture: Buffer } | undefined;
  let spare: Buffer | undefined;
  const stillUntil = (endFrame: number): Still => ({
    picture: shown!.picture,
    frames: endFrame - shown!.frame,
    slide: slideAt(plan, shown!.frame),
  });
  for await (const change of changes as AsyncIterable<Change>) {
    const { frame } = change;
    const picture = (await change.picture).read(spare);
    workers.store.pass(frame, plan.slideFrames[slideAt(plan, frame)]!.start);
    spare = picture;
    if (shown?.picture.equals(picture)) continue;
    if (shown) yield stillUntil(frame);
    spare = shown?.picture;
    shown = { frame, picture };
  }
  yield stillUntil(plan.frames);
}

/**
 * Films a plan whose first frame the lead copy shows, and hands `write` the stills. Pictures that turn out alike become
 * one still. It begins at once, while the encoder starts.
 */
export async function captureStills(
  lead: DeckCopy,
  workers: CaptureWorkers,
  plan: Plan,
  options: StillsOptions,
  write: (stills: AsyncIterable<Still>) => Promise<void>,
): Promise<void> {
  const changes = Readable.from(findChanges(lead, workers, plan, options), { highWaterMark: CHANGES_AHEAD });
  // Whoever reads the stills hears of a failure.
  changes
    .on('error', () => {})
    .once('close', () => workers.stop())
    .read(0);
  try {
    await write(stillsOf(changes, workers, plan));
  } finally {
    workers.stop();
    changes.destroy();
  }
}
