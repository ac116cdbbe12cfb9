import { audioExtensionsOf } from '../../deck/audio/formats';
import { trimSilence } from '../../deck/audio/trim';
import { wavOf } from '../../deck/audio/wav';
import { decode, type Sound, soundOfSamples } from '../clips/sound';
import { bytesOf } from '../files/pickers';
import type { Take } from './take-store';

/** A take, made ready to listen to and to keep. */
export interface TrimmedTake {
  readonly take: Take;
  readonly content: 'speech' | 'silence' | 'unreadable';
  /** The trimmed WAV where there is speech, and otherwise the file as it was recorded. */
  readonly file: File;
  readonly sound: Sound;
  /** When each substep came on, counted from the file's start. */
  readonly substepsMs: readonly number[];
}

const SAMPLE_RATE = 48_000;
const MAX_NAME_CHARACTERS = 30;
/** A slide that was left this soon without a word was only passed through. */
const GLANCE_MS = 1000;
/** A recorder's file of this size holds a header and next to nothing else. */
const EMPTY_BYTES = 4096;

/** Such as `intro-20240131-093005`. The time keeps it apart from files that the page cannot see. */
function stemOf({ mark, beganAtMs }: Take): string {
  const words = mark.name.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu) ?? ['slide'];
  const local = new Date(beganAtMs - new Date(beganAtMs).getTimezoneOffset() * 60_000);
  const time = local.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  return `${[...words.join('-')].slice(0, MAX_NAME_CHARACTERS).join('')}-${time}`;
}

/** Gives nothing for a take that holds neither words nor time. */
export async function trimTake(take: Take): Promise<TrimmedTake | undefined> {
  const recorded = new Blob(take.pieces);
  const decoded = await decode(recorded, SAMPLE_RATE).catch(() => undefined);
  const samples = decoded?.getChannelData(0) ?? new Float32Array();
  const speech = trimSilence(samples, SAMPLE_RATE);
  const sound = soundOfSamples([speech?.samples ?? samples], SAMPLE_RATE);
  const substepsMs = take.substepsMs.map((ms) => ms - (speech?.leadMs ?? 0));
  if (speech) {
    const file = new File([wavOf(speech.samples, SAMPLE_RATE)], `${stemOf(take)}.wav`, { type: 'audio/wav' });
    return { take, content: 'speech', file, sound, substepsMs };
  }
  if (decoded ? sound.lengthMs < GLANCE_MS : recorded.size < EMPTY_BYTES) return undefined;
  const extension = audioExtensionsOf(await bytesOf(recorded.slice(0, 16)))?.[0] ?? 'webm';
  const file = new File([recorded], `${stemOf(take)}.${extension}`);
  return { take, content: decoded ? 'silence' : 'unreadable', file, sound, substepsMs };
}
