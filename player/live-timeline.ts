import { buildTimeline, type Cue, type Timeline, type TimingDeck } from '../deck/timing/timeline';
import { attributesOf } from '../stage/running-stage';
import type { Stage } from '../stage/stage';
import { substepRelease } from '../stage/substep-probe';
import type { TimelineEntry } from './public-types';
import { shared } from './shared-state';

export function substepsOf(step: Element): Element[] {
  return [...step.querySelectorAll('.substep')];
}

/** What the running page says about timing, steps and substeps that scripts made included. */
export function liveTimingDeck(stage: Stage, steps = stage.steps()): TimingDeck {
  const autoplay = new URLSearchParams(location.search).get('impress-autoplay');
  return {
    release: substepRelease(stage),
    root: { ...attributesOf(stage.root), ...(autoplay && { 'data-autoplay': autoplay }) },
    steps: steps.map((step) => ({
      id: step.id,
      pose: stage.pose(step),
      attributes: attributesOf(step),
      substeps: substepsOf(step).map(attributesOf),
    })),
  };
}

/** The timeline of the running page with its `play(ms)` queue, and a cue sheet's durations by id if given. */
export function liveTimeline(stage: Stage): Timeline {
  return buildTimeline(liveTimingDeck(stage), { queueMs: shared.queueMs });
}

export function toEntry({ id, substep, startMs, durationMs }: Cue): TimelineEntry {
  return { id, substep, start: startMs, duration: durationMs };
}
