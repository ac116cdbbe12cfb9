import { sum } from '../numbers';
import { impressNumber, readConfig } from '../placement/config';
import type { Attributes } from '../source/attributes';
import { NUMBER_FIELDS, type Pose } from '../placement/pose';
import { MAX_DURATION_MS } from '../time-text';
import type { Release } from '../placement/release';
import { type Leg, route, substepGroups } from './route';

export const DEFAULT_DURATION_MS = 5000;
export const WAIT = 'data-wait';

export interface TimingStep {
  readonly id: string;
  readonly pose: Pose;
  readonly attributes: Attributes;
  /** The attributes of each `.substep` inside it, in document order. */
  readonly substeps: readonly Attributes[];
}

/** All that timing depends on. It can be read from a deck's source or from the running page. */
export interface TimingDeck {
  readonly release: Release;
  readonly root: Attributes;
  readonly steps: readonly TimingStep[];
}

/** Slide durations that beat the deck's own. */
export interface Overrides {
  /** From a cue sheet, by step index, since ids can repeat. Beats the queue. */
  readonly sheetMs?: ReadonlyMap<number, number>;
  /** From `play(ms)`, in the order in which slides play. */
  readonly queueMs?: readonly (number | undefined)[];
}

export type DurationSource = 'sheet' | 'queue' | 'duration' | 'autoplay' | 'root' | 'default';

/** One change on the screen: the move to a slide, or the showing of a substep. Times are whole milliseconds. */
export interface Cue {
  readonly id: string;
  /** The step's place among all the deck's steps. */
  readonly stepIndex: number;
  /** 0 for the slide itself, then 1, 2… */
  readonly substep: number;
  /** The `.substep` elements that this cue adds, by their document order within the step. */
  readonly reveals: readonly number[];
  readonly startMs: number;
  readonly durationMs: number;
  /** What to give `goto`. It is 0 for substeps and for the first slide. */
  readonly transitionMs: number;
  /** From the cue until the camera arrives. It may be longer than the duration. */
  readonly moveMs: number;
  /** Live playback waits here for a key; a video uses the duration. */
  readonly waits: boolean;
  /** What gave the slide its duration. */
  readonly source: DurationSource;
}

/** A slide that plays, with its own cue first and then those of its substeps. */
export interface TimedSlide {
  readonly id: string;
  readonly stepIndex: number;
  readonly startMs: number;
  readonly durationMs: number;
  readonly cues: readonly Cue[];
}

export interface Timeline {
  /** In the order in which they play, each step at most once. */
  readonly slides: readonly TimedSlide[];
  readonly cues: readonly Cue[];
  readonly totalMs: number;
}

interface Allowance {
  readonly source: DurationSource;
  readonly ms: number;
  /** Autoplay's way: `ms` counts from arrival, and again from each substep. */
  readonly each?: boolean;
}

/** The value of `data-duration`, if it is a usable one. */
export function ownDurationMs(attributes: Attributes): number | undefined {
  const ms = impressNumber(attributes['data-duration']?.trim() || undefined, -1);
  return ms >= 0 ? Math.round(Math.min(ms, MAX_DURATION_MS)) : undefined;
}

/** Whether a step or substep has `data-wait`, with any value but `false`. */
export function hasWait(attributes: Attributes): boolean {
  return !/^\s*false\s*$/i.test(attributes[WAIT] ?? 'false');
}

function autoplayMs(attributes: Attributes): number {
  return Math.min(impressNumber(attributes['data-autoplay'], NaN) * 1000, MAX_DURATION_MS);
}

function allowanceOf(attributes: Attributes, source?: DurationSource): Allowance | undefined {
  const ms = ownDurationMs(attributes);
  if (ms !== undefined) return { source: source ?? 'duration', ms };
  const eachMs = autoplayMs(attributes);
  return eachMs > 0 ? { source: source ?? 'autoplay', ms: Math.round(eachMs), each: true } : undefined;
}

/** impress.js zooms and travels half a transition apart when it has to do both. */
function moveMs(from: Pose, to: Pose, transitionMs: number): number {
  const travels = NUMBER_FIELDS.some((field) => field !== 'scale' && from[field] !== to[field]);
  return Math.round(transitionMs * (travels && from.scale !== to.scale ? 1.5 : 1));
}

/** Whole numbers in the proportions of `weights` that add up to exactly `totalMs`. */
export function apportion(totalMs: number, weights: readonly number[]): number[] {
  const whole = sum(weights);
  let weighed = 0;
  let givenMs = 0;
  return weights.map((weight) => {
    weighed += whole ? weight / whole : 1 / weights.length;
    const shareMs = Math.round(totalMs * weighed) - givenMs;
    givenMs += shareMs;
    return shareMs;
  });
}

/** Divides a slide's time among its cues, of which some have a time of their own. */
function divide(allowance: Allowance, ownMs: (number | undefined)[], arrivalMs: number): number[] {
  const { ms, each, source } = allowance;
  if (each) return ownMs.map((own, substep) => own ?? ms + (substep ? 0 : arrivalMs));
  const leftMs = ms - sum(ownMs.map((own) => own ?? 0));
  const isGeneral = source === 'root' || source === 'default';
  if (isGeneral ? leftMs > 0 : leftMs >= 0) {
    const sharers = ownMs.map((own) => Number(own === undefined));
    return apportion(leftMs, sharers).map((shareMs, substep) => ownMs[substep] ?? shareMs);
  }
  // The substeps ask for more than there is: a deck-wide default gives way, a slide's own duration does not.
  const askedMs = ownMs.map((own) => own ?? Math.round(ms / ownMs.length));
  return isGeneral ? askedMs : apportion(ms, askedMs);
}

/** The cues that live playback, the timeline panel and the video all follow. */
export function buildTimeline(deck: TimingDeck, overrides: Overrides = {}): Timeline {
  const general = allowanceOf(deck.root, 'root') ?? { source: 'default', ms: DEFAULT_DURATION_MS };
  const legs = route(deck, readConfig(deck.root, deck.release).transitionMs);
  let totalMs = 0;

  const toSlide = ({ stepIndex, transitionMs }: Leg, place: number): TimedSlide => {
    const { id, pose, attributes, substeps } = deck.steps[stepIndex]!;
    const from = deck.steps[legs[place - 1]?.stepIndex ?? stepIndex]!;
    const arrivalMs = moveMs(from.pose, pose, transitionMs);
    const sheetMs = overrides.sheetMs?.get(stepIndex);
    const givenMs = sheetMs ?? overrides.queueMs?.[place];
    const own: Allowance | undefined =
      givenMs === undefined
        ? allowanceOf(attributes)
        : { source: sheetMs === undefined ? 'queue' : 'sheet', ms: Math.round(givenMs) };
    const allowance = own ?? general;
    const groups = [[], ...substepGroups(substeps, deck.release)];
    const ownMs = groups.map((group) =>
      group.map((index) => ownDurationMs(substeps[index]!)).find((ms) => ms !== undefined),
    );
    const startMs = totalMs;
    const cues = divide(allowance, ownMs, arrivalMs).map((durationMs, substep): Cue => {
      totalMs += durationMs;
      const elements = substep ? groups[substep]!.map((index) => substeps[index]!) : [attributes];
      return {
        id,
        stepIndex,
        substep,
        reveals: groups[substep]!,
        startMs: totalMs - durationMs,
        durationMs,
        transitionMs: substep ? 0 : transitionMs,
        moveMs: substep ? 0 : arrivalMs,
        waits:
          elements.some(hasWait) || (!own && autoplayMs(attributes) <= 0 && ownMs[substep] === undefined),
        source: allowance.source,
      };
    });
    return { id, stepIndex, startMs, durationMs: totalMs - startMs, cues };
  };

  const slides = legs.map(toSlide);
  return { slides, cues: slides.flatMap((slide) => slide.cues), totalMs };
}

/** The attributes of the step that a cue moves to, or of the substeps that it shows. */
export function attributesOfCue(deck: TimingDeck, { stepIndex, substep, reveals }: Cue): Attributes[] {
  const { attributes, substeps } = deck.steps[stepIndex]!;
  return substep ? reveals.map((index) => substeps[index]!) : [attributes];
}

/** The index of the cue that is on the screen at a time: the last one that has started. */
export function cueIndexAt({ cues }: Timeline, timeMs: number): number {
  return Math.max(
    0,
    cues.findLastIndex((cue) => cue.startMs <= timeMs),
  );
}
