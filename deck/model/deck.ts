import { type DeckConfig, readConfig } from '../placement/config';
import { type AttributeEdits, type Attributes, hasClass, withEdits } from '../source/attributes';
import type { Codec } from '../source/encoding';
import { InputError } from '../input-error';
import { type Markup, type Tag, tagsInside, titleOf } from '../source/markup';
import type { Notation } from '../placement/notation';
import { Placer } from '../placement/placement';
import { type Pose, samePose, type Size } from '../placement/pose';
import type { Release } from '../placement/release';

/** Names a step for as long as the program runs, whatever becomes of its id and its place in the order. */
export type StepKey = number;

export interface Step {
  readonly key: StepKey;
  /** As in impress.js: its own id, or `step-N`. It need not be unique. */
  readonly id: string;
  /** Where it is wanted. Saving works out the attributes that put it there. */
  readonly pose: Pose;
  /** Where it is written; `null` for a step that a script made. */
  readonly tag: Tag | null;
  /** The source's attributes with `edits` laid over them. Those that place it say nothing of `pose`. */
  readonly attributes: Attributes;
  /** Changes to attributes that do not place it, such as `data-duration`. */
  readonly edits: AttributeEdits;
  /** Changes to the attributes of its substeps, by their index among its `.substep` tags. */
  readonly substepEdits?: Readonly<Record<number, AttributeEdits>>;
  /** Whether other steps come from the same tag, so that nothing can be written for this one alone. */
  readonly sharesTag: boolean;
  /** Why its pose cannot be saved, as a sentence for the author; `null` when it can. */
  readonly lock: string | null;
  /** Where the source puts a step that a script then moves. Saving keeps it there. */
  readonly sourcePose?: Pose;
  readonly notation: Notation;
}

/** A deck's source and what is wanted of it. Every edit gives a new one. */
export interface Deck {
  /** The file's name, for messages. */
  readonly name: string;
  readonly markup: Markup;
  readonly codec: Codec;
  readonly release: Release;
  /** The window that sizes `w` and `h` in impress.js 1.0 and 1.1. */
  readonly window: Size;
  /** Whether the page has a Markdown library, without which impress.js splits no `.markdown` step. */
  readonly splitsMarkdown: boolean;
  readonly steps: readonly Step[];
}

export type Poses = ReadonlyMap<StepKey, Pose>;

export function configOf(deck: Pick<Deck, 'markup' | 'release'>): DeckConfig {
  return readConfig(deck.markup.root?.attributes ?? {}, deck.release);
}

/** A placer that stands before the deck's first step. */
export function placerFor(deck: Pick<Deck, 'markup' | 'release' | 'window'>): Placer {
  const placer = new Placer(deck.release, deck.release.units === 'canvas' ? configOf(deck) : deck.window);
  for (const tag of otherAnchors(deck.markup)) placer.addAnchor(tag.attributes);
  return placer;
}

const anchorsByMarkup = new WeakMap<Markup, Tag[]>();

/** The elements that are no steps, such as wrappers, and that a later step's `data-rel-to` names. */
function otherAnchors(markup: Markup): Tag[] {
  let anchors = anchorsByMarkup.get(markup);
  if (!anchors) {
    const firstUse = new Map(
      markup.steps.toReversed().map((step) => [step.attributes['data-rel-to'], step.order]),
    );
    const steps = new Set(markup.steps);
    anchors = markup.tags.filter(
      (tag) => tag.attributes.id && tag.order < (firstUse.get(tag.attributes.id) ?? -1) && !steps.has(tag),
    );
    anchorsByMarkup.set(markup, anchors);
  }
  return anchors;
}

const indexes = new WeakMap<readonly Step[], Map<StepKey, number>>();

/** A step's place in the order, or -1. */
export function indexOfKey(deck: Deck, key: StepKey): number {
  let index = indexes.get(deck.steps);
  if (!index) indexes.set(deck.steps, (index = new Map(deck.steps.map((step, at) => [step.key, at]))));
  return index.get(key) ?? -1;
}

export function stepOf(deck: Deck, key: StepKey): Step {
  const step = deck.steps[indexOfKey(deck, key)];
  if (!step) throw new Error(`the deck has no step with the key ${key}`);
  return step;
}

/** `talk.html:41`, or the file's name alone for a step that is not in it. */
export function placeOf(deck: Deck, step: Step): string {
  return step.tag ? `${deck.name}:${step.tag.line}` : deck.name;
}

export function stepTitle(deck: Deck, step: Step): string {
  return step.tag ? deck.codec.readable(titleOf(deck.markup, step.tag)) : '';
}

/** The one step with this id. `step-N` also names the Nth step where no step has that id. */
export function findStep(deck: Deck, id: string): Step {
  const [step, ...namesakes] = deck.steps.filter((candidate) => candidate.id === id);
  if (step && namesakes.length > 0) {
    const names = [step, ...namesakes].slice(0, 5).map((each) => `step-${indexOfKey(deck, each.key) + 1}`);
    throw new InputError(`${deck.name}: several steps have the id "${id}"; name one of ${names.join(', ')}`);
  }
  const found = step ?? deck.steps[Number(/^step-(\d+)$/.exec(id)?.[1]) - 1];
  if (!found) throw new InputError(`${deck.name}: no step has the id "${id}"`);
  return found;
}

export function withSteps(deck: Deck, change: (step: Step) => Step): Deck {
  const steps = deck.steps.map(change);
  return steps.every((step, index) => step === deck.steps[index]) ? deck : { ...deck, steps };
}

/** Moves some steps and no others. Gives the same deck where nothing changes; throws for a locked step. */
export function setPoses(deck: Deck, poses: Poses): Deck {
  return withSteps(deck, (step) => {
    const pose = poses.get(step.key);
    if (!pose || samePose(pose, step.pose)) return step;
    if (step.lock) throw new InputError(`${placeOf(deck, step)}: "${step.id}" cannot be moved. ${step.lock}`);
    return { ...step, pose };
  });
}

/** `edits` laid over `earlier` ones, less those that come to what the tag says already. */
function mergeEdits(tag: Tag, earlier: AttributeEdits, edits: AttributeEdits): AttributeEdits {
  return Object.fromEntries(
    Object.entries({ ...earlier, ...edits }).filter(
      ([name, value]) => (tag.attributes[name] ?? null) !== value,
    ),
  );
}

function changesNothing(attributes: Attributes, edits: AttributeEdits): boolean {
  return Object.entries(edits).every(([name, value]) => (attributes[name] ?? null) === value);
}

function ownTag(deck: Deck, step: Step): Tag {
  if (step.tag && !step.sharesTag) return step.tag;
  throw new InputError(`${placeOf(deck, step)}: "${step.id}" cannot be changed. ${step.lock}`);
}

/** Sets attributes that do not place a step. Throws for a step that has no tag of its own. */
export function setAttributes(deck: Deck, editsByKey: ReadonlyMap<StepKey, AttributeEdits>): Deck {
  return withSteps(deck, (step) => {
    const wanted = editsByKey.get(step.key);
    if (!wanted || changesNothing(step.attributes, wanted)) return step;
    const tag = ownTag(deck, step);
    const edits = mergeEdits(tag, step.edits, wanted);
    return { ...step, edits, attributes: withEdits(tag.attributes, edits) };
  });
}

/** The `.substep` tags inside a step, in document order. */
export function substepTags(deck: Deck, step: Step): Tag[] {
  return step.tag ? tagsInside(deck.markup, step.tag).filter((tag) => hasClass(tag, 'substep')) : [];
}

/** The attributes of each of `substepTags`, edits included. */
export function substepAttributes(deck: Deck, step: Step): Attributes[] {
  return substepTags(deck, step).map((tag, index) =>
    withEdits(tag.attributes, step.substepEdits?.[index] ?? {}),
  );
}

/** Sets attributes on the substep at `index` of `substepTags`. Throws where the source has none there. */
export function setSubstepAttributes(deck: Deck, key: StepKey, index: number, edits: AttributeEdits): Deck {
  return withSteps(deck, (step) => {
    if (step.key !== key) return step;
    ownTag(deck, step);
    const tag = substepTags(deck, step)[index];
    if (!tag)
      throw new InputError(`${placeOf(deck, step)}: substep ${index + 1} of "${step.id}" is not in the file`);
    const earlier = step.substepEdits?.[index] ?? {};
    if (changesNothing(withEdits(tag.attributes, earlier), edits)) return step;
    return { ...step, substepEdits: { ...step.substepEdits, [index]: mergeEdits(tag, earlier, edits) } };
  });
}
