import { counted } from '../../counted';
import { checkAttribute } from '../../fields/assign';
import { fieldNamed } from '../../fields/fields';
import { type Deck, setAttributes, setPoses, stepTitle, substepTags } from '../../model/deck';
import { buildTimeline, type TimingDeck } from '../timeline';
import { resizeSlides, type StepTiming } from '../retime';
import { applyTiming, timingOf } from '../source-timeline';
import type { SheetValues } from './read';
import { quoted } from './table';
import { type SheetFormat, writeSheet } from './write';

const MAX_NAMED = 5;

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
  const placed = { ...timing, steps };
  const changes = new Map<number, StepTiming>();
  for (const [index, { step, substeps = [] }] of resizeSlides(
    placed,
    buildTimeline(placed, { queueMs }),
    durationsMs,
  )) {
    // A substep that a script makes has no tag to write to.
    const tagCount = substepTags(deck, deck.steps[index]!).length;
    changes.set(index, { step, substeps: new Map([...substeps].filter(([place]) => place < tagCount)) });
  }
  const count = (size: number): string => counted(size, 'step');
  return {
    deck: applyTiming(moved, changes),
    retimed: [...changes.keys()],
    summary:
      poses.size + changes.size + editedCount
        ? `moved ${count(poses.size)} and retimed ${count(changes.size)}${editedCount ? `, and set attributes of ${count(editedCount)}` : ''}`
        : 'nothing differs from the deck',
  };
}

/**
 * Names the steps that a sheet with all its positions moves, since they may only have been moved in the deck after
 * the sheet was written. Nothing for a sheet that retimes no step, which is there to move them.
 */
export function movedNote(
  { poses, hasPlaces }: SheetValues,
  { deck, retimed }: AppliedSheet,
): string | undefined {
  if (poses.size === 0 || retimed.length === 0 || !hasPlaces) return undefined;
  const ids = [...poses.keys()].slice(0, MAX_NAMED).map((index) => quoted(deck.steps[index]!.id));
  const others = poses.size > MAX_NAMED ? ` and ${poses.size - MAX_NAMED} more` : '';
  return `the sheet also moved ${ids.join(', ')}${others}; a sheet with only the columns id and duration moves nothing`;
}
