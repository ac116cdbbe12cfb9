import { InputError } from '../../deck/input-error';
import { leftOutWarnings } from '../../deck/timing/left-out';
import { buildTimeline, type Timeline, type TimingDeck } from '../../deck/timing/timeline';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../host/files/temporary-folders';
import { captionOverlay } from '../captions/burn';
import { BrowserPool, type PoolOptions } from '../capture/browser-pool';
import { withEarlierSound } from '../capture/deck-sound';
import { captureStills, type StillsOptions } from '../capture/stills';
import { CaptureWorkers } from '../capture/workers';
import { planVideo } from '../plan';
import { FfmpegChooser } from '../video/ffmpeg';
import { WRITERS } from '../video/formats';
import type { PictureKind, VideoJob } from '../video/writer';
import { type TrackOptions, Tracks } from './tracks';

export interface FilmOptions extends PoolOptions, TrackOptions, StillsOptions {
  /** The file to write. When filming fails, what is there is of no use. */
  path: string;
  from?: string;
  to?: string;
  /** Stands in for what the page gives to `play(ms)`. */
  queueMs?: (number | null)[];
  /** Gives a cue sheet's durations by step index. */
  readCues?: (deck: TimingDeck, timeline: Timeline) => Promise<ReadonlyMap<number, number>>;
  /** How many copies of the deck take pictures. By default, what the cores and the work warrant. */
  copies?: number;
  /** It may be given the same sentence more than once. */
  onWarning: (sentence: string) => void;
}

export interface Film {
  frames: number;
  lengthMs: number;
}

/**
 * Capturing a tab is tested on Linux, and without a GPU. A GIF's pictures all wait on disk for its palette, which
 * uncompressed ones would fill.
 */
function picturesFor({ format, gpu }: FilmOptions): PictureKind {
  return process.platform === 'linux' && !gpu && format !== 'gif' ? 'yuv' : 'jpeg';
}

async function filmWith(
  pool: BrowserPool,
  options: FilmOptions,
  newFolder: (purpose: string) => string,
): Promise<Film> {
  const { format, size, rate, path, timeoutMs, signal, onWarning } = options;
  // The browser starts meanwhile. What is wrong with the tracks is said first.
  pool.openAhead();
  const tracks = await Tracks.open(
    new FfmpegChooser({ timeoutMs, signal }, onWarning),
    options,
    newFolder('sound'),
  );
  const lead = await pool.openCopy();
  if ((options.copies ?? 1) > 1 && !options.everyFrame) pool.openAhead();
  const facts = await lead.call('facts');
  const queueMs = options.queueMs ?? facts.queueMs;
  const sheetMs = await options.readCues?.(
    facts.timing,
    buildTimeline(facts.timing, { queueMs: queueMs.map((ms) => ms ?? undefined) }),
  );
  const plan = planVideo({ ...facts, queueMs }, { ...options, sheetMs });
  if (options.from === undefined && options.to === undefined)
    for (const sentence of leftOutWarnings(facts.timing, plan.range.timeline)) onWarning(sentence);
  const range = tracks.hasDeckSound ? await withEarlierSound(plan.range, () => pool.openCopy()) : plan.range;
  await lead.begin(range);

  const warn = async (): Promise<void> => {
    const stepIndexes = plan.slides.map(({ stepIndex }) => stepIndex);
    for (const sentence of [...lead.loadWarnings(), ...(await lead.call('warnings', stepIndexes))])
      onWarning(sentence);
  };
  await warn();

  await tracks.prepare(lead, facts.timing, plan);

  const { frames, chapters, lengthMs } = plan;
  const job: VideoJob = {
    ...{ format, size, rate, path, frames, chapters, onWarning },
    scratchFolder: newFolder('video'),
    pictures: lead.source.kind,
    ffmpeg: tracks.ffmpeg,
    accompany: () => tracks.finish(lead, plan),
  };
  if (options.captions === 'burn' && tracks.captions.length > 0)
    job.overlay = await captionOverlay(tracks.captions, { ...job, timeoutMs }, (strip) =>
      pool.openBlankPage(strip),
    );
  const workers = new CaptureWorkers(pool, lead, range, onWarning);
  await captureStills(lead, workers, plan, options, (stills) => WRITERS[format](job, stills));
  // Scripts may have added to the slides since.
  await warn();
  return { frames, lengthMs };
}

/** Films the deck at `url`. It leaves no process behind, and throws the signal's reason when aborted. */
export async function film(options: FilmOptions): Promise<Film> {
  if (options.format === 'gif' && options.audio !== undefined)
    throw new InputError('--audio: a GIF cannot have sound');
  if (options.format === 'gif' && options.captions === 'track')
    throw new InputError('--captions track: a GIF cannot have subtitles; use --captions burn');
  const folders: string[] = [];
  const newFolder = (purpose: string): string => {
    folders.push(makeTemporaryFolder(purpose));
    return folders.at(-1)!;
  };
  try {
    return await BrowserPool.use({ ...options, pictures: picturesFor(options) }, (pool) =>
      filmWith(pool, options, newFolder),
    );
  } finally {
    for (const folder of folders) removeTemporaryFolder(folder);
  }
}
