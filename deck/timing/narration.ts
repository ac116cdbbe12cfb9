import type { Attributes } from '../source/attributes';
import { attributesOfCue, type Cue, type Timeline, type TimingDeck } from './timeline';

export const NARRATION = 'data-narration';

/** A clip that outlasts its time fades out over this long, and is silent at its `endMs`. */
export const FADE_OUT_MS = 150;

/** An overrun of less than this cuts nothing that can be heard: encoders pad a file's end. */
const OVERRUN_TOLERANCE_MS = 60;

/** A `data-narration` on the timeline. */
export interface NarrationClip {
  /** The attribute's value: an address relative to the deck, as in `src`. */
  readonly src: string;
  /** Whether it is the root's, for the whole talk. It sounds together with any others. */
  readonly isRoot: boolean;
  /** The cue with which it starts, by its index in the timeline. */
  readonly cueIndex: number;
  /** The first cue with which it may no longer sound. */
  readonly endCueIndex: number;
  readonly startMs: number;
  readonly endMs: number;
}

const srcOf = (attributes: Attributes): string | undefined => attributes[NARRATION]?.trim() || undefined;

/** The clip that starts with a cue. Of substeps that show together, the first that has one gives it. */
export function clipOfCue(deck: TimingDeck, cue: Cue): string | undefined {
  return attributesOfCue(deck, cue).map(srcOf).find(Boolean);
}

/**
 * The clips of a timeline in the order in which they start, the root's first. That of a step or substep goes on
 * through later substeps that have none, so it may sound until the next clip of its slide or the slide's end.
 */
export function narrationClips(deck: TimingDeck, { cues, totalMs }: Timeline): NarrationClip[] {
  const sources = cues.map((cue) => clipOfCue(deck, cue));
  const clips: NarrationClip[] = [];
  const add = (src: string, isRoot: boolean, cueIndex: number, endCueIndex: number): number =>
    clips.push({
      src,
      isRoot,
      cueIndex,
      endCueIndex,
      startMs: cues[cueIndex]?.startMs ?? 0,
      endMs: cues[endCueIndex]?.startMs ?? totalMs,
    });
  const whole = srcOf(deck.root);
  if (whole) add(whole, true, 0, cues.length);
  sources.forEach((src, cueIndex) => {
    let end = cueIndex + 1;
    while (src && cues[end]?.substep && !sources[end]) end++;
    if (src) add(src, false, cueIndex, end);
  });
  return clips;
}

/** By how much a clip of this length outlasts its time; 0 when it fits. */
export function overrunMs({ startMs, endMs }: NarrationClip, lengthMs: number): number {
  const overMs = Math.round(lengthMs - (endMs - startMs));
  return overMs > OVERRUN_TOLERANCE_MS ? overMs : 0;
}
