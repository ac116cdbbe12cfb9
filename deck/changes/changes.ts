import { isPlacing } from '../fields/fields';
import { setRootAttributes } from '../structure/root';
import { isMarkdownPart, splitMarkdown } from '../structure/split-markdown';
import type { Attributes } from '../source/attributes';
import { replayStructure } from './replay';
import { markOf, stateOf } from './marks';
import { type Deck, indexOfKey, type Step, type StepKey, substepAttributes } from '../model/deck';
import { NUMBER_FIELDS } from '../placement/pose';
import { shownSource } from '../structure/blocks';
import { savedBlocks } from '../structure/clips';
import { contentOf } from '../structure/content';
import type { AttributeChanges, Changes, StepChanges, StructureChanges, WholeStep } from './change-types';

const MAX_WHOLE_LENGTH = 20_000;

function attributeChanges(deck: Deck, old: Attributes, wanted: Attributes): AttributeChanges | undefined {
  const shown = (value?: string): string | null => (value === undefined ? null : deck.codec.readable(value));
  const changes = Object.keys({ ...old, ...wanted })
    .filter((name) => old[name] !== wanted[name] && !isPlacing(name))
    .map((name) => [name, [shown(old[name]), shown(wanted[name])]]);
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

function stepChanges(oldDeck: Deck, old: Step, deck: Deck, step: Step): Omit<StepChanges, 'step'> {
  if (old === step && oldDeck.markup === deck.markup) return {};
  const source = ({ markup }: Deck, { tag }: Step): string =>
    markup.text.slice(tag?.openEnd ?? 0, tag?.closeStart ?? 0);
  const isRewritten = !step.sharesTag && source(oldDeck, old) !== source(deck, step);
  const pose = [...NUMBER_FIELDS, 'rotateOrder' as const]
    .filter((field) => !step.lock && old.pose[field] !== step.pose[field])
    .map((field) => [field, [old.pose[field], step.pose[field]]]);
  const oldSubsteps = substepAttributes(oldDeck, old);
  const substeps = (isRewritten ? [] : substepAttributes(deck, step))
    .map((wanted, index) => [index, attributeChanges(deck, oldSubsteps[index] ?? {}, wanted)])
    .filter(([, changes]) => changes);
  const attributes = attributeChanges(deck, old.attributes, step.attributes);
  return {
    ...(pose.length > 0 && { pose: Object.fromEntries(pose) }),
    ...(attributes && { attributes }),
    ...(old.id !== step.id && !step.sharesTag && { givenId: [old.id, step.id] }),
    ...(substeps.length > 0 && { substeps: Object.fromEntries(substeps) }),
    ...(isRewritten && { content: [contentOf(oldDeck, old), contentOf(deck, step)] }),
  };
}

/** The keys of the steps that `deck` has and `base` lacks. `applyChanges` can give them to the steps that it adds. */
export function addedKeys(base: Deck, deck: Deck): StepKey[] {
  return deck.steps.filter(({ key, tag }) => tag && indexOfKey(base, key) < 0).map(({ key }) => key);
}

function structureChanges(
  base: Deck,
  deck: Deck,
  marks: StructureChanges['marks'],
  whole: (steps: Step[]) => WholeStep,
): StructureChanges {
  const groups: { after: number; steps: Step[] }[] = [];
  const order: number[] = [];
  const renamed: StructureChanges['renamed'][number][] = [];
  for (const step of deck.steps) {
    const index = indexOfKey(base, step.key);
    const old = base.steps[index];
    const after = order.at(-1) ?? -1;
    if (old) order.push(index);
    else if (step.tag && groups.at(-1)?.after === after) groups.at(-1)!.steps.push(step);
    else if (step.tag) groups.push({ after, steps: [step] });
    if (old && old.id !== step.id && old.tag?.attributes.id !== step.tag?.attributes.id) {
      renamed.push({ step: index, id: [old.id, step.id] });
    }
  }
  return {
    marks,
    renamed,
    removed: base.steps.flatMap((step, index) =>
      step.tag && indexOfKey(deck, step.key) < 0 ? [{ step: index, state: stateOf(base, step) }] : [],
    ),
    added: groups.map(({ after, steps }) => ({ after, ...whole(steps) })),
    order: order.every((index, at) => index > (order[at - 1] ?? -1)) ? null : order,
  };
}

/** The first step of each Markdown block of `base` whose parts have tags of their own in `deck`. */
function findSplitBlocks(base: Deck, deck: Deck): number[] {
  const tags = base.steps
    .filter((step) => isMarkdownPart(step) && deck.steps[indexOfKey(deck, step.key)]?.sharesTag === false)
    .map(({ tag }) => tag);
  return [...new Set(tags)].map((tag) => base.steps.findIndex((step) => step.tag === tag));
}

/** What turns `original` into `deck`, which must have been edited from it, so that the same keys mean the same steps. */
export function changesBetween(original: Deck, deck: Deck): Changes {
  const split = findSplitBlocks(original, deck);
  const root = attributeChanges(
    deck,
    original.markup.root?.attributes ?? {},
    deck.markup.root?.attributes ?? {},
  );
  const base = setRootAttributes(
    split.reduce((each, index) => splitMarkdown(each, original.steps[index]!.key), original),
    Object.fromEntries(Object.entries(root ?? {}).map(([name, [, wanted]]) => [name, wanted])),
  );
  let blocksOf: ReturnType<typeof savedBlocks> | undefined;
  const whole = (steps: Step[]): WholeStep => ({
    html: shownSource(deck, (blocksOf ??= savedBlocks(deck))(steps).join('\n')),
    poses: steps.map(({ pose }) => pose),
  });
  const structure = structureChanges(
    base,
    deck,
    original.steps.map((step) => markOf(original, step)),
    whole,
  );
  // Links and jumps that merely followed the structure are left out: they follow it again in the other source.
  const replayed = replayStructure(base, structure, base.steps, () => 'mine');
  const renamed = new Set(structure.renamed.map(({ step }) => step));
  const steps = base.steps.flatMap(({ key }, index): StepChanges[] => {
    const [old, step] = [replayed.steps[indexOfKey(replayed, key)], deck.steps[indexOfKey(deck, key)]];
    const changes = old && step?.tag ? stepChanges(replayed, old, deck, step) : {};
    if (Object.keys(changes).length === 0 && !renamed.has(index)) return [];
    const isSmall = step!.tag!.end - step!.tag!.start <= MAX_WHOLE_LENGTH;
    const isWorthKeeping = !step!.sharesTag && (isSmall || 'content' in changes || 'substeps' in changes);
    return [{ step: index, ...changes, ...(isWorthKeeping && { whole: whole([step!]) }) }];
  });
  return { ...structure, steps, ...(split.length > 0 && { split }), ...(root && { root }) };
}

export function hasChanges({ steps, removed, added, order, split, root }: Changes): boolean {
  return steps.length + removed.length + added.length > 0 || order !== null || Boolean(split ?? root);
}
