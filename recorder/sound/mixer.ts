/** Adds up a video's sounds, a second at a time. Every time here is a number of samples. */
import { SAMPLE_RATE } from './decode';
import { type GainRule, type KeyedChunk, limited, lowered } from './gain';
import { readSamples, type WavFile } from './wav';

const CHUNK = SAMPLE_RATE;
/** Where a sound is cut or its volume changes, it takes this long, which is too short to hear and does not click. */
export const RAMP = SAMPLE_RATE * 0.004;
/** Rounding can leave this much between two passes of a loop. */
const SEAM = 2;

/** The deck's own sound is 10 dB lower while the narration is above -40 dB, and through a pause for breath. */
const DUCKING: GainRule = {
  allowed: (peak) => (peak > 0.01 ? 0.3 : 1),
  fallMs: 200,
  holdMs: 600,
  riseMs: 600,
};

/** A part of a file at its place in the video. */
export interface Sound {
  readonly wav: WavFile;
  /** It may begin before the video does, and end after the file does. */
  readonly start: number;
  readonly end: number;
  /** The place in the file at `start`. */
  readonly offset: number;
  /** Each holds until the next; the first is at `start`. */
  readonly volumes: readonly { at: number; volume: number }[];
  /** How long it takes to fall silent if the file goes on after `end`. */
  readonly fadeOut: number;
  readonly isSpeech: boolean;
}

/** The gain of a sound at each sample from `from` until `to`. */
function gainsOf(sound: Sound, from: number, to: number): Float32Array {
  const { wav, start, end, offset, volumes, fadeOut } = sound;
  const gains = new Float32Array(to - from);
  const first = Math.max(
    0,
    volumes.findLastIndex(({ at }) => at <= from),
  );
  for (let index = first; (volumes[index]?.at ?? to) < to; index++) {
    const { at, volume } = volumes[index]!;
    const until = volumes[index + 1]?.at ?? end;
    const before = volumes[index - 1]?.volume ?? volume;
    const ramp = Math.min(RAMP, until - at);
    for (let now = Math.max(at, from); now < Math.min(until, to); now++)
      gains[now - from] = now - at < ramp ? before + ((volume - before) * (now - at)) / ramp : volume;
  }
  // A file's own beginning and end are left alone, so that a loop has no dent.
  const heardStart = Math.max(0, start);
  if (offset + heardStart - start > SEAM)
    for (let now = from; now < Math.min(to, heardStart + RAMP); now++)
      gains[now - from]! *= (now - heardStart) / RAMP;
  if (offset + end - start < wav.samples - SEAM)
    for (let now = Math.max(from, end - fadeOut); now < to; now++)
      gains[now - from]! *= (end - now) / fadeOut;
  return gains;
}

function addSound(bus: Float32Array, channels: number, chunkStart: number, sound: Sound): void {
  const { wav, start, offset } = sound;
  const from = Math.max(chunkStart, start);
  const fileEnd = start + wav.samples - offset;
  const to = Math.min(chunkStart + bus.length / channels, sound.end <= fileEnd + SEAM ? sound.end : fileEnd);
  if (to <= from || wav.samples === 0) return;
  const samples = readSamples(wav, Math.min(offset + from - start, wav.samples - 1), to - from);
  const last = samples.length / wav.channels - 1;
  const gains = gainsOf(sound, from, to);
  for (let channel = 0; channel < channels; channel++) {
    const source = Math.min(channel, wav.channels - 1);
    const target = (from - chunkStart) * channels + channel;
    for (let at = 0; at < gains.length; at++)
      bus[target + at * channels]! += gains[at]! * samples[Math.min(at, last) * wav.channels + source]!;
  }
}

/** The deck's sound as `samples`, and the narration as `key`. */
function* buses(sounds: readonly Sound[], channels: number, length: number): Generator<KeyedChunk> {
  const coming = sounds.toSorted((first, second) => second.start - first.start);
  let sounding: Sound[] = [];
  for (let start = 0; start < length; start += CHUNK) {
    const end = Math.min(length, start + CHUNK);
    while ((coming.at(-1)?.start ?? end) < end) sounding.push(coming.pop()!);
    const samples = new Float32Array((end - start) * channels);
    const key = new Float32Array(samples.length);
    for (const sound of sounding) addSound(sound.isSpeech ? key : samples, channels, start, sound);
    sounding = sounding.filter((sound) => sound.end > end);
    yield { samples, key };
  }
}

/** `length` samples in each channel, interleaved. The deck's sound gives way to speech, and nothing clips. */
export function mix(sounds: readonly Sound[], channels: number, length: number): Iterable<Float32Array> {
  const shape = { sampleRate: SAMPLE_RATE, channels };
  function* sums(): Generator<Float32Array> {
    for (const { samples, key } of lowered(buses(sounds, channels, length), shape, DUCKING)) {
      for (let at = 0; at < samples.length; at++) samples[at]! += key[at]!;
      yield samples;
    }
  }
  return limited(sums(), shape);
}

/** Whether anything but silence is played of a sound. */
export function isAudible({ wav, start, end, offset }: Sound): boolean {
  const last = Math.min(wav.samples, offset + end - start);
  for (let at = offset + Math.max(0, -start); at < last; at += CHUNK) {
    const samples = readSamples(wav, at, Math.min(CHUNK, last - at));
    // Some decoders dither silence.
    if (samples.some((sample) => Math.abs(sample) > 2 ** -14)) return true;
  }
  return false;
}

export function toSamples(ms: number): number {
  return Math.round((ms * SAMPLE_RATE) / 1000);
}
