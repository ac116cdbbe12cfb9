import { expect, test } from 'vitest';
import { audioExtensionsOf } from './formats';
import { trimSilence } from './trim';
import { wavOf } from './wav';

const RATE = 8000;

/** Stretches of a tone, each as its length and amplitude, over some seeded noise. */
function recording(parts: [ms: number, amplitude: number][], noise = 0) {
  let seed = 1;
  const random = () => ((seed = (seed * 16807) % 2147483647) / 2147483647) * 2 - 1;
  const amplitudes = parts.flatMap(([ms, amplitude]) => Array((ms * RATE) / 1000).fill(amplitude));
  return Float32Array.from(amplitudes, (amplitude, at) => amplitude * Math.sin(at / 3) + noise * random());
}

function trimmed(parts, noise?) {
  const speech = trimSilence(recording(parts, noise), RATE);
  return speech && [speech.leadMs, (speech.samples.length * 1000) / RATE];
}

test('silence goes from the ends, with the clicks of keys in it, and stays in the middle', () => {
  const parts = [
    [20, 0.9],
    [980, 0],
    [500, 0.3],
    [2000, 0],
    [500, 0.1],
    [980, 0],
    [20, 0.9],
  ];
  expect(trimmed(parts)).toEqual([850, 3400]);
  expect(trimmed(parts, 0.02), 'in a noisy room').toEqual([850, 3400]);
});

test('a take without a pause stays whole, and one without a word gives nothing', () => {
  expect(trimmed([[1000, 0.3]])).toEqual([0, 1000]);
  expect([trimmed([[1000, 0]]), trimmed([[1000, 0]], 0.02), trimmed([[30, 0.5]]), trimmed([])]).toEqual(
    Array(4).fill(undefined),
  );
});

test('quiet and loud takes come out equally loud', () => {
  const peakOf = (amplitude) =>
    Math.max(
      ...trimSilence(
        recording([
          [500, 0],
          [500, amplitude],
        ]),
        RATE,
      ).samples,
    );
  expect(peakOf(0.03)).toBeCloseTo(peakOf(0.9), 2);
});

test('a WAV file holds its samples, and is known for one', () => {
  const bytes = Buffer.from(wavOf(Float32Array.of(0, 0.5, -2), 48_000));
  expect([
    bytes.readUInt32LE(24),
    bytes.readUInt32LE(40),
    bytes.readInt16LE(46),
    bytes.readInt16LE(48),
  ]).toEqual([48_000, 6, 16_384, -32_767]);
  expect([bytes, Buffer.from('<script>')].map(audioExtensionsOf)).toEqual([['wav'], undefined]);
});
