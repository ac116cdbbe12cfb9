import type { Conflict, StructureChanges } from './change-types';
import { markOf, stateOf } from './marks';
import { type Deck, indexOfKey, type Step, type StepKey, stepOf } from '../model/deck';
import { InputError } from '../input-error';
import { readClip } from '../structure/clips';
import { claimId, takenIds } from '../structure/ids';
import { type Insertion, insertSteps } from '../structure/insert';
import { removeSteps } from '../structure/remove';
import { renameStep } from '../structure/rename';
import { orderSteps, outOfOrder } from '../structure/reorder';

/** Notes a conflict, and tells whether the changes win it. */
export type Judge = (conflict: Conflict) => boolean;

/** Makes an edit, or where the source refuses it, reports why and gives `deck` as it is. */
export function attempt(
  deck: Deck,
  judge: Judge,
  about: Pick<Conflict, 'id' | 'subject' | 'mine'>,
  edit: () => Deck,
): Deck {
  try {
    return edit();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    judge({ ...about, id: `${about.id} refused`, theirs: error.message, canChoose: false });
    return deck;
  }
}

type Found = readonly (Step | undefined)[];

function rename(start: Deck, { marks, renamed }: StructureChanges, found: Found, judge: Judge): Deck {
  const wanted = renamed.flatMap(({ step: index, id: [, id] }) => {
    const step = found[index];
    if (!step || step.id === id) return [];
    const about = { id: `${index} id`, subject: `"${marks[index]!.name}": id`, mine: id };
    const isUntouched = markOf(start, step).id === marks[index]!.id;
    return isUntouched || judge({ ...about, theirs: step.id, canChoose: true })
      ? [{ key: step.key, id, about }]
      : [];
  });
  let deck = start;
  for (const { key, id, about } of wanted) {
    deck = attempt(deck, judge, about, () => {
      // Two steps may be trading ids, so one that is still to be renamed steps aside.
      const holder = wanted.find((other) => other.id !== id && stepOf(deck, other.key).id === id);
      const freed = holder ? renameStep(deck, holder.key, claimId('renamed', takenIds(deck))) : deck;
      return renameStep(freed, key, id);
    });
  }
  return deck;
}

function reorder(deck: Deck, { order }: StructureChanges, found: Found, judge: Judge): Deck {
  if (!order) return deck;
  const keysOf = (indexes: readonly number[]): StepKey[] =>
    indexes.flatMap((index) => found[index]?.key ?? []).filter((key) => indexOfKey(deck, key) >= 0);
  const mine = keysOf(order);
  const rankOf = (key: StepKey): number => indexOfKey(deck, key);
  const moved = outOfOrder(mine, rankOf);
  if (moved.length === 0) return deck;
  const names = (keys: StepKey[]): string =>
    `moved ${keys
      .slice(0, 3)
      .map((key) => `"${stepOf(deck, key).id}"`)
      .join(', ')}${keys.length > 3 ? '…' : ''}`;
  const original = keysOf(order.toSorted((one, other) => one - other));
  const originalRanks = new Map(original.map((key, rank) => [key, rank]));
  const movedByMe = outOfOrder(mine, (key) => originalRanks.get(key)!);
  const about = { id: 'order', subject: 'The order of the slides', mine: names(movedByMe) };
  const movedByThem = outOfOrder(original, rankOf);
  if (movedByMe.length === 0) return deck;
  if (movedByThem.length > 0 && !judge({ ...about, theirs: names(movedByThem), canChoose: true }))
    return deck;

  // A step that only the other side has stays behind the one that it follows there.
  const following = new Map<StepKey | null, StepKey[]>([null, ...mine].map((key) => [key, []]));
  const movers = new Set(movedByMe);
  let leader: StepKey | null = null;
  for (const { key } of deck.steps) {
    if (!following.has(key)) following.get(leader)!.push(key);
    else if (!movers.has(key)) leader = key;
  }
  const keys = [...following].flatMap(([key, others]) => (key === null ? others : [key, ...others]));
  return attempt(deck, judge, about, () => orderSteps(deck, keys));
}

/**
 * Makes the structural changes to `start`, in which `found` are the steps that the marks stand for. Added steps
 * get `keys`, in order.
 */
export function replayStructure(
  start: Deck,
  changes: StructureChanges,
  found: Found,
  judge: Judge,
  keys: readonly StepKey[] = [],
): Deck {
  const { marks, removed, added, order } = changes;
  const doomed = removed.flatMap(({ step: index, state }) => {
    const step = found[index];
    const about = { id: `${index} deleted`, subject: `"${marks[index]!.name}"`, mine: 'deleted' };
    const goes =
      step && (stateOf(start, step) === state || judge({ ...about, theirs: 'changed', canChoose: true }));
    return goes ? [step.key] : [];
  });
  const remove = (deck: Deck): Deck =>
    attempt(deck, judge, { id: 'deleted', subject: 'Slides', mine: 'deleted' }, () =>
      removeSteps(deck, doomed),
    );
  // Deleting comes first, since it frees ids, unless no step would be left for the new ones to stand beside.
  const deletesAll = doomed.length >= start.steps.filter(({ tag }) => tag).length;
  let deck = deletesAll ? start : remove(start);
  deck = reorder(rename(deck, changes, found, judge), changes, found, judge);

  const sequence = order ?? [...marks.keys()];
  const stillThere = (index: number): StepKey | null => {
    for (let at = sequence.indexOf(index); at >= 0; at--) {
      const step = found[sequence[at]!];
      if (step && indexOfKey(deck, step.key) >= 0) return step.key;
    }
    return null;
  };
  const unused = [...keys];
  deck = attempt(deck, judge, { id: 'added', subject: 'New slides', mine: 'added' }, () => {
    const insertions = added.map(({ after, html, poses }): Insertion => ({
      ...readClip(deck, html),
      steps: poses.map((pose) => ({ pose })),
      after: stillThere(after),
      keys: unused.splice(0, poses.length),
      isSettled: true,
    }));
    return insertSteps(deck, insertions).deck;
  });
  return deletesAll ? remove(deck) : deck;
}
