import { sum } from '../numbers';
import { type AttributeEdits, hasClass, withEdits } from '../source/attributes';
import {
  apportion,
  attributesOfCue,
  buildTimeline,
  hasWait,
  type Overrides,
  ownDurationMs,
  type TimedSlide,
  type Timeline,
  type TimingDeck,
} from './timeline';

const DURATION = 'data-duration';

/** Attribute changes for one step, and for its substeps by their document order. */
export interface StepTiming {
  readonly step: AttributeEdits;
  readonly substeps?: ReadonlyMap<number, AttributeEdits>;
}

/** Changes by step index. */
export type TimingEdits = ReadonlyMap<number, StepTiming>;

export function withTiming(deck: TimingDeck, edits: TimingEdits): TimingDeck {
  const steps = deck.steps.map((step, index) => {
    const edit = edits.get(index);
    if (!edit) return step;
    const substeps = step.substeps.map((substep, place) =>
      withEdits(substep, edit.substeps?.get(place) ?? {}),
    );
    return { ...step, attributes: withEdits(step.attributes, edit.step), substeps };
  });
  return { ...deck, steps };
}

export const cueDurationsMs = (slide: TimedSlide): number[] => slide.cues.map((cue) => cue.durationMs);

const same = (first: readonly number[], second: readonly number[]): boolean =>
  first.every((value, index) => value === second[index]);

/** What gives each cue of a slide exactly these durations. Substeps get times of their own only if they need them. */
export function retimeSlide(deck: TimingDeck, slide: TimedSlide, durationsMs: readonly number[]): StepTiming {
  const totalMs = sum(durationsMs);
  const { substeps: attributes } = deck.steps[slide.stepIndex]!;
  const isEven = same(
    durationsMs,
    apportion(
      totalMs,
      durationsMs.map(() => 1),
    ),
  );
  const substeps = new Map<number, AttributeEdits>();
  for (const { reveals, substep } of slide.cues.slice(1)) {
    const timed = reveals.find((index) => ownDurationMs(attributes[index]!) !== undefined);
    const isRight = timed !== undefined && ownDurationMs(attributes[timed]!) === durationsMs[substep];
    const isShared =
      timed === undefined && isEven && attributes.every((each) => ownDurationMs(each) === undefined);
    if (!isRight && !isShared)
      substeps.set(timed ?? reveals[0]!, { [DURATION]: String(durationsMs[substep]) });
  }
  return { step: { [DURATION]: String(totalMs) }, substeps };
}

/** What gives a whole slide a duration. Where substeps have times of their own, its cues keep their proportions. */
export function resizeSlide(deck: TimingDeck, slide: TimedSlide, ms: number): StepTiming {
  return deck.steps[slide.stepIndex]!.substeps.some((substep) => ownDurationMs(substep) !== undefined)
    ? retimeSlide(deck, slide, apportion(ms, cueDurationsMs(slide)))
    : { step: { [DURATION]: String(ms) } };
}

/** `resizeSlide` for each of these steps, by index, that has another duration now. They need not play. */
export function resizeSlides(
  deck: TimingDeck,
  timeline: Timeline,
  durationsMs: ReadonlyMap<number, number>,
): TimingEdits {
  const playing = new Map(timeline.slides.map((slide) => [slide.stepIndex, slide]));
  const edits = new Map<number, StepTiming>();
  for (const [stepIndex, ms] of durationsMs) {
    const slide = playing.get(stepIndex) ?? slideAlone(deck, stepIndex);
    if (ms !== slide.durationMs) edits.set(stepIndex, resizeSlide(deck, slide, ms));
  }
  return edits;
}

/** A step that does not play, timed as if it were the only one. */
function slideAlone(deck: TimingDeck, stepIndex: number): TimedSlide {
  return { ...buildTimeline({ ...deck, steps: [deck.steps[stepIndex]!] }).slides[0]!, stepIndex };
}

/** The timeline that the deck would have with a cue sheet's durations applied. They beat the `play(ms)` queue. */
export function timelineWithSheet(deck: TimingDeck, { sheetMs = new Map(), queueMs }: Overrides): Timeline {
  const edits = resizeSlides(deck, buildTimeline(deck, { queueMs }), sheetMs);
  return buildTimeline(withTiming(deck, edits), { sheetMs, queueMs });
}

/** What gives these cues, by their index in the timeline, these durations and leaves the other cues theirs. */
export function retimeCues(
  deck: TimingDeck,
  timeline: Timeline,
  durationsMs: ReadonlyMap<number, number>,
): TimingEdits {
  const edits = new Map<number, StepTiming>();
  let cueIndex = 0;
  for (const slide of timeline.slides) {
    const wantedMs = slide.cues.map((cue) => durationsMs.get(cueIndex++) ?? cue.durationMs);
    if (!same(wantedMs, cueDurationsMs(slide)))
      edits.set(slide.stepIndex, retimeSlide(deck, slide, wantedMs));
  }
  return edits;
}

/**
 * Durations by cue index from the moments at which cues came on; the last moment is the end. Cues that were
 * passed over on the way to a later one get no time.
 */
export function durationsFromMarks(
  marks: readonly { cueIndex: number; atMs: number }[],
): Map<number, number> {
  const durationsMs = new Map<number, number>();
  marks.slice(0, -1).forEach(({ cueIndex, atMs }, place) => {
    const next = marks[place + 1]!;
    // Each moment is rounded, and not each difference, so that rounding does not add up.
    durationsMs.set(cueIndex, Math.round(next.atMs) - Math.round(atMs));
    for (let passed = cueIndex + 1; passed < next.cueIndex; passed++) durationsMs.set(passed, 0);
  });
  return durationsMs;
}

export interface SelfPlaying {
  readonly edits: TimingEdits;
  /** Slides that impress.js cannot time exactly: their substeps are uneven, or they are shorter than their move. */
  readonly inexact: readonly string[];
}

/** The `data-autoplay` with which plain impress.js 1.0 and later changes slide at the timeline's times, and stops. */
export function selfPlaying(deck: TimingDeck, timeline: Timeline): SelfPlaying {
  const edits = new Map<number, StepTiming>();
  const inexact: string[] = [];
  let lateMs = 0;
  if (timeline.slides[0]?.stepIndex) {
    // impress.js opens on the first step even when that is skipped.
    edits.set(0, { step: { 'data-autoplay': '0.001' } });
    inexact.push(deck.steps[0]!.id);
  }
  for (const slide of timeline.slides) {
    const { cues, stepIndex } = slide;
    const { moveMs } = cues[0]!;
    const { attributes } = deck.steps[stepIndex]!;
    if (cues.some((cue) => cue.waits)) {
      lateMs = 0;
      if (!cues.some((cue) => attributesOfCue(deck, cue).some(hasWait))) continue;
      // impress.js can wait at all of a slide's cues or at none. The duration keeps the others from waiting here.
      const pinned = retimeSlide(deck, slide, cueDurationsMs(slide));
      edits.set(stepIndex, { ...pinned, step: { ...pinned.step, 'data-autoplay': '0' } });
      if (!cues.every((cue) => cue.waits)) inexact.push(slide.id);
      continue;
    }
    const isLast = slide === timeline.slides.at(-1);
    // impress.js has one time for a slide and all its substeps, and cannot leave before it has arrived.
    const eachMs = Math.max(1, Math.round((slide.durationMs - lateMs - moveMs) / cues.length));
    lateMs += moveMs + eachMs * cues.length - slide.durationMs;
    const isEven = cues.slice(1).every((cue) => Math.abs(cue.durationMs - eachMs) <= cues.length);
    if (!isEven || (!isLast && lateMs > cues.length)) inexact.push(slide.id);
    const step: Record<string, string> = {
      'data-autoplay': String(isLast && cues.length === 1 ? 0 : eachMs / 1000),
    };
    if (isLast && cues.length > 1 && !hasClass({ attributes }, 'stop'))
      step.class = `${attributes.class} stop`;
    edits.set(stepIndex, { step });
  }
  // The timeline reads `data-autoplay` too. Where that would change it, the times are pinned.
  buildTimeline(withTiming(deck, edits)).slides.forEach((changed, place) => {
    const slide = timeline.slides[place]!;
    const edit = edits.get(slide.stepIndex);
    if (!edit || (same(cueDurationsMs(changed), cueDurationsMs(slide)) && !changed.cues[0]!.waits)) return;
    const pinned = retimeSlide(deck, slide, cueDurationsMs(slide));
    edits.set(slide.stepIndex, { ...pinned, step: { ...pinned.step, ...edit.step } });
  });
  return { edits, inexact };
}

/** The `play(ms)` calls that give a deck this timeline's slide durations. */
export function playScript({ slides }: Timeline): string {
  // An id must not end the comment's line, or the script element that this is pasted into.
  const comment = (id: string): string => id.replace(/[\s<]/g, ' ');
  const calls = slides.map(({ id, durationMs }) => `ImpressJS.play(${durationMs}); // ${comment(id)}\n`);
  return `${calls.join('')}ImpressJS.play();\n`;
}
