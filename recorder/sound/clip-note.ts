/** What `narrate` says about a clip, inside the clip's own file. A file without it is somebody's recording. */
import type { SpokenSentence } from '../../deck/timing/captions/time';
import type { WavFile } from './wav';

export interface ClipNote {
  /** What was spoken, and in which language. */
  text: string;
  lang: string;
  /** A digest of the engine, voice and rate. */
  voice: string;
  sentences: SpokenSentence[];
}

const isTime = (value: unknown): boolean => typeof value === 'number' && value >= 0;

function isSentence(value: Partial<SpokenSentence> | null): boolean {
  const { text, startMs, endMs, pausesMs } = value ?? {};
  return typeof text === 'string' && Array.isArray(pausesMs) && [startMs, endMs, ...pausesMs].every(isTime);
}

export function clipNoteOf(wav: WavFile | undefined): ClipNote | undefined {
  try {
    const note = JSON.parse(wav?.note ?? '') as ClipNote;
    const hasTexts = [note.text, note.lang, note.voice].every((value) => typeof value === 'string');
    return hasTexts && note.sentences.every(isSentence) ? note : undefined;
  } catch {
    return undefined;
  }
}
