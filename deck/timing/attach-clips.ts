import { sum } from '../numbers';
import type { AttributeEdits } from '../source/attributes';
import { NARRATION, narrationClips } from './narration';
import { retimeSlide, type StepTiming, type TimingEdits, withTiming } from './retime';
import { apportion, type Timeline, type TimingDeck } from './timeline';
import { MAX_DURATION_MS } from '../time-text';

/** The breath between the end of a clip and whatever comes next. */
export const PAUSE_AFTER_CLIP_MS = 500;

/** However short its clip, a cue is seen for this long once the camera has arrived. */
export const LEAST_HOLD_MS = 300;

export interface NewClip {
  /** The value for `data-narration`; see `clipAddress`. */
  readonly src: string;
  readonly lengthMs: number;
}

/** Some cues of one slide, by their index in the timeline, and how long they are to last together. */
export interface Stretch {
  readonly cueIndex: number;
  readonly endCueIndex: number;
  readonly ms: number;
}

/** The value of `data-narration` for a file at this path from the deck's folder, written with `/`. */
export function clipAddress(path: string): string {
  return path.replace(/[%#?:\\\s"'<>]/g, (character) =>
    character === "'" ? '%27' : encodeURIComponent(character),
  );
}

/** Both sets of edits; where they set the same attribute, the later wins. */
export function mergeTiming(earlier: TimingEdits, later: TimingEdits): TimingEdits {
  const merged = new Map(earlier);
  for (const [stepIndex, { step, substeps }] of later) {
    const before = merged.get(stepIndex);
    const inner = new Map(before?.substeps);
    for (const [index, edits] of substeps ?? []) inner.set(index, { ...inner.get(index), ...edits });
    merged.set(stepIndex, { step: { ...before?.step, ...step }, substeps: inner });
  }
  return merged;
}

/** What sets or removes an attribute for these cues, by their index in the timeline. */
export function cueAttributeEdits(
  { cues }: Timeline,
  name: string,
  values: ReadonlyMap<number, string | null>,
): TimingEdits {
  const edits = new Map<number, { step: AttributeEdits; substeps: Map<number, AttributeEdits> }>();
  for (const [cueIndex, value] of values) {
    const { stepIndex, substep, reveals } = cues[cueIndex]!;
    const timing = edits.get(stepIndex) ?? { step: {}, substeps: new Map() };
    if (!substep) timing.step = { [name]: value };
    // Of substeps that show together, the first holds the value.
    reveals.forEach((index, place) => timing.substeps.set(index, { [name]: place ? null : value }));
    edits.set(stepIndex, timing);
  }
  return edits;
}

/** Shares in the proportions of `weights` that add up to `totalMs`, or to more where `leastMs` needs it. */
function shares(totalMs: number, weights: readonly number[], leastMs: readonly number[]): number[] {
  const even = apportion(totalMs, weights);
  if (even.every((ms, index) => ms >= leastMs[index]!)) return even;
  const spare = apportion(
    Math.max(0, totalMs - sum(leastMs)),
    even.map((ms, index) => Math.max(0, ms - leastMs[index]!)),
  );
  return leastMs.map((ms, index) => ms + spare[index]!);
}

/**
 * What makes each of these stretches of cues last `ms`. Its cues keep their proportions, and none ends before
 * its camera has arrived. The slide's other cues keep their durations.
 */
export function fitStretches(
  deck: TimingDeck,
  timeline: Timeline,
  stretches: readonly Stretch[],
): TimingEdits {
  const durationsMs = timeline.cues.map((cue) => cue.durationMs);
  const touched = new Set<number>();
  for (const { cueIndex, endCueIndex, ms } of stretches) {
    const cues = timeline.cues.slice(cueIndex, endCueIndex);
    // Cues that differ only by rounding stay even, so that their substeps need no attribute.
    const isEven = cues.every((cue) => Math.abs(cue.durationMs - cues[0]!.durationMs) <= 1);
    const fitted = shares(
      Math.min(Math.ceil(ms), MAX_DURATION_MS),
      cues.map((cue) => (isEven ? 1 : cue.durationMs)),
      cues.map((cue) => cue.moveMs + LEAST_HOLD_MS),
    );
    durationsMs.splice(cueIndex, fitted.length, ...fitted);
    touched.add(cues[0]!.stepIndex);
  }
  const edits = new Map<number, StepTiming>();
  let first = 0;
  for (const slide of timeline.slides) {
    const wantedMs = durationsMs.slice(first, (first += slide.cues.length));
    if (touched.has(slide.stepIndex)) edits.set(slide.stepIndex, retimeSlide(deck, slide, wantedMs));
  }
  return edits;
}

/**
 * What gives these cues, by their index in the timeline, these clips, and durations that fit each clip and a
 * pause. `null` takes a clip away and leaves the time. Write the result with `applyTiming`.
 */
export function attachClips(
  deck: TimingDeck,
  timeline: Timeline,
  clips: ReadonlyMap<number, NewClip | null>,
  pauseMs = PAUSE_AFTER_CLIP_MS,
): TimingEdits {
  const sources = new Map([...clips].map(([cueIndex, clip]) => [cueIndex, clip?.src ?? null]));
  const named = cueAttributeEdits(timeline, NARRATION, sources);
  const stretches = narrationClips(withTiming(deck, named), timeline).flatMap((placed) => {
    const clip = !placed.isRoot && clips.get(placed.cueIndex);
    return clip ? [{ ...placed, ms: clip.lengthMs + pauseMs }] : [];
  });
  return mergeTiming(named, fitStretches(deck, timeline, stretches));
}

/** What lengthens the last cue so that the talk lasts as long as the root's clip. Nothing, if it does already. */
export function fitTalk(deck: TimingDeck, timeline: Timeline, lengthMs: number): TimingEdits {
  const cueIndex = timeline.cues.length - 1;
  const last = timeline.cues[cueIndex];
  if (!last || lengthMs <= timeline.totalMs) return new Map();
  return fitStretches(deck, timeline, [{ cueIndex, endCueIndex: cueIndex + 1, ms: lengthMs - last.startMs }]);
}
