import { fitStretches, type Stretch } from './attach-clips';
import { clipOfCue } from './narration';
import type { TimingEdits } from './retime';
import { speakingMs } from './script';
import type { TimedSlide, Timeline, TimingDeck } from './timeline';

const ROUNDING_MS = 100;

/** Whether any cue of a slide has a clip. */
export const hasClip = (deck: TimingDeck, { cues }: TimedSlide): boolean =>
  cues.some((cue) => clipOfCue(deck, cue));

/**
 * What makes slides last as long as their words take at a pace. `scripts` has what is said on each cue, by step
 * index, as `scriptOf` gives it. Substeps on which nothing new is said share the time of the words before them.
 */
export function fitWords(
  deck: TimingDeck,
  timeline: Timeline,
  scripts: ReadonlyMap<number, readonly string[]>,
  wordsPerMinute: number,
): TimingEdits {
  const stretches: Stretch[] = [];
  timeline.cues.forEach(({ stepIndex, substep }, cueIndex) => {
    const ms = speakingMs(scripts.get(stepIndex)?.[substep] ?? '', wordsPerMinute);
    const last = stretches.at(-1);
    if (ms)
      stretches.push({ cueIndex, endCueIndex: cueIndex + 1, ms: Math.ceil(ms / ROUNDING_MS) * ROUNDING_MS });
    else if (substep && last?.endCueIndex === cueIndex)
      stretches.splice(-1, 1, { ...last, endCueIndex: cueIndex + 1 });
  });
  return fitStretches(deck, timeline, stretches);
}
