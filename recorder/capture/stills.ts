import { Readable } from 'node:stream';
import type { FrameLook } from '../picture-protocol';
import { type Plan, slideAt } from '../plan';
import type { Still } from '../video/writer';
import { BlankWatch } from './blank-watch';
import type { DeckCopy } from './deck-copy';
import type { Picture } from './pictures/picture';
import { PictureCount, type Progress } from './progress';
import type { CaptureWorkers, CopyChoice } from './workers';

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
  const { store } = workers;
  const lastFrame = plan.frames - 1;
  const count = new PictureCount(plan);
  const blanks = new BlankWatch(lead, plan, options.onWarning);
  const counted = new WeakSet<Promise<Picture>>();
  let advancedMs = 0;

  /** Resolves once the lead is free to go on, which may be before a worker has finished the picture. */
  const changeAt = async (frame: number, { key, reason }: FrameLook): Promise<Change> => {
    const stored = key === null ? undefined : store.use(key, frame);
    const picture = stored ?? lead.takePicture();
    if (!stored) store.add(key, frame, picture);
    workers.follow(frame, key);
    if (!counted.has(picture)) count.add(frame, reason);
    counted.add(picture);
    if (!stored) await picture;
    if (!stored && frame > 0) workers.notePicture(performance.now() - advancedMs);
    return { frame, picture };
  };

  workers.grow(count.picturesLeft(0), lastFrame, options);
  let state: { frame: number; look?: FrameLook } = { frame: 0, look: await lead.look(options.everyFrame) };
  let shown: Promise<Picture> | undefined;
  for (;;) {
    const { frame, look } = state;
    if (look) {
      const change = await changeAt(frame, look);
      if (change.picture !== shown) yield change;
      shown = change.picture;
      workers.grow(count.picturesLeft(frame), lastFrame, options);
    }
    await blanks.see(frame, shown!);
    options.onProgress?.(count.progressAt(frame));
    if (frame === lastFrame) return;
    const stop = options.everyFrame ? frame + 1 : Math.min(lastFrame, blanks.nextStop(frame));
    advancedMs = performance.now();
    state = await lead.advance(stop, options.everyFrame);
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
