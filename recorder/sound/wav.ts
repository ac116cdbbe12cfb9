/** WAV files of 16-bit samples: what sound is decoded to, and what narration is stored as. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const RIFF_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const FORMAT_BYTES = 16;
const SAMPLE_BYTES = 2;
const FULL_SCALE = 32_768;
const PCM = 1;
const EXTENSIBLE = 0xfffe;
/** A chunk of our own, which players pass over and sound editors drop. */
const NOTE_CHUNK = 'impr';
const MAX_NOTE_BYTES = 2 ** 24;
const MAX_CHUNKS = 64;
/** The length of the samples as a program writes it that does not know it yet, or has more than 4 GB. */
const UNKNOWN_LENGTH = 0x7fff_0000;

export interface WavFile {
  readonly path: string;
  readonly sampleRate: number;
  readonly channels: number;
  /** In each channel. */
  readonly samples: number;
  readonly dataStart: number;
  /** The text that `encodeWav` was given. */
  readonly note?: string;
}

function withFile<Result>(
  path: string,
  work: (read: (position: number, length: number) => Buffer, size: number) => Result,
): Result {
  const file = openSync(path, 'r');
  try {
    const read = (position: number, length: number): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, position));
    };
    return work(read, fstatSync(file).size);
  } finally {
    closeSync(file);
  }
}

/** Reads a file's header. Gives `undefined` unless it is a WAV of 16-bit mono or stereo. */
export function openWav(path: string): WavFile | undefined {
  return withFile(path, (read, size) => {
    if (!/^RIFF[^]{4}WAVE$/.test(read(0, RIFF_HEADER_BYTES).toString('latin1'))) return undefined;
    const chunks = new Map<string, { start: number; length: number }>();
    for (
      let at = RIFF_HEADER_BYTES, count = 0;
      at + CHUNK_HEADER_BYTES <= size && count < MAX_CHUNKS;
      count++
    ) {
      const header = read(at, CHUNK_HEADER_BYTES);
      const start = at + CHUNK_HEADER_BYTES;
      const stated = header.readUInt32LE(4);
      const length = stated >= UNKNOWN_LENGTH ? size - start : Math.min(stated, size - start);
      chunks.set(header.toString('latin1', 0, 4), { start, length });
      at = start + length + (length % 2);
    }
    const [formatChunk, data, note] = ['fmt ', 'data', NOTE_CHUNK].map((name) => chunks.get(name));
    if (!formatChunk || formatChunk.length < FORMAT_BYTES || !data) return undefined;
    const format = read(formatChunk.start, FORMAT_BYTES);
    const channels = format.readUInt16LE(2);
    const sampleRate = format.readUInt32LE(4);
    const isPlain = [PCM, EXTENSIBLE].includes(format.readUInt16LE(0)) && format.readUInt16LE(14) === 16;
    if (!isPlain || ![1, 2].includes(channels) || sampleRate === 0) return undefined;
    return {
      ...{ path, sampleRate, channels, dataStart: data.start },
      samples: Math.floor(data.length / (channels * SAMPLE_BYTES)),
      note: note && note.length <= MAX_NOTE_BYTES ? read(note.start, note.length).toString() : undefined,
    };
  });
}

export function lengthMsOf({ samples, sampleRate }: Pick<WavFile, 'samples' | 'sampleRate'>): number {
  return (samples * 1000) / sampleRate;
}

/** Up to `count` samples of each channel from `first` on, interleaved, between -1 and 1. */
export function readSamples(wav: WavFile, first = 0, count = wav.samples): Float32Array {
  const stride = wav.channels * SAMPLE_BYTES;
  const length = Math.max(0, Math.min(count, wav.samples - first)) * stride;
  const bytes = withFile(wav.path, (read) => read(wav.dataStart + first * stride, length));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const samples = new Float32Array(Math.floor(bytes.length / SAMPLE_BYTES));
  for (let at = 0; at < samples.length; at++)
    samples[at] = view.getInt16(at * SAMPLE_BYTES, true) / FULL_SCALE;
  return samples;
}

function chunk(name: string, content: Buffer): Buffer {
  const header = Buffer.alloc(CHUNK_HEADER_BYTES, name, 'latin1');
  header.writeUInt32LE(content.length, 4);
  return Buffer.concat([header, content, Buffer.alloc(content.length % 2)]);
}

/** A mono WAV file. */
export function encodeWav(samples: Float32Array, sampleRate: number, note?: string): Buffer {
  const format = Buffer.alloc(FORMAT_BYTES);
  format.writeUInt16LE(PCM, 0);
  format.writeUInt16LE(1, 2);
  format.writeUInt32LE(sampleRate, 4);
  format.writeUInt32LE(sampleRate * SAMPLE_BYTES, 8);
  format.writeUInt16LE(SAMPLE_BYTES, 12);
  format.writeUInt16LE(16, 14);
  const data = Buffer.alloc(samples.length * SAMPLE_BYTES);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  for (let at = 0; at < samples.length; at++) {
    const value = Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, Math.round(samples[at]! * FULL_SCALE)));
    view.setInt16(at * SAMPLE_BYTES, value, true);
  }
  const chunks = [chunk('fmt ', format), chunk('data', data)];
  if (note !== undefined) chunks.push(chunk(NOTE_CHUNK, Buffer.from(note)));
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}
