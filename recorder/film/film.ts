import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../deck/input-error';
import type { TimingDeck } from '../../deck/timing/timeline';
import { clockText } from '../../deck/timing/time-text';
import { leftOutWarnings } from '../../deck/timing/left-out';
import { withEarlierSound } from '../capture/deck-sound';
import { copiesFor, CaptureWorkers } from '../capture/workers';
import { movingFramesFrom, planVideo } from '../plan';
import type { VideoSettings } from '../settings';
import { captureStills, type StillsOptions } from '../capture/stills';
import { BrowserPool, type PoolOptions } from '../capture/browser-pool';
import { findFfmpeg } from '../video/ffmpeg';
import { WRITERS } from '../video/formats';
import { checkAudio, soundsAfter } from '../video/muxer';

export interface FilmOptions extends PoolOptions, VideoSettings, StillsOptions {
  /** The file to write. When filming fails, what is there is of no use. */
  path: string;
  from?: string;
  to?: string;
  /** The narration's file. It begins with the talk, not with `from`. */
  audio?: string;
  /** Leaves out the deck's own sound and narration. */
  mute?: boolean;
  captions?: 'track' | 'burn';
  /** Gives a cue sheet's durations by step index. */
  readCues?: (deck: TimingDeck) => Promise<ReadonlyMap<number, number>>;
  /** How many copies of the deck take pictures. By default, what the cores and the work warrant. */
  copies?: number;
  onWarning: (sentence: string) => void;
}

export interface Film {
  frames: number;
  lengthMs: number;
}

/** Narration that is cut by less than this loses only its closing silence. */
const TAIL_MS = 500;

/** Films the deck at `url`. It leaves no process behind, and throws the signal's reason when aborted. */
export async function film(options: FilmOptions): Promise<Film> {
  const { format, size, rate, path, audio, timeoutMs, signal, onWarning } = options;
  const ffmpeg = { path: findFfmpeg(), timeoutMs, signal };
  if (audio !== undefined && format === 'gif') throw new InputError('--audio: a GIF cannot have sound');

  return BrowserPool.use(options, async (pool) => {
    if (audio !== undefined) await checkAudio(ffmpeg, audio);
    const lead = await pool.openCopy();
    const facts = await lead.call('facts');
    const plan = planVideo(facts, { ...options, sheetMs: await options.readCues?.(facts.timing) });
    if (options.from === undefined && options.to === undefined)
      for (const sentence of leftOutWarnings(facts.timing, plan.range.timeline)) onWarning(sentence);
    const isSilent = options.mute || format === 'gif';
    const range = isSilent ? plan.range : await withEarlierSound(plan.range, () => pool.openCopy());
    await lead.begin(range);

    const told = new Set<string>();
    const warn = async (): Promise<void> => {
      const missing = lead.loadWarnings();
      const hazards = await lead.call(
        'warnings',
        plan.slides.map(({ stepIndex }) => stepIndex),
      );
      for (const sentence of [...missing, ...hazards]) if (!told.has(sentence)) onWarning(sentence);
      for (const sentence of [...missing, ...hazards]) told.add(sentence);
    };
    await warn();
    const endMs = plan.startMs + plan.lengthMs;
    if (
      audio !== undefined &&
      options.to === undefined &&
      (await soundsAfter(ffmpeg, audio, endMs + TAIL_MS))
    )
      onWarning(`the narration is longer than the talk, and is cut at ${clockText(endMs, 1)}`);

    const workers = new CaptureWorkers(pool, lead, range);
    const copies = options.copies ?? (options.everyFrame ? 1 : copiesFor(movingFramesFrom(plan, 0), size));
    await workers.spawn(copies - 1);
    const scratchFolder = await mkdtemp(join(tmpdir(), 'impresario-video-'));
    try {
      const { frames, chapters, startMs, lengthMs } = plan;
      const narration = audio === undefined ? undefined : { path: audio, startMs };
      const job = { format, size, rate, ffmpeg, path, scratchFolder, frames, chapters, audio: narration };
      await WRITERS[format](job, captureStills(lead, workers, plan, options));
      // Scripts may have added to the slides since.
      await warn();
      return { frames, lengthMs };
    } finally {
      await rm(scratchFolder, { recursive: true, force: true });
    }
  });
}
