// What a recording is measured against. Both are worked out from a sample of its frames, and scaled.
import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { PROJECT } from '../e2e/support/builds';
import { locateTarget, whileServed } from '../host/server/served-deck';
import { BrowserPool } from '../recorder/capture/browser-pool';
import type { DeckCopy } from '../recorder/capture/deck-copy';
import { shrinkWindow } from '../recorder/capture/small-window';
import { lookAt } from '../recorder/capture/workers';
import { planVideo } from '../recorder/plan';
import type { CueRange } from '../recorder/protocol';
import { findFfmpeg } from '../recorder/video/ffmpeg';
import type { BenchDeck } from './record-decks';
import { FPS } from './record-talk';

const SIZE = { width: 1920, height: 1080 };
/** A frame that repeats the one before is a packet of a few bytes. */
const REPEAT_BYTES = 30;
const CORES = Math.min(availableParallelism(), 6);

export async function seconds(work: () => unknown): Promise<number> {
  const startMs = performance.now();
  await work();
  return (performance.now() - startMs) / 1000;
}

/** For each frame of one of our MP4s, whether it has a picture of its own. */
export function framesOf(video: string): boolean[] {
  const args = ['-v', 'error', '-i', video, '-map', '0:v', '-c', 'copy', '-f', 'framecrc', '-'];
  const packets = String(execFileSync(findFfmpeg(), args)).match(/^0,.*/gm)!;
  return packets.map((line) => Number(line.split(',')[4]) > REPEAT_BYTES);
}

function spread(frames: number[], count: number): number[] {
  const places = Array.from({ length: count }, (_, index) =>
    Math.floor(((index + 0.5) * frames.length) / count),
  );
  return [...new Set(places.map((place) => frames[place]!))];
}

/** The mean seconds that `take` needs at some frames. Each comes after the frame before it, as in a recording. */
async function meanSeconds(copy: DeckCopy, frames: number[], take: () => Promise<unknown>): Promise<number> {
  let [at, total] = [0, 0];
  const goTo = async (frame: number): Promise<void> => {
    while (at < frame) at = (await copy.call('advance', frame, false)).frame;
  };
  for (const frame of frames) {
    await goTo(frame - 1);
    await take();
    await goTo(frame);
    total += await seconds(take);
  }
  return total / frames.length;
}

async function limitSeconds(copies: DeckCopy[], changing: number[], samples: number): Promise<number> {
  const pictures: Buffer[] = [];
  const each = await Promise.all(
    copies.map(async (copy) => {
      await shrinkWindow(copy);
      const take = async (): Promise<unknown> => (
        await lookAt(copy),
        pictures.push(await copy.takePicture())
      );
      return meanSeconds(copy, spread(changing, samples), take);
    }),
  );
  const args = [
    '-v',
    'error',
    '-f',
    'mjpeg',
    '-i',
    '-',
    '-c:v',
    'libx264',
    '-preset',
    'superfast',
    '-f',
    'null',
    '-',
  ];
  const encoding = await seconds(() => execFileSync(findFfmpeg(), args, { input: Buffer.concat(pictures) }));
  const taking = each.reduce((sum, value) => sum + value) / copies.length ** 2;
  return changing.length * (taking + encoding / pictures.length);
}

/**
 * The plain way is a `page.screenshot()` for every frame, with no encoding. The limit takes and encodes the frames that
 * differ from the one before and nothing else, on every core, in pages that are open already.
 */
export async function references(
  deck: BenchDeck,
  frames: boolean[],
  samples: number,
): Promise<{ plain: number; limit: number }> {
  const all = [...frames.keys()];
  const [changing, held] = [true, false].map((kind) => all.filter((frame) => frames[frame] === kind)) as [
    number[],
    number[],
  ];
  const script = join(PROJECT, 'dist', 'impresario.record.js');
  const settings = {
    size: SIZE,
    offline: true,
    script,
    timeoutMs: 60_000,
    signal: new AbortController().signal,
  };
  const measure = async (pool: BrowserPool): Promise<{ plain: number; limit: number }> => {
    let range: CueRange | undefined;
    const open = async (): Promise<DeckCopy> => {
      const copy = await pool.openCopy();
      const facts = await copy.call('facts');
      await copy.begin(
        (range ??= planVideo(facts, { rate: { frames: FPS, seconds: 1 }, to: deck.to }).range),
      );
      return copy;
    };
    let plain = 0;
    for (const kind of [changing, held].filter(({ length }) => length > 0)) {
      const copy = await open();
      plain += kind.length * (await meanSeconds(copy, spread(kind, samples), () => copy.page.screenshot()));
      await copy.close();
    }
    const copies = await Promise.all(Array.from({ length: CORES }, open));
    return { plain, limit: await limitSeconds(copies, changing, samples) };
  };
  return whileServed(
    await locateTarget(deck.path),
    () => {},
    (url) => BrowserPool.use({ ...settings, url }, measure),
  );
}
