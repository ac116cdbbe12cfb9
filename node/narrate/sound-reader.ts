import { rm } from 'node:fs/promises';
import { DEFAULT_TIMEOUT_MS } from '../../host/deadline';
import { decodeSound } from '../../recorder/sound/decode';
import { lengthMsOf, openWav, readSamples, type WavFile } from '../../recorder/sound/wav';
import { InputError } from '../../deck/input-error';
import { FfmpegChooser } from '../../recorder/video/ffmpeg';
import type { Task } from '../task/task';

export const MAX_CLIP_MS = 3_600_000;

/** The rates that every browser plays. */
const LOWEST_RATE = 8000;
const HIGHEST_RATE = 48_000;

export interface MonoSound {
  samples: Float32Array;
  sampleRate: number;
}

/** Reads sound files into memory. ffmpeg is looked for only when one is no plain mono WAV. */
export class SoundReader {
  private readonly chooser: FfmpegChooser;

  constructor(
    private readonly scratchFolder: string,
    { signal, warn }: Task,
  ) {
    this.chooser = new FfmpegChooser({ signal, timeoutMs: DEFAULT_TIMEOUT_MS }, warn);
  }

  /** At `sampleRate` if that is given. Gives `undefined` for a file with no sound. `name` is for an error. */
  async read(path: string, name: string, sampleRate?: number): Promise<MonoSound | undefined> {
    const found = openWav(path);
    const ownRate =
      found && found.sampleRate >= LOWEST_RATE && found.sampleRate <= HIGHEST_RATE
        ? found.sampleRate
        : undefined;
    const wantedRate = sampleRate ?? ownRate ?? HIGHEST_RATE;
    const isPlain = found?.channels === 1 && found.samples > 0 && found.sampleRate === wantedRate;
    const wav = isPlain ? found : await this.decode(path, wantedRate);
    try {
      if (!wav?.samples) return undefined;
      if (lengthMsOf(wav) > MAX_CLIP_MS)
        throw new InputError(`${name} is longer than an hour, which is the limit`);
      return { samples: readSamples(wav), sampleRate: wantedRate };
    } finally {
      if (wav && !isPlain) await rm(wav.path, { force: true });
    }
  }

  private async decode(path: string, sampleRate: number): Promise<WavFile | undefined> {
    const ffmpeg = await this.chooser.withEncoders(['pcm_s16le'], 'a WAV');
    const options = { toMs: MAX_CLIP_MS + 1000, sampleRate, isMono: true, isTrusted: true };
    return decodeSound(ffmpeg, path, this.scratchFolder, options);
  }
}
