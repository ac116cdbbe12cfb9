import type { AttributeEdits } from '../source/attributes';
import { type Deck, indexOfKey, setAttributes, type Step, type StepKey } from '../model/deck';
import { placementEdits } from '../model/save';
import { settleIds } from './ids';
import { GOTO_ATTRIBUTES, referenceSplices } from './links';
import { resplice } from './resplice';

/** What every structural edit may be told. */
export interface StructureOptions {
  /** The text of the styles and scripts that the page loads from other files. They may name a `step-N`. */
  readonly outside?: string;
}

const firstById = (deck: Deck): Map<string, Step> =>
  new Map(deck.steps.toReversed().map((step) => [step.id, step]));

/** For each step of `before`, its index in `after`. A step that is gone hands on to the next, or else the last. */
function heirIndexes(before: Deck, after: Deck): number[] {
  let heir = after.steps.length - 1;
  return before.steps
    .toReversed()
    .map(({ key }) => (heir = indexOfKey(after, key) < 0 ? heir : indexOfKey(after, key)))
    .reverse();
}

/** The edits that keep each step's `data-goto…` leading where it led, and its `data-rel-to` to an earlier step. */
function attributeRepairs(before: Deck, after: Deck, heirs: number[]): Map<StepKey, AttributeEdits> {
  const [oldById, newById] = [firstById(before), firstById(after)];
  const otherIds = new Set(after.markup.tags.map(({ attributes }) => attributes.id));
  const isAnchor = (deck: Deck, byId: Map<string, Step>, step: Step, id: string): boolean => {
    const anchor = byId.get(deck.codec.readable(id));
    return anchor ? indexOfKey(deck, anchor.key) < indexOfKey(deck, step.key) : otherIds.has(id);
  };
  const retarget = (target: string): string | undefined => {
    if (!Number.isNaN(Number(target))) {
      const heir = heirs[Number(target)];
      return heir === Number(target) ? target : heir?.toString();
    }
    const id = after.codec.readable(target);
    const old = oldById.get(id);
    return newById.has(id) ? target : old && after.steps[heirs[indexOfKey(before, old.key)]!]!.id;
  };

  const repairs = new Map<StepKey, AttributeEdits>();
  for (const step of after.steps) {
    if (!step.tag || step.sharesTag) continue;
    const isNew = indexOfKey(before, step.key) < 0;
    const edits: Record<string, string | null> = {};
    for (const name of GOTO_ATTRIBUTES) {
      const value = step.attributes[name];
      if (!value) continue;
      const targets = name.endsWith('-list') ? value.split(' ') : [value];
      const found = targets.map((target) => target && retarget(target));
      edits[name] =
        isNew && found.includes(undefined) ? null : found.map((id, at) => id ?? targets[at]).join(' ');
      if (edits[name] === null && name.endsWith('-list')) edits['data-goto-key-list'] = null;
    }
    const anchor = step.tag.attributes['data-rel-to'];
    if (anchor) {
      if (isAnchor(after, newById, step, anchor)) edits['data-rel-to'] = anchor;
      else if (isNew || isAnchor(before, oldById, step, anchor)) edits['data-rel-to'] = null;
    }
    repairs.set(step.key, edits);
  }
  return repairs;
}

/**
 * Finishes a change to which steps there are, or to their order: settles the ids, and keeps `data-rel-to`,
 * `data-goto…` and links valid, except on the steps in `untouched`. Throws where the result could not be saved.
 */
export function settle(
  before: Deck,
  changed: Deck,
  { outside }: StructureOptions = {},
  untouched: Iterable<StepKey> = [],
): Deck {
  let after = settleIds(changed, outside);
  const heirs = heirIndexes(before, after);
  const repairs = attributeRepairs(before, after, heirs);
  for (const key of untouched) repairs.delete(key);
  after = setAttributes(after, repairs);

  const ids = new Set(after.steps.map(({ id }) => id));
  const orphans = new Map(
    before.steps.flatMap(({ id, key }, index) =>
      indexOfKey(after, key) < 0 && !ids.has(id) ? [[id, after.steps[heirs[index]!]!.id] as const] : [],
    ),
  );
  const links = orphans.size > 0 ? referenceSplices(after, orphans, false) : [];
  if (links.length > 0) after = resplice(after, links);
  placementEdits(after);
  return after;
}
