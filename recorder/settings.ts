import { InputError } from '../deck/input-error';
import type { Size } from '../deck/placement/pose';

/** `frames` in `seconds`, both whole, so that 30000/1001 is exact. */
export interface FrameRate {
  frames: number;
  seconds: number;
}

const VIDEO_FORMATS = ['mp4', 'webm', 'gif'] as const;
export type VideoFormat = (typeof VIDEO_FORMATS)[number];

export interface VideoSettings {
  format: VideoFormat;
  size: Size;
  rate: FrameRate;
}

export interface Chapter {
  title: string;
  startMs: number;
  endMs: number;
}

export const DEFAULT_SIZE = '1920x1080';
export const DEFAULT_FPS = '30';
export const MAX_LENGTH_MS = 4 * 3_600_000;

const MIN_SIDE_PX = 16;
const MAX_LONG_SIDE_PX = 7680;
const MAX_SHORT_SIDE_PX = 4320;
const MAX_FPS = 240;
/** A GIF counts in hundredths of a second, and viewers slow down any frame shorter than two of them. */
const MAX_GIF_FPS = 50;

/** Refuses a size above 8K, upright or not, and one too small to encode. */
export function checkSize(size: Size): Size {
  const sides = [size.width, size.height];
  const flag = `--size ${sides.join('x')}`;
  if (Math.min(...sides) < MIN_SIDE_PX)
    throw new InputError(`${flag}: each side must be at least ${MIN_SIDE_PX}`);
  if (Math.max(...sides) > MAX_LONG_SIDE_PX || Math.min(...sides) > MAX_SHORT_SIDE_PX)
    throw new InputError(`${flag}: the limit is 8K (${MAX_LONG_SIDE_PX}x${MAX_SHORT_SIDE_PX})`);
  return size;
}

/** Reads `30`, `29.97` or `30000/1001`. */
export function parseFrameRate(text: string): FrameRate {
  const match = /^\s*(\d{1,6})(?:\.(\d{1,3})|\/(\d{1,4}))?\s*$/.exec(text);
  const [, whole, decimals = '', divisor] = match ?? [];
  const rate = { frames: Number(`${whole}${decimals}`), seconds: Number(divisor ?? 10 ** decimals.length) };
  if (!(fpsOf(rate) >= 1 && fpsOf(rate) <= MAX_FPS))
    throw new InputError(`--fps ${text}: give a rate from 1 to ${MAX_FPS}, such as 30 or 30000/1001`);
  return rate;
}

export function fpsOf(rate: FrameRate): number {
  return rate.frames / rate.seconds;
}

/** How many frames fill `lengthMs`: the nearest whole number, and at least one. */
export function frameCount(lengthMs: number, rate: FrameRate): number {
  return Math.max(1, Math.round((lengthMs * rate.frames) / (1000 * rate.seconds)));
}

/** The settings for a video called `output`, or an `InputError` for those that its format cannot have. */
export function parseVideoSettings(output: string, size: Size, fpsText: string): VideoSettings {
  const format = VIDEO_FORMATS.find((name) => output.toLowerCase().endsWith(`.${name}`));
  if (!format) throw new InputError(`cannot record to ${output}: the name must end in .mp4, .webm or .gif`);
  const rate = parseFrameRate(fpsText);
  const { width, height } = checkSize(size);
  if (format !== 'gif' && (width % 2 || height % 2)) {
    const even = `${width + (width % 2)}x${height + (height % 2)}`;
    throw new InputError(
      `--size ${width}x${height}: a video cannot have an odd width or height; try the even ${even}`,
    );
  }
  if (format === 'gif' && fpsOf(rate) > MAX_GIF_FPS)
    throw new InputError(`--fps ${fpsText}: a GIF plays at most ${MAX_GIF_FPS} frames a second`);
  return { format, size, rate };
}
