/** Decides which notes have to be spoken, and has them spoken. */
import { readFile } from 'node:fs/promises';
import { InputError } from '../../deck/input-error';
import type { NewClip } from '../../deck/timing/attach-clips';
import { HAS_WORDS } from '../../deck/timing/captions/sentences';
import { scriptsOf } from '../../deck/timing/captions/step-scripts';
import { leftOutSteps } from '../../deck/timing/left-out';
import { type NarrationClip, narrationClips, overrunMs } from '../../deck/timing/narration';
import { notesText } from '../../deck/timing/script';
import { type ClipNote, clipNoteOf } from '../../recorder/sound/clip-note';
import { lengthMsOf, openWav } from '../../recorder/sound/wav';
import { SPOKEN_ADDRESS } from './clip-store';
import { canAttach, type ClipJob, type FoundClips } from './job';
import { digest, type Speaker } from './speaker';

export interface SpeakJob extends ClipJob {
  readonly speaker: Speaker;
  /** The file for an address in the deck, if there is one. */
  readonly findFile: (address: string) => Promise<string | undefined>;
  /** Whether the deck is going to another folder, so that its clips have to go along. */
  readonly movesClips: boolean;
  readonly replace?: boolean;
  /** The steps to speak, by index; all by default. */
  readonly stepIndexes?: ReadonlySet<number>;
}

interface SpokenFile {
  path: string;
  note: ClipNote;
  lengthMs: number;
}

/** A cue, what is to be said on it, and the clip that it has. */
interface Line {
  cueIndex: number;
  text: string;
  lang?: string;
  clip?: NarrationClip;
  spoken?: SpokenFile;
}

function spokenFile(path: string | undefined): SpokenFile | undefined {
  try {
    const wav = path === undefined ? undefined : openWav(path);
    const note = clipNoteOf(wav);
    return wav && note && { path: wav.path, note, lengthMs: lengthMsOf(wav) };
  } catch {
    return undefined;
  }
}

/** The lines of the cues that may be changed, and how many recordings keep the others. */
async function readLines(job: SpeakJob): Promise<{ lines: Line[]; recorded: number }> {
  const { deck, timing, timeline, task } = job;
  const placed = narrationClips(timing, timeline).filter(({ isRoot }) => !isRoot);
  const clipsByCue = new Map(placed.map((clip) => [clip.cueIndex, clip]));
  const scripts = scriptsOf(deck);
  const lines: Line[] = [];
  let recorded = 0;
  let recordedUntil = 0;
  for (const [cueIndex, cue] of timeline.cues.entries()) {
    if (job.stepIndexes?.has(cue.stepIndex) === false) continue;
    const { parts, lang } = scripts[cue.stepIndex]!;
    const notes = parts[cue.substep] ?? '';
    const text = HAS_WORDS.test(notes) ? notes : '';
    const clip = clipsByCue.get(cueIndex);
    const path = clip && (await job.findFile(clip.src));
    const spoken = spokenFile(path);
    const isRecording = clip && !spoken && (path !== undefined || !SPOKEN_ADDRESS.test(clip.src));
    if (isRecording && !(job.replace && text)) {
      recorded++;
      if (!job.replace) recordedUntil = clip.endCueIndex;
      if (!path && !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(clip.src))
        task.warn(`slide ${cue.id}: its clip ${clip.src} was not found; --replace speaks its notes instead`);
    } else if (cueIndex >= recordedUntil && (text || clip) && canAttach(job, cue))
      lines.push({ cueIndex, text, lang, clip, spoken });
  }
  return { lines, recorded };
}

function warnOfTheRest({ deck, timing, timeline, task }: SpeakJob, isSpeaking: boolean): void {
  const unplayed = leftOutSteps(timing, timeline).filter((index) => notesText(deck, deck.steps[index]!));
  if (unplayed.length > 0) {
    const ids = unplayed.map((index) => deck.steps[index]!.id).join(', ');
    task.warn(`the talk does not come to these slides, so their notes are not spoken: ${ids}`);
  }
  if (isSpeaking && narrationClips(timing, timeline)[0]?.isRoot)
    task.warn("the root's data-narration sounds together with the spoken notes; remove it if it is a voice");
}

/** Gives each cue that has notes a clip of them, unless it has that already or has a recording. */
export async function speakNotes(job: SpeakJob): Promise<FoundClips> {
  const { timeline, store, speaker, task } = job;
  const { lines, recorded } = await readLines(job);
  const says = (file: SpokenFile | undefined, { text, lang = '' }: Line): file is SpokenFile =>
    file?.note.text === text && file.note.lang === lang;
  const isCurrent = (line: Line): boolean =>
    says(line.spoken, line) && (!speaker.isChosen || line.spoken.note.voice === speaker.voiceDigest);
  const current = lines.filter(isCurrent);
  const changed = lines.filter((line) => !isCurrent(line));
  const totalLength = changed.reduce((sum, { text }) => sum + text.length, 0);
  warnOfTheRest(job, totalLength > 0);
  if (totalLength > 0 && current.some(({ spoken }) => spoken!.note.voice !== speaker.voiceDigest))
    task.warn(
      'the other slides were spoken with another --speak, --voice or --rate; give the same to match them',
    );

  const clips = new Map<number, NewClip | null>();
  const attached: string[] = [];
  const endingOf = ({ text, lang }: Line, voice: string): string => `spoken-${digest(text, lang, voice)}`;
  let doneLength = 0;
  const speak = async (line: Line, message: string): Promise<Buffer> => {
    const cue = timeline.cues[line.cueIndex]!;
    const earlier = spokenFile(store.pathFor(cue, endingOf(line, speaker.voiceDigest)));
    if (says(earlier, line)) return readFile(earlier.path);
    let length = doneLength;
    const onSentence = (sentence: string): void =>
      task.report((length += sentence.length) / totalLength, message);
    return speaker.speak(line.text, line.lang, onSentence).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`the notes of slide ${cue.id} were not spoken: ${error.message}`);
    });
  };
  for (const line of changed) {
    const cue = timeline.cues[line.cueIndex]!;
    clips.set(line.cueIndex, null);
    if (!line.text) continue;
    const message = `speaking ${cue.id}`;
    task.report(doneLength / totalLength, message);
    const clip = await store.add(cue, endingOf(line, speaker.voiceDigest), await speak(line, message));
    clips.set(line.cueIndex, clip);
    attached.push(clip.src);
    doneLength += line.text.length;
  }

  // A slide that is as it was keeps its times, which the author may have changed, for as long as its clips fit.
  const stepOf = ({ cueIndex }: Line): number => timeline.cues[cueIndex]!.stepIndex;
  const tooShort = current.filter(({ clip, spoken }) => overrunMs(clip!, spoken!.lengthMs) > 0);
  const retimed = new Set([...changed, ...tooShort].map(stepOf));
  for (const line of current) {
    const { path, note, lengthMs } = line.spoken!;
    const cue = timeline.cues[line.cueIndex]!;
    if (job.movesClips)
      clips.set(line.cueIndex, await store.add(cue, endingOf(line, note.voice), await readFile(path)));
    else if (retimed.has(stepOf(line))) clips.set(line.cueIndex, { src: line.clip!.src, lengthMs });
  }
  if (totalLength > 0) task.report(1, 'spoken');
  return { clips, attached, unchanged: current.length, recorded };
}
