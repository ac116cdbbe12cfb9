/** The narration of a video: the deck's own clips, or the one file of `--audio`. */
import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../deck/input-error';
import type { HeardClip } from '../../deck/timing/captions/time';
import { FADE_OUT_MS, type NarrationClip, overrunMs } from '../../deck/timing/narration';
import { clockText, secondsText } from '../../deck/time-text';
import type { Timeline } from '../../deck/timing/timeline';
import type { Ffmpeg } from '../video/ffmpeg-run';
import { clipNoteOf } from './clip-note';
import { decodeSound } from './decode';
import { mapInTurns } from './in-turns';
import { RAMP, type Sound, toSamples } from './mixer';
import { lengthMsOf, openWav, type WavFile } from './wav';

/** Narration that is cut by less than this loses only its closing silence. */
const TAIL_MS = 500;
/** How much of a clip is looked at beyond its time, to say by how much it is too long. */
const MEASURED_OVERRUN_MS = 60_000;

/** The part of the talk that a video shows. */
export interface Stretch {
  startMs: number;
  lengthMs: number;
}

export interface ClipSource {
  /** Saves the file at an address of the deck to `path`. Gives whether it loaded. */
  download(address: string, path: string): Promise<boolean>;
  ffmpeg(): Promise<Ffmpeg>;
  scratchFolder: string;
  onWarning(sentence: string): void;
}

export interface LoadedClip extends HeardClip {
  readonly path: string;
  /** Its samples, at whatever rate they were found. */
  readonly wav: WavFile;
}

/** Throws an `InputError` unless `path` is a file with sound that ffmpeg can read. */
export async function checkAudio(ffmpeg: Ffmpeg, path: string, folder: string): Promise<void> {
  if (!(await stat(path).catch(() => undefined))?.isFile())
    throw new InputError(`--audio ${path}: there is no such file`);
  if (!(await decodeSound(ffmpeg, path, folder, { toMs: 100, isTrusted: true })))
    throw new InputError(`--audio ${path}: it holds no sound that ffmpeg can read`);
}

function speech(wav: WavFile, startMs: number, endMs: number, offsetMs: number, fadeOut: number): Sound {
  const start = toSamples(startMs);
  const volumes = [{ at: start, volume: 1 }];
  return { wav, start, end: toSamples(endMs), offset: toSamples(offsetMs), volumes, fadeOut, isSpeech: true };
}

const cutWarning = (endMs: number): string =>
  `the narration is longer than the talk, and is cut at ${clockText(endMs, 1)}`;

/** The file of `--audio`, which begins with the talk. `onCut` hears of it if it goes on after the video. */
export async function audioSound(
  ffmpeg: Ffmpeg,
  path: string,
  folder: string,
  { startMs, lengthMs }: Stretch,
  onCut?: (sentence: string) => void,
): Promise<Sound> {
  const fromMs = Math.max(0, startMs - TAIL_MS);
  const endMs = startMs + lengthMs;
  const wav = await decodeSound(ffmpeg, path, folder, { fromMs, toMs: endMs + 2 * TAIL_MS, isTrusted: true });
  if (!wav) throw new InputError(`--audio ${path}: it holds no sound that ffmpeg can read`);
  if (fromMs + lengthMsOf(wav) > endMs + TAIL_MS) onCut?.(cutWarning(endMs));
  return speech(wav, 0, lengthMs, startMs - fromMs, RAMP);
}

function placeOf(clip: NarrationClip, { cues }: Timeline): string {
  const { id, substep } = cues[clip.cueIndex]!;
  return clip.isRoot ? 'the talk' : `slide ${id}${substep ? `, substep ${substep}` : ''}`;
}

const shownAddress = (src: string): string => (/^data:/i.test(src) ? 'in a data: address' : src);

/** Fetches and measures the clips that sound within a stretch. One that cannot be had is warned of and left out. */
export async function loadClips(
  clips: readonly NarrationClip[],
  timeline: Timeline,
  { startMs, lengthMs }: Stretch,
  source: ClipSource,
): Promise<LoadedClip[]> {
  const load = async (clip: NarrationClip): Promise<LoadedClip[]> => {
    const leaveOut = (why: string): [] => {
      source.onWarning(`${placeOf(clip, timeline)}: the narration ${shownAddress(clip.src)} ${why}`);
      return [];
    };
    const path = join(source.scratchFolder, randomUUID());
    if (!(await source.download(clip.src, path))) return leaveOut('did not load');
    const plain = openWav(path);
    const toMs = clip.endMs - clip.startMs + MEASURED_OVERRUN_MS;
    const wav = plain?.samples
      ? plain
      : await decodeSound(await source.ffmpeg(), path, source.scratchFolder, { toMs });
    if (!wav) return leaveOut('holds no sound that ffmpeg can read');
    return [{ ...clip, path, wav, lengthMs: lengthMsOf(wav), spoken: clipNoteOf(plain) }];
  };
  const within = clips.filter((clip) => clip.endMs > startMs && clip.startMs < startMs + lengthMs);
  return (await mapInTurns(within, load)).flat();
}

/** Places clips in a video. One that outlasts its time fades out there, with a warning. */
export function clipSounds(
  clips: readonly LoadedClip[],
  timeline: Timeline,
  { startMs, lengthMs }: Stretch,
  source: ClipSource,
): Promise<Sound[]> {
  return mapInTurns(clips, async (clip) => {
    const overMs = overrunMs(clip, clip.lengthMs);
    if (clip.isRoot && overMs > TAIL_MS && clip.endMs <= startMs + lengthMs)
      source.onWarning(cutWarning(clip.endMs));
    if (!clip.isRoot && overMs > 0) {
      const amount = overMs < MEASURED_OVERRUN_MS ? `${secondsText(overMs, 1)} s` : 'a minute or more';
      source.onWarning(
        `${placeOf(clip, timeline)}: the narration ${shownAddress(clip.src)} is ${amount} too long, and fades out`,
      );
    }
    const toMs = clip.endMs - clip.startMs + TAIL_MS;
    const wav =
      clip.wav.sampleRate === toSamples(1000)
        ? clip.wav
        : await decodeSound(await source.ffmpeg(), clip.path, source.scratchFolder, { toMs });
    if (!wav) throw new InputError(`ffmpeg failed: it cannot read the narration ${shownAddress(clip.src)}`);
    const endMs = Math.min(clip.endMs - startMs, lengthMs);
    return speech(wav, clip.startMs - startMs, endMs, 0, toSamples(FADE_OUT_MS));
  });
}
