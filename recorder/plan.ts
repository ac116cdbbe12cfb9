import { InputError } from '../deck/input-error';
import { timelineWithSheet } from '../deck/timing/retime';
import type { TimedSlide, Timeline, TimingDeck } from '../deck/timing/timeline';
import { clockText } from '../deck/time-text';
import type { DeckFacts, CueRange } from './protocol';
import { type Chapter, fpsOf, frameCount, type FrameRate, MAX_LENGTH_MS } from './settings';

export interface PlanOptions {
  rate: FrameRate;
  /** The first and the last slide to film: an id, or a number from 1. */
  from?: string;
  to?: string;
  /** A cue sheet's durations by step index. */
  sheetMs?: ReadonlyMap<number, number>;
}

export interface SlideFrames {
  id: string;
  /** The first frame of the move into it, the first at rest, and the first of the next slide. */
  start: number;
  rest: number;
  end: number;
}

/** What is going to be filmed. */
export interface Plan {
  range: CueRange;
  slides: readonly TimedSlide[];
  chapters: Chapter[];
  /** Where on the whole talk's timeline the video begins. */
  startMs: number;
  lengthMs: number;
  frames: number;
  /** One for each of `slides`. */
  slideFrames: SlideFrames[];
}

function placeOf(flag: string, name: string, timing: TimingDeck, { slides }: Timeline): number {
  const named = timing.steps.findIndex(({ id }) => id === name);
  const stepIndex = named >= 0 ? named : Number(/^(?:step-)?(\d+)$/.exec(name)?.[1]) - 1;
  if (!timing.steps[stepIndex]) throw new InputError(`${flag} ${name}: the deck has no such slide`);
  const place = slides.findIndex((slide) => slide.stepIndex === stepIndex);
  if (place < 0) throw new InputError(`${flag} ${name}: the talk skips that slide or ends before it`);
  return place;
}

/** The slides of the talk from `from` to `to`. Throws an `InputError` for a range that does not exist. */
export function slidesInRange(
  timing: TimingDeck,
  timeline: Timeline,
  { from, to }: Pick<PlanOptions, 'from' | 'to'>,
): TimedSlide[] {
  const first = from === undefined ? 0 : placeOf('--from', from, timing, timeline);
  const last = to === undefined ? timeline.slides.length - 1 : placeOf('--to', to, timing, timeline);
  if (from !== undefined && last < first) throw new InputError(`--to ${to} comes before --from ${from}`);
  return timeline.slides.slice(first, last + 1);
}

/** Throws an `InputError` for a range that does not exist, and for a length of nothing or of more than 4 hours. */
export function planVideo(facts: DeckFacts, { rate, from, to, sheetMs }: PlanOptions): Plan {
  const queueMs = facts.queueMs.map((ms) => ms ?? undefined);
  const timeline = timelineWithSheet(facts.timing, { sheetMs, queueMs });
  const slides = slidesInRange(facts.timing, timeline, { from, to });
  const cues = slides.flatMap((slide) => slide.cues);
  const startMs = slides[0]?.startMs ?? 0;
  const lengthMs = slides.reduce((totalMs, slide) => totalMs + slide.durationMs, 0);
  if (lengthMs === 0) throw new InputError('there is nothing to film: the slides last 0 seconds');
  if (lengthMs > MAX_LENGTH_MS)
    throw new InputError(`the video would last ${clockText(lengthMs)}, and the limit is 4 hours`);

  const firstCue = timeline.cues.indexOf(cues[0]!);
  const frames = frameCount(lengthMs, rate);
  const frameAt = (timeMs: number): number =>
    Math.min(frames, Math.ceil(((timeMs - startMs) * fpsOf(rate)) / 1000 - 1e-6));
  return {
    range: { timeline, firstCue, endCue: firstCue + cues.length, rate },
    slides,
    chapters: slides
      .filter(({ durationMs }) => durationMs > 0)
      .map((slide) => ({
        title: facts.titles[slide.stepIndex]!,
        startMs: slide.startMs - startMs,
        endMs: slide.startMs - startMs + slide.durationMs,
      })),
    startMs,
    lengthMs,
    frames,
    slideFrames: slides.map(({ stepIndex, startMs, durationMs, cues }, place) => ({
      id: facts.timing.steps[stepIndex]!.id,
      start: frameAt(startMs),
      rest: frameAt(startMs + (place === 0 ? 0 : Math.min(durationMs, cues[0]!.moveMs))),
      end: frameAt(startMs + durationMs),
    })),
  };
}

/** How many frames from `frame` on are within a move. */
export function movingFramesFrom({ slideFrames }: Plan, frame: number): number {
  return slideFrames.reduce(
    (count, { start, rest }) => count + Math.max(0, rest - Math.max(start, frame)),
    0,
  );
}

/** The place in the video of the slide that a frame shows. */
export function slideAt({ slideFrames }: Plan, frame: number): number {
  return slideFrames.findLastIndex(({ start }) => start <= frame);
}
