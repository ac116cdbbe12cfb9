/** `--clips`: recordings named by a step's id or number. The deck gets copies of even loudness. */
import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { InputError } from '../../deck/input-error';
import type { NewClip } from '../../deck/timing/attach-clips';
import { clipOfCue } from '../../deck/timing/narration';
import { fileError } from '../../host/files/file-error';
import { evenOut } from '../../recorder/sound/loudness';
import { encodeWav } from '../../recorder/sound/wav';
import { canAttach, type ClipJob, type FoundClips } from './job';
import type { SoundReader } from './sound-reader';

const SOUND_FILE =
  /^[^.].*\.(wav|wave|mp3|m4a|aac|mp4|mov|ogg|oga|opus|flac|webm|weba|mka|mkv|aiff?|aifc|caf|wma|amr|3gp|au)$/i;
const NUMBERED = /^(?:(?:step|slide)[-_ ]?)?(\d+)(?:[-_ ]+(.+))?$/;

const folded = (name: string): string => name.normalize('NFC').toLowerCase();

/** The step that a name stands for: `intro`, `3`, `slide-03` or `03-intro`. An id comes before a number. */
function stepIndexOf(ids: string[], name: string): number {
  const named = [ids.indexOf(name), ids.map(folded).indexOf(folded(name))].find((index) => index >= 0);
  if (named !== undefined) return named;
  const [, number, id] = NUMBERED.exec(folded(name)) ?? [];
  const step = ids[Number(number) - 1];
  return step !== undefined && (id ?? folded(step)) === folded(step) ? Number(number) - 1 : -1;
}

/** The cue for a file's name without its ending, or why there is none. `intro.2` is the second substep of `intro`. */
function cueIndexOf({ deck, timeline }: ClipJob, stem: string): number | string {
  const ids = deck.steps.map(({ id }) => id);
  const [, name = stem, substep = '0'] = (stepIndexOf(ids, stem) < 0 && /^(.+)\.(\d+)$/.exec(stem)) || [];
  const stepIndex = stepIndexOf(ids, name);
  if (stepIndex < 0) return 'no step has that id or number';
  if (!timeline.slides.some((slide) => slide.stepIndex === stepIndex))
    return 'the talk does not come to that slide';
  const cueIndex = timeline.cues.findIndex(
    (cue) => cue.stepIndex === stepIndex && cue.substep === Number(substep),
  );
  return cueIndex < 0 ? 'the slide has no such substep' : cueIndex;
}

async function matchFiles(job: ClipJob, folder: string): Promise<Map<number, string>> {
  const found = await stat(folder).catch(() => undefined);
  if (!found?.isDirectory())
    throw new InputError(`--clips ${folder}: ${found ? 'it is no' : 'there is no such'} folder`);
  const names = await readdir(folder).catch((error: unknown) => {
    throw fileError('read', folder, error);
  });
  const files = new Map<number, string>();
  const unused: string[] = [];
  for (const name of names.filter((each) => SOUND_FILE.test(each)).sort()) {
    if (!(await stat(join(folder, name)).catch(() => undefined))?.isFile()) continue;
    const cueIndex = cueIndexOf(job, parse(name).name);
    if (typeof cueIndex === 'string') {
      // The folder may be the one that the deck's own clips are in.
      if (!/-(spoken|recorded)-[\da-f]{8}/.test(name)) unused.push(`${name} is not attached: ${cueIndex}`);
    } else if (files.has(cueIndex)) {
      const { id } = job.timeline.cues[cueIndex]!;
      throw new InputError(`--clips ${folder}: both ${files.get(cueIndex)} and ${name} are for slide ${id}`);
    } else files.set(cueIndex, name);
  }
  if (files.size === 0)
    throw new InputError(
      `--clips ${folder}: no sound file in it is named by a step's id or number, as in 1.wav`,
    );
  unused.forEach(job.task.warn);
  return files;
}

export async function attachRecordings(
  job: ClipJob,
  folder: string,
  reader: SoundReader,
): Promise<FoundClips> {
  const { timing, timeline, store, task } = job;
  const files = [...(await matchFiles(job, folder))].sort(([first], [second]) => first - second);
  const clips = new Map<number, NewClip>();
  const attached: string[] = [];
  for (const [place, [cueIndex, name]] of files.entries()) {
    task.signal.throwIfAborted();
    task.report(place / files.length, `reading ${name}`);
    const cue = timeline.cues[cueIndex]!;
    if (!canAttach(job, cue)) continue;
    const path = join(folder, name);
    const sound = await reader.read(path, path).catch((error: unknown) => {
      throw fileError('read', path, error);
    });
    if (!sound) throw new InputError(`${path} holds no sound that ffmpeg can read`);
    if (!evenOut(sound.samples, sound.sampleRate)) task.warn(`${name} holds only silence`);
    const bytes = encodeWav(sound.samples, sound.sampleRate);
    const clip = await store.add(
      cue,
      `recorded-${createHash('sha256').update(bytes).digest('hex').slice(0, 8)}`,
      bytes,
    );
    clips.set(cueIndex, clip);
    if (clip.src !== clipOfCue(timing, cue)) attached.push(clip.src);
  }
  task.report(1, 'attached');
  return { clips, attached, unchanged: clips.size - attached.length, recorded: 0 };
}
