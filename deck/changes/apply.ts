import type { AttributeEdits, Attributes } from '../source/attributes';
import type { AttributeChanges, Change, Changes, Choices, Conflict, StepChanges } from './change-types';
import { findSteps } from './marks';
import { attempt, type Judge, replayStructure } from './replay';
import {
  type Deck,
  indexOfKey,
  setAttributes,
  setPoses,
  setSubstepAttributes,
  type Step,
  type StepKey,
  stepOf,
  substepAttributes,
  withSteps,
} from '../model/deck';
import { shortTitle } from '../source/markup';
import { changePose, type Pose } from '../placement/pose';
import { contentOf, contentSource, respell, setContentSources, whyUneditable } from '../structure/content';
import { meaningOf, mergeHtml } from '../structure/merge-html';
import { setRootAttributes } from '../structure/root';
import { splitMarkdown } from '../structure/split-markdown';

type Value = string | number | null;

/** A page keeps six significant digits of a pose, and a save rounds within 0.02. */
function isSame(one: Value, other: Value, isFine: boolean): boolean {
  if (typeof one !== 'number' || typeof other !== 'number') return one === other;
  return Math.abs(one - other) <= Math.max(isFine ? 0 : 0.02, Math.abs(one) * 1e-5);
}

const spelled = (value: Value): string => (value === null ? 'none' : String(value));

/** Where two texts first differ, and a little more. */
function excerpt(text: string, other: string): string {
  let at = 0;
  while (at < text.length && text[at] === other[at]) at++;
  const start = Math.max(text.lastIndexOf('>', at), at - 30) + 1;
  return shortTitle(text.slice(start, start + 400)) || 'nothing';
}

/** Works out, for one step, which of its changes to make. */
class StepMerge {
  constructor(
    private readonly deck: Deck,
    private readonly step: Step,
    private readonly changes: StepChanges,
    private readonly name: string,
    private readonly judge: Judge,
  ) {}

  #wins(what: string, mine: string, theirs: string, refusal: string | null): boolean {
    const id = `${this.changes.step} ${what}`;
    const conflict = { id, subject: `"${this.name}": ${what}`, mine, theirs: refusal ?? theirs };
    return this.judge({ ...conflict, canChoose: refusal === null });
  }

  #takes(what: string, [old, wanted]: Change<Value>, present: Value, refusal: string | null): boolean {
    if (present === wanted) return false;
    const isAgreed = isSame(present, old, what === 'scale') || isSame(present, wanted, what === 'scale');
    return (isAgreed && refusal === null) || this.#wins(what, spelled(wanted), spelled(present), refusal);
  }

  #edits(changes: AttributeChanges, attributes: Attributes | undefined, prefix = ''): AttributeEdits {
    const { step, deck } = this;
    const refusal = !attributes ? 'It is no longer there.' : !step.tag || step.sharesTag ? step.lock : null;
    const taken = Object.entries(changes).filter(([name, change]) => {
      const present = attributes?.[name];
      return this.#takes(
        prefix + name,
        change,
        present === undefined ? null : deck.codec.readable(present),
        refusal,
      );
    });
    return Object.fromEntries(taken.map(([name, [, wanted]]) => [name, wanted]));
  }

  pose(): Pose {
    const { pose, lock } = this.step;
    const taken = Object.entries(this.changes.pose ?? {}).filter(([field, change]) => {
      const isUnknown = field === 'rotateOrder' && !this.deck.release.plugins;
      return this.#takes(
        field,
        change,
        pose[field as keyof Pose],
        isUnknown ? 'It needs impress.js 1.0.' : lock,
      );
    });
    return taken.length > 0
      ? changePose(pose, Object.fromEntries(taken.map(([field, [, to]]) => [field, to])))
      : pose;
  }

  attributes(): AttributeEdits {
    return this.#edits(this.changes.attributes ?? {}, this.step.attributes);
  }

  substeps(): [index: number, edits: AttributeEdits][] {
    return Object.entries(this.changes.substeps ?? {})
      .map(([index, changes]): [number, AttributeEdits] => {
        const present = substepAttributes(this.deck, this.step)[Number(index)];
        return [Number(index), this.#edits(changes, present, `substep ${Number(index) + 1} `)];
      })
      .filter(([, edits]) => Object.keys(edits).length > 0);
  }

  content(): string | undefined {
    const { deck, step } = this;
    if (!this.changes.content) return undefined;
    const [old, wanted] = this.changes.content;
    const [source, present] = [contentSource(deck, step), contentOf(deck, step)];
    const refusal = whyUneditable(deck, step);
    if (refusal === null) {
      if (present === old) return respell(deck, source, wanted);
      if (meaningOf(present) === meaningOf(wanted) && meaningOf(present) !== meaningOf(old)) return undefined;
      const merged = mergeHtml(deck, source, old, wanted, true);
      if (merged !== undefined) return merged;
    }
    const wins = this.#wins('content', excerpt(wanted, present), excerpt(present, wanted), refusal);
    return wins ? respell(deck, source, wanted) : undefined;
  }
}

/** Gives steps ids in place of their `step-N`, unless two would then have the same. */
function giveIds(deck: Deck, ids: ReadonlyMap<StepKey, string>): Deck {
  const named = withSteps(deck, (step) => (ids.has(step.key) ? { ...step, id: ids.get(step.key)! } : step));
  const idCount = ({ steps }: Deck): number => new Set(steps.map(({ id }) => id)).size;
  const edits = [...ids].map(
    ([key, id]) => [key, { id: id === `step-${indexOfKey(deck, key) + 1}` ? null : id }] as const,
  );
  return idCount(named) < idCount(deck) ? deck : setAttributes(named, new Map(edits));
}

function splitBlocks(
  start: Deck,
  { split = [], marks }: Changes,
  found: (Step | undefined)[],
  judge: Judge,
): Deck {
  return split.reduce((deck, index) => {
    const about = { id: `${index} split`, subject: `"${marks[index]!.name}"`, mine: 'split' };
    return found[index] ? attempt(deck, judge, about, () => splitMarkdown(deck, found[index]!.key)) : deck;
  }, start);
}

function changeRoot(deck: Deck, changes: AttributeChanges, judge: Judge): Deck {
  const taken = Object.entries(changes).filter(([name, [old, wanted]]) => {
    const written = deck.markup.root?.attributes[name];
    const present = written === undefined ? null : deck.codec.readable(written);
    const about = { id: `root ${name}`, subject: `The root: ${name}`, mine: spelled(wanted) };
    return (
      present === old || present === wanted || judge({ ...about, theirs: spelled(present), canChoose: true })
    );
  });
  const edits = Object.fromEntries(taken.map(([name, [, wanted]]) => [name, wanted]));
  return attempt(deck, judge, { id: 'root', subject: 'The root', mine: 'changed' }, () =>
    setRootAttributes(deck, edits),
  );
}

/**
 * Lays changes onto another version of the source that they were made to. Every conflict is listed, whether
 * chosen or not. The steps of `newBase` keep their keys, and added steps get `addedKeys` if those are given.
 */
export function applyChanges(
  newBase: Deck,
  changes: Changes,
  choices: Choices = {},
  addedKeys: readonly StepKey[] = [],
): { deck: Deck; conflicts: Conflict[] } {
  const conflicts: Conflict[] = [];
  const judge: Judge = (conflict) => {
    conflicts.push(conflict);
    return conflict.canChoose && choices[conflict.id] !== 'theirs';
  };
  const marked = findSteps(changes.marks, newBase);
  const start = changeRoot(splitBlocks(newBase, changes, marked, judge), changes.root ?? {}, judge);
  const found = marked.map((step) => step && stepOf(start, step.key));
  const nameOf = (index: number): string => changes.marks[index]!.name;

  const revived = changes.steps.flatMap(({ step, whole }) => {
    const about = { id: `${step} gone`, subject: `"${nameOf(step)}"`, mine: 'changed', theirs: 'deleted' };
    return !found[step] && judge({ ...about, canChoose: Boolean(whole) }) ? [{ ...whole!, after: step }] : [];
  });
  const structure = { ...changes, added: [...changes.added, ...revived] };
  let deck = replayStructure(start, structure, found, judge, addedKeys);

  const poses = new Map<StepKey, Pose>();
  const attributes = new Map<StepKey, AttributeEdits>();
  const ids = new Map<StepKey, string>();
  const sources = new Map<StepKey, string>();
  for (const stepChanges of changes.steps) {
    const key = found[stepChanges.step]?.key;
    if (key === undefined || indexOfKey(deck, key) < 0) continue;
    const name = nameOf(stepChanges.step);
    const step = stepOf(deck, key);
    const merge = new StepMerge(deck, step, stepChanges, name, judge);
    const isUnnamed = step.tag && !step.sharesTag && !step.tag.attributes.id;
    if (isUnnamed && stepChanges.givenId?.[0] === step.id) ids.set(key, stepChanges.givenId[1]);
    poses.set(key, merge.pose());
    attributes.set(key, merge.attributes());
    for (const [index, edits] of merge.substeps()) deck = setSubstepAttributes(deck, key, index, edits);
    attempt(
      deck,
      judge,
      { id: `${stepChanges.step} content`, subject: `"${name}": content`, mine: 'edited' },
      () => {
        const source = merge.content();
        if (source !== undefined) sources.set(key, source);
        return deck;
      },
    );
  }
  deck = giveIds(setAttributes(setPoses(deck, poses), attributes), ids);
  const about = { id: 'content', subject: 'The text of slides', mine: 'edited' };
  return { deck: attempt(deck, judge, about, () => setContentSources(deck, sources)), conflicts };
}
