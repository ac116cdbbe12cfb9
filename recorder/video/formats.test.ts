import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import packaged from '@ffmpeg-installer/ffmpeg';
import { afterAll, describe, expect, test } from 'vitest';
import { parseVideoSettings } from '../settings';
import { findFfmpeg } from './ffmpeg';
import { WRITERS } from './formats';
import type { Still, VideoJob } from './writer';

const SIZE = { width: 176, height: 100 };
const folder = mkdtempSync(join(tmpdir(), 'impresario-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Every length around the wrap of `frame_num`, a run of motion, and a hold that outlasts two key intervals. */
const HOLDS = [12, 1, 1, 2, 3, 15, 16, 17, ...Array<number>(20).fill(1), 650, 1, 1, 5, 40];
const FRAMES = HOLDS.reduce((sum, frames) => sum + frames);

const source = [
  '-f',
  'lavfi',
  '-i',
  `testsrc2=size=${SIZE.width}x${SIZE.height}:rate=5`,
  '-frames:v',
  `${HOLDS.length}`,
];
execFileSync(findFfmpeg(), [
  '-v',
  'error',
  ...source,
  '-pix_fmt',
  'yuvj420p',
  '-q:v',
  '2',
  join(folder, '%d.jpg'),
]);

async function* stills(): AsyncGenerator<Still> {
  for (const [index, frames] of HOLDS.entries())
    yield { jpeg: readFileSync(join(folder, `${index + 1}.jpg`)), frames, slide: index < 8 ? 0 : index };
}

async function write(ffmpegPath: string, name: string, fps: string, more?: Partial<VideoJob>) {
  const scratchFolder = mkdtempSync(join(folder, 'job-'));
  const job: VideoJob = {
    ...parseVideoSettings(name, SIZE, fps),
    ffmpeg: { path: ffmpegPath, timeoutMs: 50_000, signal: new AbortController().signal },
    path: join(scratchFolder, name),
    scratchFolder,
    frames: FRAMES,
    chapters: [],
    ...more,
  };
  await WRITERS[job.format](job, stills());
  return job.path;
}

/** Decodes strictly, and fails on any complaint. */
function decode(input: string[], output: string[]): Buffer {
  const args = ['-v', 'error', '-err_detect', 'explode', ...input, ...output, '-'];
  const { stdout, stderr } = spawnSync(findFfmpeg(), args, { maxBuffer: 2 ** 28 });
  expect(stderr.toString()).toBe('');
  return stdout;
}

function framesOf(input: string[]): Buffer[] {
  const bytes = decode(input, ['-pix_fmt', 'rgb24', '-f', 'rawvideo']);
  const length = SIZE.width * SIZE.height * 3;
  return Array.from({ length: bytes.length / length }, (_, at) =>
    bytes.subarray(at * length, (at + 1) * length),
  );
}

function meanDifference(first: Buffer, second: Buffer): number {
  return first.reduce((sum, value, at) => sum + Math.abs(value - second[at]!), 0) / first.length;
}

function expectStills(frames: Buffer[]): void {
  const originals = framesOf(['-i', join(folder, '%d.jpg')]);
  expect(frames.length).toBe(FRAMES);
  let start = 0;
  for (const [index, length] of HOLDS.entries()) {
    const held = frames.slice(start, (start += length));
    expect(held.every((frame) => frame.equals(held[0]!))).toBe(true);
    const differences = originals.map((original) => meanDifference(original, held[0]!));
    expect(differences.indexOf(Math.min(...differences))).toBe(index);
    expect(differences[index]).toBeLessThan(8);
  }
}

describe.each([
  ['the ffmpeg in use', findFfmpeg()],
  ['the oldest ffmpeg', packaged.path],
])('%s', (_name, ffmpegPath) => {
  test.each([
    ['a.mp4', '30'],
    ['a.mp4', '30000/1001'],
    ['a.webm', '30'],
  ])('holds each picture exactly in %s at %s', async (name, fps) => {
    expectStills(framesOf(['-i', await write(ffmpegPath, name, fps)]));
  });

  test('holds each picture exactly in a GIF', async () => {
    expectStills(framesOf(['-r', '25', '-i', await write(ffmpegPath, 'a.gif', '25')]));
  });

  test('writes WebM that the reference decoder reads alike', async () => {
    const path = await write(ffmpegPath, 'a.webm', '30');
    const sums = (input: string[]) => decode(input, ['-pix_fmt', 'yuv420p', '-f', 'md5']).toString();
    expect(sums(['-c:v', 'libvpx-vp9', '-i', path])).toBe(sums(['-i', path]));
  });

  test.each(['a.mp4', 'a.webm'])(
    'puts key frames on held slides and every ten seconds in %s',
    async (name) => {
      const listing = decode(['-i', await write(ffmpegPath, name, '30')], ['-c', 'copy', '-f', 'framecrc']);
      const packets = listing.toString().match(/^0,.*/gm)!;
      const keys = packets.flatMap((line, frame) => (line.includes('F=0x0') ? [] : [frame]));
      expect(keys).toEqual([0, 87, 387, 687, 744]);
    },
  );

  test('keeps chapter titles as text', async () => {
    const titles = ['a=b; #c', '[CHAPTER]\nSTART=9', 'C:\\', '日本語'];
    const chapters = titles.map((title, at) => ({ title, startMs: at * 1000, endMs: at * 1000 + 1000 }));
    const text = decode(['-i', await write(ffmpegPath, 'a.mp4', '30', { chapters })], ['-f', 'ffmetadata']);
    expect(text.toString().match(/(?<=^title=).*/gm)).toEqual([
      'a\\=b\\; \\#c',
      '[CHAPTER] START\\=9',
      'C:\\\\ ',
      '日本語',
    ]);
  });
});
