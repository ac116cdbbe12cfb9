import { type Deck, placerFor, type Step } from './deck';
import { textOf } from '../source/markup';
import { notationOf } from '../placement/notation';
import { newKey, type OpenOptions, type ParsedDeck, placeDeck } from './open';
import { MADE_LATE, type Placer } from '../placement/placement';
import { AXES, NUMBER_FIELDS, type Pose, ROTATION_FIELD } from '../placement/pose';
import type { Release } from '../placement/release';

/** A step as the running page shows it. */
export interface LiveStep {
  readonly id: string;
  readonly pose: Pose;
  /** Whether it was made after impress.js had started. */
  readonly isLate?: boolean;
  /** Its `textContent`. Asked for only where ids do not settle which step is which. */
  text(): string;
}

const MADE_BY_SCRIPT = 'A script made it, so the file has no tag to save it in.';
export const PLACED_BY_SCRIPT = 'A script places it: the page does not show it where the file puts it.';

/** Browsers keep six significant digits of a transform. */
export function agrees(first: Pose, second: Pose): boolean {
  return (
    first.rotateOrder === second.rotateOrder &&
    NUMBER_FIELDS.every((field) => {
      const least = field === 'scale' ? 0 : 0.02;
      return Math.abs(first[field] - second[field]) <= Math.max(least, Math.abs(first[field]) * 1e-5);
    })
  );
}

const squash = (text: string): string => text.replace(/\s+/g, '').slice(0, 200);

/** For each live step, the written step that it came from, if that can be told. */
function matchSteps(written: readonly Step[], live: readonly LiveStep[]): (Step | undefined)[] {
  const matches: (Step | undefined)[] = live.map(() => undefined);
  const unmatched = new Set(written);

  /** Pairs, in order, the steps that have the same mark, where both sides have as many with it. */
  const pairBy = (
    writtenMark: (step: Step) => string | undefined,
    liveMark: (step: LiveStep) => string,
  ): void => {
    if (unmatched.size === 0) return;
    const groups = new Map<string, { steps: Step[]; indexes: number[] }>();
    for (const step of unmatched) {
      const mark = writtenMark(step);
      if (!mark) continue;
      if (!groups.has(mark)) groups.set(mark, { steps: [], indexes: [] });
      groups.get(mark)!.steps.push(step);
    }
    live.forEach((step, index) => matches[index] ?? groups.get(liveMark(step))?.indexes.push(index));
    for (const { steps, indexes } of groups.values()) {
      if (steps.length !== indexes.length) continue;
      steps.forEach((step, at) => unmatched.delete((matches[indexes[at]!] = step)));
    }
  };
  const poseMark = ({ pose }: { pose: Pose }): string =>
    NUMBER_FIELDS.map((field) => pose[field].toFixed(1)).join();

  pairBy(
    (step) => (step.attributes.id ? step.id : undefined),
    (step) => step.id,
  );
  pairBy(
    (step) => (step.sharesTag ? undefined : squash(textOf(step.tag!, undefined, 2000))),
    (step) => squash(step.text()),
  );
  // What is left has had its text rewritten, or has none. Its place in the order, or on the canvas, tells.
  written.forEach((step, index) => {
    const isInPlace = written.length === live.length && !step.attributes.id && !matches[index];
    if (isInPlace && unmatched.has(step)) unmatched.delete((matches[index] = step));
  });
  pairBy(poseMark, poseMark);
  return matches;
}

/** A step that is not in the file. Its attributes give its pose, less the position if it merely carries an offset on. */
export function scriptMadeStep(placer: Placer, { id, pose, isLate }: LiveStep): Step {
  const inherited = placer.peek({});
  const { x, y, z } = inherited.pose;
  const carriesOn =
    !isLate && AXES.some((axis) => inherited.offset[axis]) && agrees({ ...pose, x, y, z }, pose);
  const attributes: Record<string, string> = {
    id,
    'data-scale': String(pose.scale),
    'data-rotate-order': pose.rotateOrder,
  };
  if (isLate) attributes[MADE_LATE] = '';
  for (const axis of AXES) {
    if (!carriesOn) attributes[`data-${axis}`] = String(pose[axis]);
    attributes[`data-rotate-${axis}`] = String(pose[ROTATION_FIELD[axis]]);
  }
  const notation = notationOf(attributes, placer.peek(attributes));
  return {
    key: newKey(),
    id,
    pose,
    tag: null,
    attributes,
    edits: {},
    sharesTag: false,
    lock: MADE_BY_SCRIPT,
    notation,
  };
}

const isUnplaced = (step: Step): boolean =>
  !step.notation.isRelative && !AXES.some((axis) => `data-${axis}` in step.attributes);

function pairSteps(deck: Deck, live: readonly LiveStep[]): Step[] {
  const matches = matchSteps(deck.steps, live);
  const placer = placerFor(deck);
  const steps = live.map((shown, index): Step => {
    const written = matches[index] ?? scriptMadeStep(placer, shown);
    const placed = placer.place(written.attributes);
    const step = {
      ...written,
      id: shown.id,
      pose: placed.pose,
      notation: notationOf(written.attributes, placed),
    };
    if (agrees(placed.pose, shown.pose)) return step;
    return { ...step, pose: shown.pose, sourcePose: placed.pose, lock: step.lock ?? PLACED_BY_SCRIPT };
  });
  // A script that lays out the steps with no position has also placed the one that it left at the origin.
  const scriptLaysOut = steps.some((step) => step.tag && step.sourcePose && isUnplaced(step));
  return steps.map((step) =>
    scriptLaysOut && !step.lock && isUnplaced(step)
      ? { ...step, sourcePose: step.pose, lock: PLACED_BY_SCRIPT }
      : step,
  );
}

export interface PairOptions extends OpenOptions {
  readonly release: Release;
  /** The release again, with what the page gives away only beside its source. */
  readonly releaseFor?: (source: ParsedDeck) => Release;
}

/**
 * The deck that a file and its running page make together: one step for each live one, in the page's order.
 * A step that the two disagree on is locked. Where other rules than `options.release` explain more of the page,
 * as for a snapshot from between two releases, they are taken instead.
 */
export function pairDeck(parsed: ParsedDeck, live: readonly LiveStep[], options: PairOptions): Deck {
  const pair = (release: Release): Deck => {
    const deck = placeDeck(parsed, { ...options, release });
    return { ...deck, steps: pairSteps(deck, live) };
  };
  const misses = (deck: Deck): number => deck.steps.filter((step) => step.sourcePose).length;
  // A running page does not say how it splits Markdown, but the number of its steps does.
  const likely = options.releaseFor?.(parsed) ?? options.release;
  const otherSplit = { ...likely, dedentsMarkdown: !likely.dedentsMarkdown };
  const fits = (each: Release): boolean =>
    placeDeck(parsed, { ...options, release: each }).steps.length === live.length;
  const release = options.splitsMarkdown && !fits(likely) && fits(otherSplit) ? otherSplit : likely;
  const others: Release[] = release.plugins
    ? [
        { ...release, relTo: !release.relTo },
        { ...release, unitsInCoordinates: !release.unitsInCoordinates },
      ]
    : [{ ...release, plugins: true, relTo: true }];
  let best = pair(release);
  for (const other of others) {
    if (misses(best) === 0) break;
    const deck = pair(other);
    if (misses(deck) === 0) best = deck;
  }
  return best;
}
