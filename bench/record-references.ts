// What a recording is measured against. Both are worked out from a sample of its frames, and scaled.
import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { PROJECT } from '../e2e/support/builds';
import { locateTarget, whileServed } from '../host/server/served-deck';
import { BrowserPool } from '../recorder/capture/browser-pool';
import type { DeckCopy } from '../recorder/capture/deck-copy';
import { FrameTaker } from '../recorder/capture/frame-taker';
import { planVideo } from '../recorder/plan';
import type { CueRange } from '../recorder/protocol';
import { findFfmpeg } from '../recorder/video/ffmpeg';
import type { PictureKind } from '../recorder/video/writer';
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

/** The mean seconds that `take` needs at some frames, with the step from the frame before, as in a recording. */
async function meanSeconds(
  taker: FrameTaker,
  frames: number[],
  take: () => Promise<unknown>,
): Promise<number> {
  let [at, total] = [0, 0];
  const stepTo = async (frame: number): Promise<void> => {
    while (at < frame - 1) at = await taker.skip(frame - 1, frame);
    const state = at < frame ? await taker.advance(frame) : undefined;
    at = state?.frame ?? at;
    if (!state?.look) await taker.look();
    await take();
  };
  for (const frame of frames) {
    await stepTo(frame - 1);
    total += await seconds(() => stepTo(frame));
  }
  return total / frames.length;
}

async function limitSeconds(copies: DeckCopy[], changing: number[], samples: number): Promise<number> {
  const pictures: Buffer[] = [];
  const each = await Promise.all(
    copies.map((copy) => {
      const taker = new FrameTaker(copy);
      const take = async (): Promise<number> => pictures.push((await taker.takePicture(false))!.read());
      return meanSeconds(taker, spread(changing, samples), take);
    }),
  );
  const input = copies[0]!.source.kind === 'yuv' ? `rawvideo -s ${SIZE.width}x${SIZE.height}` : 'mjpeg';
  const args = `-v error -f ${input} -i - -c:v libx264 -preset superfast -f null -`.split(' ');
  const encoding = await seconds(() => execFileSync(findFfmpeg(), args, { input: Buffer.concat(pictures) }));
  const taking = each.reduce((sum, value) => sum + value) / copies.length ** 2;
  return changing.length * (taking + encoding / pictures.length);
}

/**
 * The plain way is a screenshot of every frame, as `page.screenshot()` takes it, with no encoding. The limit takes and
 * encodes the frames that differ from the one before and nothing else, on every core, in pages that are open already.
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
  let range: CueRange | undefined;
  const open = async (pool: BrowserPool): Promise<DeckCopy> => {
    const copy = await pool.openCopy();
    const facts = await copy.call('facts');
    await copy.begin((range ??= planVideo(facts, { rate: { frames: FPS, seconds: 1 }, to: deck.to }).range));
    return copy;
  };
  const plainSeconds = async (pool: BrowserPool): Promise<number> => {
    let total = 0;
    for (const kind of [changing, held].filter(({ length }) => length > 0)) {
      const copy = await open(pool);
      const take = async (): Promise<Buffer> => (await copy.call('show', false), copy.tab.screenshot());
      total += kind.length * (await meanSeconds(new FrameTaker(copy, true), spread(kind, samples), take));
      await copy.close();
    }
    return total;
  };
  const pictures: PictureKind = process.platform === 'linux' ? 'yuv' : 'jpeg';
  return whileServed(
    await locateTarget(deck.path),
    () => {},
    async (url) => ({
      plain: await BrowserPool.use({ ...settings, url }, plainSeconds),
      limit: await BrowserPool.use({ ...settings, url, pictures }, async (pool) =>
        limitSeconds(await Promise.all(Array.from({ length: CORES }, () => open(pool))), changing, samples),
      ),
    }),
  );
}
