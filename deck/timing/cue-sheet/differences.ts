import { NUMBER_FIELDS, type NumberField } from '../../placement/pose';
import { secondsText } from '../../time-text';
import type { Timeline, TimingDeck } from '../timeline';
import type { SheetValues } from './read';
import { shownValue, stepTimes } from './write';

/** One value that a sheet would change, as text to show. */
export interface Difference {
  readonly stepIndex: number;
  /** The sheet's column. */
  readonly name: string;
  /** Empty for an attribute that is absent. */
  readonly now: string;
  readonly wanted: string;
}

/** The parts of a sheet that can be applied without the others. */
export type SheetPart = 'times' | 'positions' | 'attributes';

/** What each part of a sheet would change, in the order of the steps. */
export function differencesOf(
  { durationsMs, poses, edits }: SheetValues,
  deck: TimingDeck,
  timeline: Timeline,
): Record<SheetPart, Difference[]> {
  const differences: Record<SheetPart, Difference[]> = { times: [], positions: [], attributes: [] };
  stepTimes(deck, timeline).forEach(({ durationMs }, stepIndex) => {
    const { pose, attributes } = deck.steps[stepIndex]!;
    const add = (part: SheetPart, name: string, now: string, wanted: string): void => {
      if (now !== wanted) differences[part].push({ stepIndex, name, now, wanted });
    };
    const seconds = (ms: number): string => `${secondsText(ms)} s`;
    add('times', 'duration', seconds(durationMs), seconds(durationsMs.get(stepIndex) ?? durationMs));
    const moved = poses.get(stepIndex) ?? pose;
    const shown = (field: NumberField, value: number): string => String(shownValue(field, value));
    for (const field of NUMBER_FIELDS)
      add('positions', field, shown(field, pose[field]), shown(field, moved[field]));
    // A switch such as `data-wait` is on when it is there with no value.
    const text = (value?: string | null): string => (value === '' ? 'yes' : (value ?? ''));
    for (const [name, value] of Object.entries(edits.get(stepIndex) ?? {}))
      add('attributes', name, text(attributes[name]), text(value));
  });
  return differences;
}

/** A sheet without the parts that are not wanted. */
export function onlyParts(values: SheetValues, parts: ReadonlySet<SheetPart>): SheetValues {
  return {
    ...values,
    durationsMs: parts.has('times') ? values.durationsMs : new Map(),
    poses: parts.has('positions') ? values.poses : new Map(),
    edits: parts.has('attributes') ? values.edits : new Map(),
  };
}
