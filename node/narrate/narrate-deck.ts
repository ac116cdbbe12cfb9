import { resolve } from 'node:path';
import { counted } from '../../deck/counted';
import { InputError } from '../../deck/input-error';
import type { Deck } from '../../deck/model/deck';
import { saveBytes } from '../../deck/model/save';
import { attachClips } from '../../deck/timing/attach-clips';
import type { TimingEdits } from '../../deck/timing/retime';
import { applyTiming, timelineOf, timingOf } from '../../deck/timing/source-timeline';
import { clockText } from '../../deck/time-text';
import { baseFolderOf, findDeckFile } from '../../host/files/deck-files';
import type { DeckLocation } from '../../host/files/locate-deck';
import { readDeck, replaceDeck } from '../../host/files/read-deck';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../host/files/temporary-folders';
import { writeFileAtomic } from '../../host/files/write-file';
import { Task } from '../task/task';
import { ClipStore } from './clip-store';
import type { FoundClips } from './job';
import type { NarrateOptions, NarrateResult } from './options';
import { attachRecordings } from './recordings';
import { SoundReader } from './sound-reader';
import { speakNotes } from './speak-notes';
import { Speaker } from './speaker';

export interface Narration {
  readonly deck: Deck;
  readonly location: DeckLocation;
  readonly options: NarrateOptions;
  readonly task: Task;
  /** The steps to speak, by index; all by default. */
  readonly stepIndexes?: ReadonlySet<number>;
  /** Writes the narrated deck, once its clips are in place. */
  readonly save?: (narrated: Deck) => Promise<void>;
  /** Runs the writing of the clips when nothing else is writing to the deck's folder or zip. */
  readonly inTurn?: (write: () => Promise<void>) => Promise<void>;
}

function summaryOf(
  { clips, attached, unchanged, recorded }: FoundClips,
  verb: string,
  durationMs: number,
): string {
  const removed = [...clips.values()].filter((clip) => clip === null).length;
  const parts = [
    attached.length > 0 && `${verb} ${counted(attached.length, 'clip')}`,
    removed > 0 && `removed ${counted(removed, 'clip')} whose notes are gone`,
    unchanged > 0 && `${counted(unchanged, 'clip')} up to date`,
    recorded > 0 && `kept ${counted(recorded, 'recording')}`,
  ].filter(Boolean);
  if (parts.length === 0) return 'nothing to speak: no slide has notes (an element of the class "notes")';
  return `${parts.join(', ')}; the talk lasts ${clockText(durationMs, 1)}`;
}

/** Makes a deck's clips and puts them beside it. Gives the edits that attach them. After a failure none is left. */
export async function makeNarration(
  narration: Narration,
): Promise<{ edits: TimingEdits; result: NarrateResult }> {
  const { deck, location, options, task, stepIndexes } = narration;
  const { output } = options;
  const scratchFolder = makeTemporaryFolder('voice');
  try {
    const baseFolder = baseFolderOf(deck.markup, output === undefined ? location.path : resolve(output));
    const store = new ClipStore(baseFolder, scratchFolder);
    const job = { deck, timing: timingOf(deck), timeline: timelineOf(deck), store, task };
    const found =
      options.clips === undefined
        ? await speakNotes({
            ...{ ...job, stepIndexes, replace: options.replace },
            speaker: new Speaker(options, scratchFolder, task),
            findFile: (address) => findDeckFile(location, deck, address),
            movesClips: baseFolder !== baseFolderOf(deck.markup, location.path),
          })
        : await attachRecordings(job, options.clips, new SoundReader(scratchFolder, task));
    const edits = attachClips(job.timing, job.timeline, found.clips);
    const narrated = applyTiming(deck, edits);
    task.signal.throwIfAborted();
    const archive = output === undefined ? location.archive : undefined;
    const write = (): Promise<void> => store.commit(archive, async () => narration.save?.(narrated));
    await (narration.inTurn?.(write) ?? write());

    const { attached, unchanged, recorded } = found;
    const durationMs = timelineOf(narrated).totalMs;
    const summary = summaryOf(found, options.clips === undefined ? 'spoke' : 'attached', durationMs);
    return {
      edits,
      result: { clips: attached, unchanged, recorded, durationMs, summary, warnings: task.warnings },
    };
  } finally {
    removeTemporaryFolder(scratchFolder);
  }
}

/** `narrate`. With `print`, the deck's bytes go there and to no file. */
export async function narrateFile(
  argument: string,
  options: NarrateOptions,
  print?: (bytes: Uint8Array) => void,
): Promise<NarrateResult> {
  const task = new Task(options);
  const { output, clips } = options;
  const clash = (['speak', 'voice', 'rate'] as const).find((name) => options[name] !== undefined);
  if (clips !== undefined && clash)
    throw new InputError(`--clips attaches recordings, so it cannot go with --${clash}`);
  const file = await readDeck(argument, options, task.warn);
  const save = async (narrated: Deck): Promise<void> => {
    const bytes = saveBytes(narrated);
    if (print) print(bytes);
    else await (output === undefined ? replaceDeck(file, bytes) : writeFileAtomic(output, bytes));
  };
  try {
    if (/\bImpressJS\s*\.\s*play\s*\(\s*[^\s)]/.test(file.deck.markup.text))
      task.warn("the deck's ImpressJS.play(ms) calls beat the durations that fit the clips; remove them");
    return (await makeNarration({ ...file, options, task, save })).result;
  } finally {
    file.location.archive?.close();
  }
}
