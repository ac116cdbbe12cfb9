import { execFileSync } from 'node:child_process';
import packaged from '@ffmpeg-installer/ffmpeg';
import { findFfmpeg } from '../../recorder/video/ffmpeg';

/** The builds that the formats and the sound are tested on. `.ci/run` names a current one in `CURRENT_FFMPEG`. */
export const FFMPEG_BUILDS: [name: string, path: string][] = [
  ['the ffmpeg in use', findFfmpeg()],
  ['the oldest ffmpeg', packaged.path],
  ...(process.env.CURRENT_FFMPEG
    ? [['a current ffmpeg', process.env.CURRENT_FFMPEG] as [string, string]]
    : []),
];

export function ffmpegAt(path: string) {
  return { path, timeoutMs: 50_000, signal: new AbortController().signal };
}

/** Makes a file from a source of ffmpeg's own, such as `sine=d=1`. */
export function synthesize(path: string, source: string, ...options: string[]): string {
  execFileSync(findFfmpeg(), ['-v', 'error', '-y', '-f', 'lavfi', '-i', source, ...options, `file:${path}`]);
  return path;
}

/** The first channel of a file's sound at 48 kHz, placed by its timestamps. */
export function soundOf(path: string): Float32Array {
  const filters = 'pan=mono|c0=c0,aresample=48000:async=1:first_pts=0';
  const args = ['-v', 'error', '-i', `file:${path}`, '-map', '0:a', '-af', filters, '-f', 'f32le', '-'];
  return new Float32Array(new Uint8Array(execFileSync(findFfmpeg(), args, { maxBuffer: 2 ** 30 })).buffer);
}

/** The amplitude of one pitch between two times, in seconds. */
export function toneIn(samples: Float32Array, hertz: number, from: number, to: number): number {
  let [real, imaginary] = [0, 0];
  const [first, end] = [Math.round(from * 48_000), Math.round(to * 48_000)];
  for (let at = first; at < end; at++) {
    real += samples[at]! * Math.cos((2 * Math.PI * hertz * at) / 48_000);
    imaginary += samples[at]! * Math.sin((2 * Math.PI * hertz * at) / 48_000);
  }
  return (2 * Math.hypot(real, imaginary)) / (end - first);
}

/** When sound begins and ends, in seconds, for each stretch of it between silences of `gap` or more. */
export function stretchesOf(samples: Float32Array, floor = 0.03, gap = 0.1): [number, number][] {
  const stretches: [number, number][] = [];
  for (let at = 0; at < samples.length; at++) {
    if (Math.abs(samples[at]!) < floor) continue;
    const last = stretches.at(-1);
    if (last && at / 48_000 - last[1] < gap) last[1] = at / 48_000;
    else stretches.push([at / 48_000, at / 48_000]);
  }
  return stretches;
}

export const peakOf = (samples: Float32Array) =>
  samples.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
