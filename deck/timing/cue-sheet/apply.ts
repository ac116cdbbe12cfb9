import { counted } from '../../counted';
import { checkAttribute } from '../../fields/assign';
import { fieldNamed } from '../../fields/fields';
import { type Deck, setAttributes, setPoses, stepTitle } from '../../model/deck';
import { buildTimeline, type TimingDeck } from '../timeline';
import { timingOf } from '../source-timeline';
import type { SheetValues } from './read';
import { type SheetFormat, stepTimes, writeSheet } from './write';

/** A deck's cue sheet, by its source. */
export function sheetOf(deck: Deck, format?: SheetFormat): string {
  const titles = deck.steps.map((step) => stepTitle(deck, step));
  return writeSheet(timingOf(deck), titles, format);
}

export interface AppliedSheet {
  readonly deck: Deck;
  /** The indexes of the steps whose durations it changed. */
  readonly retimed: readonly number[];
  /** One line that says what changed. */
  readonly summary: string;
}

/**
 * Writes what `readSheet` gave into a deck. A value that the deck has already, however it came by it, is not
 * written. The editor passes the running page's `timing` and `play(ms)` queue.
 */
export function applySheet(
  deck: Deck,
  { poses, durationsMs, edits: stated }: SheetValues,
  timing: TimingDeck = timingOf(deck),
  queueMs?: readonly (number | undefined)[],
): AppliedSheet {
  const keyAt = (index: number): number => deck.steps[index]!.key;
  for (const [name, value] of [...stated.values()].flatMap((each) => Object.entries(each)))
    checkAttribute(deck, fieldNamed(name)!.field, value);
  const edited = setAttributes(deck, new Map([...stated].map(([index, each]) => [keyAt(index), each])));
  const editedCount = edited.steps.filter((step, index) => step !== deck.steps[index]).length;
  const moved = setPoses(edited, new Map([...poses].map(([index, pose]) => [keyAt(index), pose])));
  // Autoplay counts from arrival, so moving a slide can change how long it lasts.
  const steps = timing.steps.map((step, index) => ({ ...step, pose: poses.get(index) ?? step.pose }));
  const times = stepTimes({ ...timing, steps }, buildTimeline({ ...timing, steps }, { queueMs }));
  const changes = [...durationsMs].filter(([index, ms]) => ms !== times[index]!.durationMs);
  const edits = changes.map(([index, ms]) => [keyAt(index), { 'data-duration': String(ms) }] as const);
  const count = (size: number): string => counted(size, 'step');
  return {
    deck: setAttributes(moved, new Map(edits)),
    retimed: changes.map(([index]) => index),
    summary:
      poses.size + changes.length + editedCount
        ? `moved ${count(poses.size)} and retimed ${count(changes.length)}${editedCount ? `, and set attributes of ${count(editedCount)}` : ''}`
        : 'nothing differs from the deck',
  };
}
