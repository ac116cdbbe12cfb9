import { join } from 'node:path';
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

/**
 * The range to film so that what earlier slides began to play is heard where it has got to. A spare copy plays them
 * to find out whether they make any sound; if not, the video starts from a fresh page.
 */
export async function withEarlierSound(
  range: CueRange,
  openCopy: () => Promise<DeckCopy>,
): Promise<CueRange> {
  if (range.firstCue === 0) return range;
  const copy = await openCopy();
  try {
    await copy.begin({ ...range, firstCue: 0, endCue: range.firstCue });
    for (const { durationMs } of range.timeline.cues.slice(0, range.firstCue)) {
      await copy.pass(durationMs);
      if (await copy.call('hasSounded')) return { ...range, hasLeadIn: true };
    }
    return range;
  } finally {
    await copy.close();
  }
}

/** What the deck has played from frame 0 to the end of its range. To be called after the last frame. */
export async function collectDeckSound(
  lead: DeckCopy,
  scratchFolder: string,
  onWarning: (sentence: string) => void,
): Promise<SoundSpan[]> {
  const { files, spans, warnings } = await lead.call('sound');
  for (const sentence of warnings) onWarning(sentence);
  const paths = new Map<string, string | undefined>();
  const found: SoundSpan[] = [];
  for (const { file, ...span } of spans) {
    const { name } = files[file]!;
    const url = files[file]!.url.replace(/#.*/s, '');
    if (!paths.has(url)) {
      const path = join(scratchFolder, `deck-sound-${paths.size}`);
      paths.set(url, (await lead.download(url, path)) ? path : undefined);
      if (!paths.get(url)) onWarning(`the sound of ${name} is not recorded: the file could not be read`);
    }
    const path = paths.get(url);
    if (path) found.push({ ...span, path, name });
  }
  return found;
}
