import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import {
  FFMPEG_BUILDS,
  ffmpegAt,
  peakOf,
  stretchesOf,
  synthesize,
  toneIn,
} from '../../e2e/support/ffmpeg-builds';
import type { SoundSpan } from '../capture/deck-sound';
import { findFfmpeg } from '../video/ffmpeg';
import { deckSounds } from './deck-sounds';
import { CEILING, limited } from './gain';
import { evenOut, loudnessOf, TARGET_LUFS } from './loudness';
import { mix, type Sound } from './mixer';
import { audioSound } from './narration';
import { encodeWav } from './wav';

const folder = mkdtempSync(join(tmpdir(), 'impresario-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const make = (name: string, source: string, ...options: string[]) =>
  synthesize(join(folder, name), source, ...options);
const BEEP = "aevalsrc='0.5*sin(2*PI*880*t)*between(t,2,2.3)':d=4:s=48000";
const tone = make('tone.wav', "aevalsrc='0.5*cos(2*PI*500*t)':d=6:s=48000");
const beep = make('beep.wav', BEEP);

function mixed(sounds: Sound[], seconds: number, channels = 1): Float32Array {
  const samples = new Float32Array(seconds * 48_000 * channels);
  let at = 0;
  for (const chunk of mix(sounds, channels, seconds * 48_000))
    samples.set(chunk, (at += chunk.length) - chunk.length);
  expect(at).toBe(samples.length);
  return samples;
}

function span(path: string, startMs: number, endMs: number, more: Partial<SoundSpan> = {}): SoundSpan {
  return { path, name: 'it', startMs, endMs, offsetMs: 0, rate: 1, preservesPitch: true, volume: 1, ...more };
}

const soundsOf = (spans: SoundSpan[], path = findFfmpeg(), warn: (text: string) => void = expect.fail) =>
  deckSounds(ffmpegAt(path), spans, folder, warn);

/** The tone's own steepest slope is 0.033 a sample, so a click stands out. */
const largestStep = (samples: Float32Array) =>
  peakOf(samples.subarray(1).map((value, at) => value - samples[at]!));

function expectStretches(samples: Float32Array, expected: number[][], tolerance: number): void {
  const found = stretchesOf(samples, 0.1).flat();
  expect(found.length, String(found)).toBe(expected.flat().length);
  expected
    .flat()
    .forEach((time, at) => expect(Math.abs(found[at]! - time), String(found)).toBeLessThan(tolerance));
}

describe.each(FFMPEG_BUILDS)('%s', (_name, path) => {
  test.each([
    ['gap.webm', 2, ['-af', "aselect='not(between(t,0.5,1.5))'", '-c:a', 'libopus']],
    ['late.mka', 3, ['-output_ts_offset', '1', '-c:a', 'flac']],
    ['late.webm', 3, ['-output_ts_offset', '1', '-c:a', 'libopus']],
    ['late.m4a', 3, ['-output_ts_offset', '1']],
    ['broadcast.mka', 2, ['-output_ts_offset', '50000', '-c:a', 'flac']],
    ['plain.mp3', 2, ['-ar', '22050']],
    ['plain.m4a', 2, ['-ar', '44100']],
    ['plain.ts', 2, []],
    ['surround.flac', 2, ['-af', 'pan=5.1|FL=c0|FR=c0|FC=c0']],
  ])('keeps the times of narration in %s', async (name, start, options) => {
    const file = make(name, BEEP, ...options);
    const sound = await audioSound(ffmpegAt(path), file, folder, { startMs: 700, lengthMs: 4000 });
    expectStretches(mixed([sound], 4), [[start - 0.7, start - 0.4]], 0.015);
  });

  test.each([
    [2, true, 880],
    [0.5, true, 880],
    [0.3, true, 880],
    [3, true, 880],
    [1.5, false, 1320],
  ])('plays at %s times the speed, with preservesPitch %s', async (rate, preservesPitch, hertz) => {
    const spans = [span(beep, 500, 6000, { offsetMs: 1000, rate, preservesPitch })];
    const samples = mixed(await soundsOf(spans, path), 6);
    const [start, end] = [0.5 + 1 / rate, 0.5 + 1.3 / rate];
    expectStretches(samples, [[start, end]], Math.max(1 / 30, 0.02 / rate));
    expect(toneIn(samples, hertz, (start + end) / 2 - 0.01, (start + end) / 2 + 0.01)).toBeGreaterThan(0.4);
  });

  test('leaves out what has no sound, and warns only of what it cannot read', async () => {
    const film = make('film.mp4', 'color=d=1:s=32x32');
    const silence = make('silence.m4a', 'anullsrc', '-t', '1');
    const playlist = join(folder, 'list');
    writeFileSync(playlist, "ffconcat version 1.0\nfile 'tone.wav'\n");
    const warnings: string[] = [];
    const spans = [film, silence, playlist].map((file) => span(file, 0, 1000, { name: file.slice(-4) }));
    expect(await soundsOf(spans, path, (warning) => warnings.push(warning))).toEqual([]);
    expect(warnings).toEqual(['the sound of list is left out: ffmpeg cannot read it']);
  });
});

test('plays a fade of hundreds of spans, a cut and a seek without a click', async () => {
  const stepMs = 1000 / 60;
  const fade = Array.from({ length: 240 }, (_, at) =>
    span(tone, 500 + at * stepMs, 500 + (at + 1) * stepMs, {
      offsetMs: 100 + at * stepMs,
      volume: at % 40 ? 1 - at / 300 : 0.1,
    }),
  );
  const sounds = await soundsOf([...fade, span(tone, 4500, 5000, { offsetMs: 33.3 })]);
  const samples = mixed(sounds, 6);
  expect(sounds.length).toBe(2);
  expect(largestStep(samples)).toBeLessThan(0.036);
  expect(toneIn(samples, 500, 2.95, 3.05)).toBeCloseTo(0.25, 1);
  expectStretches(samples, [[0.5, 5]], 0.02);
});

test('loops a short file thousands of times with no seam', async () => {
  const pass = make('pass.wav', "aevalsrc='0.5*cos(2*PI*500*t)':d=0.01:s=48000");
  const spans = Array.from({ length: 3000 }, (_, at) => span(pass, 0.0104 + at * 10, 10.0104 + at * 10));
  const samples = mixed(await soundsOf(spans), 30);
  expect(largestStep(samples.subarray(2))).toBeLessThan(0.036);
  expect(toneIn(samples, 500, 1, 30)).toBeCloseTo(0.5, 2);
});

test('keeps stereo apart, and gives mono to both sides in full', async () => {
  const left = make('left.wav', "aevalsrc='0.2*sin(2*PI*880*t)|0':d=1");
  const samples = mixed(await soundsOf([span(left, 0, 1000), span(tone, 0, 1000)]), 1, 2);
  const sides = [0, 1].map((side) => samples.filter((_, at) => at % 2 === side));
  const levels = sides.flatMap((side) => [500, 880].map((hertz) => toneIn(side, hertz, 0.1, 0.9).toFixed(2)));
  expect(levels).toEqual(['0.50', '0.20', '0.50', '0.00']);
});

test("lowers the deck's sound under speech and only there", async () => {
  const speech = await audioSound(ffmpegAt(findFfmpeg()), beep, folder, { startMs: 0, lengthMs: 6000 });
  const samples = mixed([speech, ...(await soundsOf([span(tone, 0, 6000)]))], 6);
  expect([1.5, 2, 2.2, 3.6].map((time) => toneIn(samples, 500, time, time + 0.1).toFixed(2))).toEqual([
    '0.50',
    '0.15',
    '0.15',
    '0.50',
  ]);
  expect(toneIn(samples, 880, 2, 2.3)).toBeCloseTo(0.5, 2);
});

test('turns a loud sum down as a whole, and does not bend it', async () => {
  const samples = mixed(await soundsOf([0, 0, 0, 0].map(() => span(tone, 1000, 3000))), 4);
  expect(peakOf(samples)).toBeLessThan(CEILING + 1e-6);
  expect(toneIn(samples, 500, 1.1, 2.9)).toBeCloseTo(CEILING, 2);
  expect(toneIn(samples, 1500, 1.1, 2.9)).toBeLessThan(0.001);
});

test('the limiter lets no peak through, wherever it falls', () => {
  const spike = fc.tuple(fc.nat(2999), fc.double({ min: -30, max: 30, noNaN: true }));
  fc.assert(
    fc.property(fc.array(spike, { maxLength: 12 }), (spikes) => {
      const samples = new Float32Array(3000).fill(0.3);
      for (const [at, value] of spikes) samples[at] = value;
      const chunks = [0, 1000, 2000].map((at) => samples.subarray(at, at + 1000));
      expect([...limited(chunks, { sampleRate: 8000, channels: 1 })].length).toBe(3);
      expect(peakOf(samples)).toBeLessThan(CEILING + 1e-5);
    }),
    { seed: 17, numRuns: 200 },
  );
});

test.each([16_000, 48_000])('measures and evens out loudness as ffmpeg measures it, at %s Hz', (rate) => {
  const source = `anoisesrc=d=5:c=pink:a=0.05:r=${rate}:seed=1,volume='lt(mod(t,2.5),1.5)':eval=frame`;
  const bytes = execFileSync(findFfmpeg(), ['-v', 'error', '-f', 'lavfi', '-i', source, '-f', 'f32le', '-']);
  const samples = new Float32Array(new Uint8Array(bytes).buffer);
  const measured = () => {
    const input = encodeWav(samples, rate, 'a note');
    const log = spawnSync(findFfmpeg(), ['-i', '-', '-af', 'ebur128', '-f', 'null', '-'], {
      input,
    }).stderr.toString();
    return Number(/Integrated loudness:\s+I: +(\S+)/.exec(log)![1]);
  };
  expect(Math.abs(loudnessOf(samples, rate)! - measured())).toBeLessThan(0.3);
  expect([evenOut(samples, rate), evenOut(new Float32Array(100), rate)]).toEqual([true, false]);
  expect(Math.abs(measured() - TARGET_LUFS)).toBeLessThan(0.3);
});
