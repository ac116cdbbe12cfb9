import { realpath } from 'node:fs/promises';
import { InputError } from '../../deck/input-error';
import { clockText } from '../../deck/timing/time-text';
import { DEFAULT_TIMEOUT_MS } from '../../host/deadline';
import { type Film, film, type FilmOptions } from '../../recorder/film/film';
import { parseVideoSettings } from '../../recorder/settings';
import { bundlePath } from '../../host/bundles';
import { readSheetFile } from '../../host/files/cue-sheet';
import { fileError } from '../../host/files/file-error';
import { locateDeck } from '../../host/files/locate-deck';
import { parseSize } from '../../host/files/read-deck';
import { replaceFileAtomic } from '../../host/files/write-file';
import { interruptibly } from '../../cli/terminal/interruption';
import { ProgressBar } from '../../cli/terminal/progress-bar';
import { whileServed } from '../../host/server/served-deck';

export interface RecordFlags {
  output: string;
  size: string;
  fps: string;
  cues?: string;
  audio?: string;
  from?: string;
  to?: string;
  everyFrame?: boolean;
  offline?: boolean;
  browser?: string;
  jobs?: string;
  timeout?: string;
}

const MAX_JOBS = 32;
const MAX_TIMEOUT_SECONDS = 3600;

function parseCount(flag: string, text: string | undefined, most: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new InputError(`${flag} must be a whole number from 1 to ${most}, not "${text}"`);
}

export async function recordDeck(argument: string, flags: RecordFlags): Promise<void> {
  const { output, cues, audio, from, to, everyFrame, offline, browser } = flags;
  const settings = parseVideoSettings(output, parseSize('--size', flags.size), flags.fps);
  const copies = parseCount('--jobs', flags.jobs, MAX_JOBS);
  const timeoutSeconds = parseCount('--timeout', flags.timeout, MAX_TIMEOUT_SECONDS);
  if (audio !== undefined) await refuseSameFile(audio, output);
  const location = await locateDeck(argument);
  const bar = new ProgressBar();
  const options = {
    ...{ ...settings, audio, from, to, everyFrame, offline, browser, copies },
    script: bundlePath('record'),
    timeoutMs: timeoutSeconds ? timeoutSeconds * 1000 : DEFAULT_TIMEOUT_MS,
    readCues: cues === undefined ? undefined : async (deck) => (await readSheetFile(cues, deck)).sheetMs,
    onProgress: ({ done, frame, frames }) => bar.show(done, `frame ${frame + 1} of ${frames}`),
    onWarning: (sentence) => bar.say(`warning: ${sentence}`),
  } satisfies Partial<FilmOptions>;

  await interruptibly(output, async (signal) => {
    let made: Film | undefined;
    try {
      await replaceFileAtomic(output, async (path) => {
        made = await whileServed(location, (url) => film({ ...options, url, path, signal }));
      });
    } catch (error) {
      throw fileError('write', output, error);
    } finally {
      bar.clear();
    }
    bar.say(`wrote ${output}: ${clockText(made!.lengthMs, 1)}, ${made!.frames} frames`);
  });
}

async function refuseSameFile(audio: string, output: string): Promise<void> {
  const [source, target] = await Promise.all(
    [audio, output].map((path) => realpath(path).catch(() => undefined)),
  );
  if (source && source === target) throw new InputError(`cannot record to ${output}: it is the narration`);
}
