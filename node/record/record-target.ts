import { realpath } from 'node:fs/promises';
import { InputError } from '../../deck/input-error';
import { bundlePath } from '../../host/bundles';
import { DEFAULT_TIMEOUT_MS } from '../../host/deadline';
import { readSheetFile } from '../../host/files/cue-sheet';
import { fileError } from '../../host/files/file-error';
import { parseSize } from '../../host/files/read-deck';
import { replaceFileAtomic } from '../../host/files/write-file';
import { type DeckTarget, locationOf, whileServed } from '../../host/server/served-deck';
import { type Film, film, type FilmOptions } from '../../recorder/film/film';
import { DEFAULT_FPS, DEFAULT_SIZE, parseVideoSettings } from '../../recorder/settings';
import { browserSettings, parseChoice, parseCount, requiredOutput, stepName } from '../task/option-values';
import type { TaskOptions } from '../task/options';
import { Task } from '../task/task';
import type { RecordOptions, RecordResult } from './options';

const MAX_JOBS = 32;
const MAX_TIMEOUT_SECONDS = 3600;

async function refuseSameFile(audio: string, output: string): Promise<void> {
  const [source, target] = await Promise.all(
    [audio, output].map((path) => realpath(path).catch(() => undefined)),
  );
  if (source && source === target) throw new InputError(`cannot record to ${output}: it is the narration`);
}

/** `record`, for a deck that `locate` finds once the options have proved right. */
export async function recordTarget(
  locate: () => Promise<DeckTarget>,
  options: RecordOptions & Pick<FilmOptions, 'queueMs'>,
): Promise<RecordResult> {
  const output = requiredOutput(options);
  const task = new Task(options as TaskOptions);
  const { cues, audio, mute, everyFrame, gpu, queueMs } = options;
  const size = parseSize('--size', options.size ?? DEFAULT_SIZE);
  const timeoutSeconds = parseCount('--timeout', options.timeout, MAX_TIMEOUT_SECONDS);
  const settings = {
    ...parseVideoSettings(output, size, String(options.fps ?? DEFAULT_FPS)),
    ...browserSettings(options),
    ...{ audio, mute, everyFrame, gpu, queueMs },
    captions: parseChoice('--captions', options.captions, ['track', 'burn']),
    from: stepName(options.from),
    to: stepName(options.to),
    copies: parseCount('--jobs', options.jobs, MAX_JOBS),
    script: bundlePath('record'),
    timeoutMs: timeoutSeconds ? timeoutSeconds * 1000 : DEFAULT_TIMEOUT_MS,
    signal: task.signal,
    onProgress: ({ done, frame, frames, message }) => task.report(done, message, { frame, frames }),
    onWarning: task.warn,
  } satisfies Partial<FilmOptions>;
  if (audio !== undefined) await refuseSameFile(audio, output);
  const target = await locate();

  const readCues: FilmOptions['readCues'] =
    cues === undefined
      ? undefined
      : async (deck, timeline) =>
          (await readSheetFile(cues, deck, task.warn, { timeline, location: locationOf(target) }))
            .durationsMs;

  let made: Film | undefined;
  try {
    await replaceFileAtomic(output, async (path) => {
      made = await whileServed(target, task.warn, (url) => film({ ...settings, readCues, url, path }));
    });
  } catch (error) {
    task.signal.throwIfAborted();
    throw fileError('write', output, error);
  }
  return { frames: made!.frames, durationMs: made!.lengthMs, warnings: task.warnings };
}
