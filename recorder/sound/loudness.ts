/** Loudness as ITU-R BS.1770 measures it, for mono sound. */
import { limited } from './gain';

/** Speech on the web is commonly at -16 LUFS, which mono reaches when it is played on two speakers. */
export const TARGET_LUFS = -19;

const MAX_GAIN_DB = 45;
const SILENCE_LUFS = -70;
const RELATIVE_GATE_DB = -10;
const OFFSET_DB = -0.691;
const STEPS_PER_SECOND = 10;
const STEPS_PER_BLOCK = 4;

type Biquad = (sample: number) => number;

function biquad([b0, b1, b2]: number[], [a0, a1, a2]: number[]): Biquad {
  let first = 0;
  let second = 0;
  return (sample) => {
    const result = (b0! * sample + first) / a0!;
    first = b1! * sample - a1! * result + second;
    second = b2! * sample - a2! * result;
    return result;
  };
}

/** The standard's two filters, a treble shelf of 4 dB and a bass cut, for any sample rate. */
function weighting(sampleRate: number): Biquad {
  const poles = (k: number, q: number): number[] => [1 + k / q + k * k, 2 * (k * k - 1), 1 - k / q + k * k];
  const treble = 10 ** (4 / 20);
  const k = Math.tan((Math.PI * 1682) / sampleRate);
  const middle = (Math.sqrt(treble) * k) / Math.SQRT1_2;
  const shelf = biquad(
    [treble + middle + k * k, 2 * (k * k - treble), treble - middle + k * k],
    poles(k, Math.SQRT1_2),
  );
  const cut = biquad([1, -2, 1], poles(Math.tan((Math.PI * 38.1) / sampleRate), 0.5));
  return (sample) => cut(shelf(sample));
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const toLufs = (power: number): number => OFFSET_DB + 10 * Math.log10(power);

/** In LUFS, pauses left out; `undefined` for silence. */
export function loudnessOf(samples: Float32Array, sampleRate: number): number | undefined {
  const weighted = weighting(sampleRate);
  const stepLength = Math.min(samples.length, Math.round(sampleRate / STEPS_PER_SECOND));
  const steps: number[] = [];
  for (let start = 0; stepLength > 0 && start + stepLength <= samples.length; start += stepLength) {
    let sum = 0;
    for (let at = start; at < start + stepLength; at++) sum += weighted(samples[at]!) ** 2;
    steps.push(sum / stepLength);
  }
  const blocks = steps
    .slice(0, Math.max(1, steps.length - STEPS_PER_BLOCK + 1))
    .map((_, index) => mean(steps.slice(index, index + STEPS_PER_BLOCK)))
    .filter((power) => toLufs(power) > SILENCE_LUFS);
  if (blocks.length === 0) return undefined;
  const gate = toLufs(mean(blocks)) + RELATIVE_GATE_DB;
  return toLufs(mean(blocks.filter((power) => toLufs(power) > gate)));
}

/** Brings sound to `TARGET_LUFS` in place, without clipping. Gives whether there was any. */
export function evenOut(samples: Float32Array, sampleRate: number): boolean {
  const lufs = loudnessOf(samples, sampleRate);
  if (lufs === undefined) return false;
  const gain = 10 ** (Math.min(MAX_GAIN_DB, TARGET_LUFS - lufs) / 20);
  for (let at = 0; at < samples.length; at++) samples[at]! *= gain;
  Array.from(limited([samples], { sampleRate, channels: 1 }));
  return true;
}
