import type { StructureChanges } from './change-types';
import { readable } from '../merge/describe';
import { shownWords } from '../merge/parts';
import { attempt, type Judge, slideName } from './judge';
import { type Mark, markOf, stateOf } from './marks';
import { mergeOrders } from '../merge/order';
import { type Deck, indexOfKey, type Step, type StepKey, stepOf, stepTitle } from '../model/deck';
import { readClip } from '../structure/clips';
import { contentOf } from '../structure/content';
import { claimId, takenIds } from '../structure/ids';
import { type Insertion, insertSteps } from '../structure/insert';
import { removeSteps } from '../structure/remove';
import { renameStep } from '../structure/rename';
import { orderSteps, outOfOrder } from '../structure/reorder';

type Found = readonly (Step | undefined)[];

function rename(start: Deck, { marks, renamed }: StructureChanges, found: Found, judge: Judge): Deck {
  const wanted = renamed.flatMap(({ step: index, id: [, id] }) => {
    const step = found[index];
    if (!step || step.id === id) return [];
    const about = { id: `${index} id`, subject: `${slideName(start, step)}: id`, mine: id };
    const isUntouched = markOf(start, step).id === marks[index]!.id;
    return isUntouched || judge({ ...about, theirs: step.id, canChoose: true }) === 'mine'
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
  const original = keysOf(order.toSorted((one, other) => one - other));
  const rankOf = (key: StepKey): number => indexOfKey(deck, key);
  const theirs = original.toSorted((one, other) => rankOf(one) - rankOf(other));
  const subject = 'The order of the slides';
  const nameOf = (key: StepKey): string => `"${stepTitle(deck, stepOf(deck, key)) || stepOf(deck, key).id}"`;
  let count = 0;
  const merged = mergeOrders(original, keysOf(order), theirs, (old, my, their) => {
    const ranks = new Map(old.map((key, rank) => [key, rank]));
    const moves = (keys: StepKey[]): string => {
      const moved = outOfOrder(keys, (key) => ranks.get(key)!).map((key) => {
        const at = keys.indexOf(key);
        return `${nameOf(key)} ${at > 0 ? `after ${nameOf(keys[at - 1]!)}` : `before ${nameOf(keys[1]!)}`}`;
      });
      return `moved ${moved.slice(0, 3).join(', ')}${moved.length > 3 ? '…' : ''}`;
    };
    const conflict = {
      id: `order ${++count}`,
      subject,
      mine: moves(my),
      theirs: moves(their),
      canChoose: true,
    };
    return judge(conflict) === 'mine' ? my : their;
  });
  const movers = new Set(outOfOrder(merged, rankOf));
  if (movers.size === 0) return deck;

  // A step that only the other side has stays behind the one that it follows there.
  const following = new Map<StepKey | null, StepKey[]>([null, ...merged].map((key) => [key, []]));
  let leader: StepKey | null = null;
  for (const { key } of deck.steps) {
    if (!following.has(key)) following.get(leader)!.push(key);
    else if (!movers.has(key)) leader = key;
  }
  const keys = [...following].flatMap(([key, others]) => (key === null ? others : [key, ...others]));
  return attempt(deck, judge, { id: 'order', subject, mine: 'changed' }, () => orderSteps(deck, keys));
}

/** What the file did to a step, as far as its mark can tell. */
function describeChange(deck: Deck, step: Step, old: Mark): string {
  const { text, place } = markOf(deck, step);
  if (text !== old.text) return `changed its words: ${readable(shownWords(deck, contentOf(deck, step)))}`;
  return place === old.place ? 'changed its markup or settings' : 'changed its position';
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
    if (!step) return [];
    if (stateOf(start, step) === state) return [step.key];
    const about = {
      id: `${index} deleted`,
      subject: slideName(start, step),
      mine: 'deleted',
      canChoose: true,
    };
    return judge({ ...about, theirs: describeChange(start, step, marks[index]!) }) === 'mine'
      ? [step.key]
      : [];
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
