import { randomUUID } from 'node:crypto';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { askFfmpeg, type Ffmpeg, FfmpegFailure, fileArgument } from '../video/ffmpeg-run';
import { openWav, type WavFile } from './wav';

/** That of a video's sound. Opus refuses most others. */
export const SAMPLE_RATE = 48_000;

/** A deck's file is read only as one of these. A playlist would have ffmpeg open other files and addresses. */
const MEDIA_FORMATS =
  'wav,w64,mp3,aac,flac,ogg,matroska,webm,mov,aiff,caf,au,amr,asf,avi,flv,mpegts,mpeg,ac3';
/** In these containers, known by their first bytes, a sound's first timestamp is a time to wait. */
const HAS_TIMELINE = /^(.E\xdf\xa3|OggS|.{4}(ftyp|moov|mdat|wide|free))/s;
/** A later one is the time of day or of a broadcast. */
const LATEST_START_SECONDS = 1800;
/** Timestamps that stray by less than this are jitter, and no gap. */
const LEAST_GAP_SECONDS = 0.02;
/** `atempo` leaves half of its first window at the old speed, which would shift all that follows. */
const ATEMPO_LEAD_SECONDS = 0.021;
/** Time allowed for each second of sound, beyond the usual limit. */
const DECODE_MS_PER_SECOND = 50;

export interface DecodeOptions {
  /** The part that is wanted, in the file's own time. */
  fromMs?: number;
  toMs: number;
  /** The speed at which it is played. */
  rate?: number;
  preservesPitch?: boolean;
  sampleRate?: number;
  isMono?: boolean;
  /** Whether the user has named the file, so that it may be anything that ffmpeg reads. */
  isTrusted?: boolean;
}

async function firstBytes(path: string): Promise<string> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(8), 0, 8, 0).finally(() => file.close());
  return buffer.toString('latin1');
}

/** Whether a file's own timestamps count from the start. Otherwise ffmpeg moves its beginning to 0. */
async function keepsLateStart(ffmpeg: Ffmpeg, path: string, input: string[]): Promise<boolean> {
  if (!HAS_TIMELINE.test(await firstBytes(path))) return false;
  const firstPacket = ['-map', '0:a:0', '-c', 'copy', '-frames:a', '1', '-f', 'framecrc', '-'];
  const listing = await askFfmpeg(ffmpeg, ['-copyts', ...input, ...firstPacket]);
  const [, seconds, ticks] = /^#tb 0: (\d+)\/(\d+)/m.exec(listing) ?? [];
  const timestamp = /^0, *-?\d+, *(-?\d+)/m.exec(listing)?.[1];
  return (Number(timestamp) * Number(seconds)) / Number(ticks) < LATEST_START_SECONDS;
}

/** Filters that change the speed. One `atempo` can at most halve or double it. */
function speedFilters(rate: number, preservesPitch: boolean, sampleRate: number): string[] {
  if (rate === 1) return [];
  if (!preservesPitch) return [`asetrate=${Math.round(sampleRate * rate)}`, `aresample=${sampleRate}`];
  const stages = Math.ceil(Math.abs(Math.log2(rate)));
  const tempo = Math.min(2, Math.max(0.5, rate ** (1 / stages)));
  const early = Math.round(ATEMPO_LEAD_SECONDS * sampleRate * (1 / rate - 1));
  return [
    ...Array<string>(stages).fill(`atempo=${tempo.toFixed(9)}`),
    early > 0 ? `adelay=${early}S|${early}S` : `atrim=start_sample=${-early}`,
  ];
}

/**
 * Decodes the first sound track of a file into `folder`, as mono or stereo, with silence wherever its timestamps
 * leave a gap. Gives `undefined` for a file that has no sound which ffmpeg can read.
 */
export async function decodeSound(
  ffmpeg: Ffmpeg,
  path: string,
  folder: string,
  options: DecodeOptions,
): Promise<WavFile | undefined> {
  const { fromMs = 0, toMs, rate = 1, preservesPitch = true, sampleRate = SAMPLE_RATE } = options;
  const input = [
    ...(options.isTrusted ? [] : ['-format_whitelist', MEDIA_FORMATS]),
    '-i',
    fileArgument(path),
  ];
  const sampleAt = (ms: number): number => Math.round((ms * sampleRate) / 1000);
  const filters = [
    `aresample=${sampleRate}:async=1:first_pts=0:min_hard_comp=${LEAST_GAP_SECONDS}`,
    `aformat=sample_fmts=s16:channel_layouts=${options.isMono ? 'mono' : 'mono|stereo'}`,
    `atrim=start_sample=${sampleAt(fromMs)}:end_sample=${sampleAt(toMs)}`,
    'asetpts=N/SR/TB',
    ...speedFilters(rate, preservesPitch, sampleRate),
  ];
  const decoded = join(folder, `${randomUUID()}.wav`);
  try {
    await askFfmpeg(
      ffmpeg,
      [
        ...((await keepsLateStart(ffmpeg, path, input)) ? ['-copyts'] : []),
        ...[...input, '-map', '0:a:0', '-map_metadata', '-1', '-af', filters.join(',')],
        ...['-c:a', 'pcm_s16le', '-f', 'wav', fileArgument(decoded)],
      ],
      Math.ceil(toMs / 1000) * DECODE_MS_PER_SECOND,
    );
  } catch (error) {
    ffmpeg.signal.throwIfAborted();
    if (error instanceof FfmpegFailure) return undefined;
    throw error;
  }
  return openWav(decoded);
}

/** Whether ffmpeg can read a file as a film and finds no sound track in it, which is no fault. */
export async function isSilentFilm(ffmpeg: Ffmpeg, path: string): Promise<boolean> {
  const input = ['-format_whitelist', MEDIA_FORMATS, '-i', fileArgument(path)];
  const headers = ['-map', '0:v:0', '-map', '0:a?', '-c', 'copy', '-t', '0', '-f', 'framecrc', '-'];
  const listing = await askFfmpeg(ffmpeg, [...input, ...headers]).catch(() => '');
  return /^#media_type \d+: video/m.test(listing) && !/^#media_type \d+: audio/m.test(listing);
}
