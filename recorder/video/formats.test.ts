import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, describe, expect, test } from 'vitest';
import { FFMPEG_BUILDS, ffmpegAt, soundOf, stretchesOf } from '../../e2e/support/ffmpeg-builds';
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
    yield { picture: readFileSync(join(folder, `${index + 1}.jpg`)), frames, slide: index < 8 ? 0 : index };
}

async function write(
  ffmpegPath: string,
  name: string,
  fps: string,
  more?: Partial<VideoJob>,
  pictures = stills(),
) {
  const scratchFolder = mkdtempSync(join(folder, 'job-'));
  const job: VideoJob = {
    ...parseVideoSettings(name, SIZE, fps),
    ffmpeg: ffmpegAt(ffmpegPath),
    onWarning: (warning) => expect.fail(warning),
    path: join(scratchFolder, name),
    scratchFolder,
    pictures: 'jpeg',
    frames: FRAMES,
    chapters: [],
    ...more,
  };
  await WRITERS[job.format](job, pictures);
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

/** Every value that the headers in an MP4's stream give a field. */
function headerValues(path: string, field: string): number[] {
  const args = ['-i', path, '-c', 'copy', '-bsf:v', 'trace_headers', '-f', 'null', '-'];
  const trace = spawnSync(findFfmpeg(), args, { maxBuffer: 2 ** 28 }).stderr.toString();
  return [
    ...new Set(
      [...trace.matchAll(new RegExp(` ${field} .* = (\\d+)`, 'g'))].map((match) => Number(match[1])),
    ),
  ];
}

function jpegOf(source: string): Buffer {
  return decode(
    ['-f', 'lavfi', '-i', source],
    ['-frames:v', '1', '-pix_fmt', 'yuvj420p', '-q:v', '2', '-f', 'mjpeg'],
  );
}

async function* listed(...all: Still[]): AsyncGenerator<Still> {
  yield* all;
}

// Widths on both sides of where VP9 may have two tile columns and where it must, and edges of every kind.
test.each(['16x16', '66x130', '448x34', '450x96', '1920x1080', '4096x64', '4098x72', '7680x200', '40x7680'])(
  'repeats a VP9 picture of %s exactly, for both decoders',
  async (name) => {
    const [width, height] = name.split('x').map(Number) as [number, number];
    const pictures = ['testsrc2', 'smptebars'].map((source) => jpegOf(`${source}=size=${name}`));
    const held = listed(...[0, 1, 0].map((index) => ({ picture: pictures[index]!, frames: 3, slide: 0 })));
    const path = await write(findFfmpeg(), 'a.webm', '30', { size: { width, height }, frames: 9 }, held);
    const sums = (decoder: string) =>
      decode(['-c:v', decoder, '-i', path], ['-f', 'framecrc'])
        .toString()
        .match(/ 0x\w+$/gm)!;
    const own = sums('vp9');
    expect(own).toEqual([0, 3, 6].flatMap((first) => Array(3).fill(own[first])));
    expect(own[3]).not.toBe(own[0]);
    expect(sums('libvpx-vp9')).toEqual(own);
  },
);

describe.each(FFMPEG_BUILDS)('%s', (_name, ffmpegPath) => {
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
    expect(new Set(headerValues(path, 'show_existing_frame'))).toEqual(new Set([0]));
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

  test('declares the level that the bit rate needs, and one colour space, in container and stream', async () => {
    const calm = await write(ffmpegPath, 'a.mp4', '30');
    const noise = [1, 2].map((seed) => jpegOf(`color=gray:size=176x100,noise=alls=100:all_seed=${seed}`));
    const flicker = Array.from({ length: 40 }, (_, at) => ({ picture: noise[at % 2]!, frames: 1, slide: 0 }));
    const last = { picture: noise[0]!, frames: 320, slide: 0 };
    const busy = await write(ffmpegPath, 'a.mp4', '30', { frames: 360 }, listed(...flicker, last));
    const bitsPerSecond = { 11: 240e3, 12: 480e3, 13: 960e3, 20: 2.5e6, 21: 5e6, 30: 12.5e6 } as Record<
      number,
      number
    >;
    const levels = [calm, busy].map((path) => {
      const [level, ...others] = headerValues(path, 'level_idc');
      const bytes = readFileSync(path);
      expect([bytes[bytes.indexOf('avcC') + 7], others]).toEqual([level, []]);
      const packets = decode(['-i', path], ['-c', 'copy', '-f', 'framecrc']).toString().match(/^0,.*/gm)!;
      const sizes = packets.map((line) => Number(line.split(',')[4]));
      const seconds = sizes.map((_, at) => sizes.slice(at, at + 30).reduce((sum, size) => sum + size * 8, 0));
      expect(Math.max(...seconds)).toBeLessThanOrEqual(bitsPerSecond[level!]!);
      return level!;
    });
    expect(levels[1]).toBeGreaterThan(levels[0]!);

    const bytes = readFileSync(calm);
    const box = [8, 10, 12].map((at) => [bytes.readUInt16BE(bytes.indexOf('colrnclx') + at)]);
    const fields = ['colour_primaries', 'transfer_characteristics', 'matrix_coefficients'];
    expect([box, fields.map((field) => headerValues(calm, field))]).toEqual(Array(2).fill([[1], [13], [1]]));
  });

  test.each(['a.mp4', 'a.webm', 'a.gif'])('lays an overlay over exactly its frames in %s', async (name) => {
    const strip = (alpha: number) => {
      const png = new PNG({ width: SIZE.width, height: 20 });
      png.data.fill(Buffer.from([255, 255, 255, alpha]));
      return PNG.sync.write(png);
    };
    const frames = [0, 3, 12, 13, 14, 290, 291, 600];
    const overlay = {
      size: { ...SIZE, height: 20 },
      frames,
      draw: async (at: number) => strip((at % 2) * 255),
    };
    const path = await write(ffmpegPath, name, '25', { overlay });
    const covered = framesOf([...(name === 'a.gif' ? ['-r', '25'] : []), '-i', path]).map(
      (frame) =>
        frame.subarray(-SIZE.width * 3 * 8).reduce((sum, value) => sum + value, 0) > SIZE.width * 3 * 8 * 245,
    );
    expect(covered).toEqual(
      Array.from({ length: FRAMES }, (_, at) => frames.findLastIndex((first) => first <= at) % 2 === 1),
    );
  });

  test.each([
    ['a.mp4', 'deu'],
    ['a.webm', 'ger'],
  ])('gives %s its sound in time, and subtitles that stay text', async (name, language) => {
    const samples = new Float32Array((FRAMES * 48_000) / 30).map((_, at) =>
      at >= 960_000 && at < 984_000 ? 0.5 * Math.sin(at / 9) : 0,
    );
    const text = '1 < 2 & <b>{x} {y:z} ü\nC:\\new\\Name';
    const accompany = async () => ({
      ffmpeg: ffmpegAt(ffmpegPath),
      sound: { sampleRate: 48_000, channels: 1, chunks: [samples.subarray(0, 5000), samples.subarray(5000)] },
      subtitles: [{ startMs: 2000, endMs: 3500, lines: text.split('\n'), lang: 'de-CH' }],
    });
    const path = await write(ffmpegPath, name, '30', { accompany });
    const [[start, end]] = stretchesOf(soundOf(path), 0.1) as [[number, number]];
    expect(Math.max(Math.abs(start - 20), Math.abs(end - 20.5))).toBeLessThan(0.012);
    expect(spawnSync(findFfmpeg(), ['-i', path]).stderr.toString()).toContain(`(${language}): Subtitle`);
    expect(decode(['-i', path], ['-map', '0:s', '-f', 'srt']).toString()).toMatch(
      /00:00:02,0[01]\d --> 00:00:03,5[01]\d/,
    );
    const stored = name === 'a.mp4' ? text : text.replace('< 2 & <b>', '&lt; 2 &amp; &lt;b&gt;');
    const packets = decode(['-i', path], ['-map', '0:s', '-c', 'copy', '-f', 'data']).toString();
    expect(packets.replace(/[\r\u2060]/g, '')).toContain(stored);
  });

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
