import { cueAttributeEdits, mergeTiming } from './attach-clips';
import { cueDurationsMs, retimeSlide, type TimingEdits, withTiming } from './retime';
import { buildTimeline, type Timeline, type TimingDeck, WAIT } from './timeline';

/** What makes live playback wait at these cues, by their index in the timeline, or no longer, and changes no other. */
export function waitEdits(
  deck: TimingDeck,
  timeline: Timeline,
  cueIndexes: readonly number[],
  waits: boolean,
): TimingEdits {
  const values = new Map(cueIndexes.map((index) => [index, waits ? '' : null]));
  const stillWaiting = buildTimeline(withTiming(deck, cueAttributeEdits(timeline, WAIT, values))).cues;
  // `data-autoplay="0"` has a whole slide wait. A duration ends that, so its other cues get waits of their own.
  const held = new Set(
    cueIndexes
      .filter((index) => !waits && timeline.cues[index]!.waits && stillWaiting[index]!.waits)
      .map((index) => timeline.cues[index]!.stepIndex),
  );
  timeline.cues.forEach((cue, index) => {
    if (held.has(cue.stepIndex) && cue.waits && !values.has(index)) values.set(index, '');
  });
  const pinned = timeline.slides
    .filter((slide) => held.has(slide.stepIndex))
    .map((slide) => [slide.stepIndex, retimeSlide(deck, slide, cueDurationsMs(slide))] as const);
  return mergeTiming(cueAttributeEdits(timeline, WAIT, values), new Map(pinned));
}
