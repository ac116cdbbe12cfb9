import { sum } from '../numbers';
import { cueAttributeEdits, LEAST_HOLD_MS, mergeTiming, PAUSE_AFTER_CLIP_MS } from './attach-clips';
import { NARRATION } from './narration';
import { retimeSlide, type StepTiming, type TimingEdits } from './retime';
import { type TimedSlide, type Timeline, type TimingDeck } from './timeline';

/** One slide as it was spoken. */
export interface SpokenSlide {
  /** Its clip's `data-narration`. A slide on which nothing was said has only times. */
  readonly src?: string;
  readonly lengthMs: number;
  /** When each substep came on, counted from the clip's start. */
  readonly substepsMs: readonly number[];
}

const LEAST_CUE_MS = 100;

function durationsOf({ cues }: TimedSlide, { src, lengthMs, substepsMs }: SpokenSlide): number[] {
  const durationsMs: number[] = [];
  for (const atMs of substepsMs.slice(0, cues.length - 1))
    durationsMs.push(Math.max(LEAST_CUE_MS, Math.round(atMs) - sum(durationsMs)));
  const endMs = Math.max(lengthMs + (src ? PAUSE_AFTER_CLIP_MS : 0), cues[0]!.moveMs + LEAST_HOLD_MS);
  durationsMs.push(Math.max(PAUSE_AFTER_CLIP_MS, Math.ceil(endMs) - sum(durationsMs)));
  // Substeps that the take did not come to keep their times.
  return cues.map((cue, index) => durationsMs[index] ?? cue.durationMs);
}

/** What gives slides, by step index, their takes: one clip in place of all that they had, and the spoken times. */
export function fitTakes(
  deck: TimingDeck,
  timeline: Timeline,
  takes: ReadonlyMap<number, SpokenSlide>,
): TimingEdits {
  const sources = new Map<number, string | null>();
  timeline.cues.forEach(({ stepIndex, substep }, cueIndex) => {
    const src = takes.get(stepIndex)?.src;
    if (src) sources.set(cueIndex, substep ? null : src);
  });
  const times = new Map<number, StepTiming>();
  for (const slide of timeline.slides) {
    const take = takes.get(slide.stepIndex);
    if (take) times.set(slide.stepIndex, retimeSlide(deck, slide, durationsOf(slide, take)));
  }
  return mergeTiming(cueAttributeEdits(timeline, NARRATION, sources), times);
}
