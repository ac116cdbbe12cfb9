import type { CueRange } from '../protocol';
import type { DeckCopy } from './deck-copy';

/** A stretch of the video in which one `<audio>` or `<video>` plays on, and nothing about it changes. */
export interface SoundSpan {
  /** A local file with the media's bytes. It need not have a sound track. */
  path: string;
  /** What to call it in a message. */
  name: string;
  /** In the video's time. */
  startMs: number;
  endMs: number;
  /** In the media's time, at `startMs`. */
  offsetMs: number;
  rate: number;
  preservesPitch: boolean;
  /** Above 0, and at most 1. */
  volume: number;
}

/** The range to film so that what earlier slides began to play is heard where it has got to. */
export async function withEarlierSound(
  range: CueRange,
  _openCopy: () => Promise<DeckCopy>,
): Promise<CueRange> {
  return range;
}

/** What the deck has played from frame 0 to the end of its range. To be called after the last frame. */
export async function collectDeckSound(
  _lead: DeckCopy,
  _scratchFolder: string,
  _onWarning: (sentence: string) => void,
): Promise<SoundSpan[]> {
  return [];
}
