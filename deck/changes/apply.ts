import { InputError } from '../input-error';
import {
  type Deck,
  indexOfKey,
  setAttributes,
  setPoses,
  setSubstepAttributes,
  type Step,
  type StepKey,
  stepOf,
  withSteps,
} from '../model/deck';
import type { Pose } from '../placement/pose';
import type { AttributeEdits } from '../source/attributes';
import { setContentSources } from '../structure/content';
import { setRootAttributes } from '../structure/root';
import { splitMarkdown } from '../structure/split-markdown';
import { mergeAttribute, usualName, usualValue } from '../merge/attributes';
import type { AttributeChanges, Changes, Choices, Conflict, StepChanges } from './change-types';
import { attempt, type Judge, sides, slideName } from './judge';
import { findSteps } from './marks';
import { replayStructure } from './replay';
import { contentDifference, StepMerge } from './step-merge';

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
    const about = { id: `${index} split`, subject: `Slide "${marks[index]!.name}"`, mine: 'split' };
    return found[index] ? attempt(deck, judge, about, () => splitMarkdown(deck, found[index]!.key)) : deck;
  }, start);
}

function changeRoot(deck: Deck, changes: AttributeChanges, judge: Judge): Deck {
  const edits = Object.entries(changes).flatMap(([name, [old, wanted]]) => {
    const written = deck.markup.root?.attributes[name];
    const present = written === undefined ? null : deck.codec.readable(written);
    const value = mergeAttribute(name, old, wanted, present, (what, mine, theirs) => {
      const about = { id: `root ${what}`, subject: `The deck: ${usualName(what, true)}`, canChoose: true };
      return judge({ ...about, mine: usualValue(what, mine), theirs: usualValue(what, theirs) }) === 'mine';
    });
    return value === present ? [] : [[name, value]];
  });
  return attempt(deck, judge, { id: 'root', subject: 'The deck', mine: 'changed' }, () =>
    setRootAttributes(deck, Object.fromEntries(edits)),
  );
}

/** My side of a conflict over a whole step: the words that I changed, or else the names of what I changed. */
function describeChanges(deck: Deck, changes: StepChanges): Pick<Conflict, 'mine' | 'excerpts'> {
  const { content, pose, attributes, substeps } = changes;
  if (content) return sides(contentDifference(deck, content[1], content[0]), '');
  const names = Object.keys({ ...pose, ...attributes, ...(substeps && { substeps }) }).map((each) =>
    usualName(each),
  );
  return { mine: `changed ${names.join(', ') || 'id'}` };
}

/** Sets the content of several steps. One that the source refuses does not cost the others. */
function setContents(
  deck: Deck,
  sources: ReadonlyMap<StepKey, string>,
  attemptFor: (key: StepKey, deck: Deck, edit: () => Deck) => Deck,
): Deck {
  try {
    return setContentSources(deck, sources);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...sources].reduce(
      (each, entry) => attemptFor(entry[0], each, () => setContentSources(each, new Map([entry]))),
      deck,
    );
  }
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
    const choice = conflict.canChoose ? (choices[conflict.id] ?? 'both') : 'theirs';
    return choice === 'both' && !conflict.canKeepBoth ? 'mine' : choice;
  };
  const marked = findSteps(changes.marks, newBase);
  const start = changeRoot(splitBlocks(newBase, changes, marked, judge), changes.root ?? {}, judge);
  const found = marked.map((step) => step && stepOf(start, step.key));

  const revived = changes.steps.flatMap((stepChanges) => {
    const { step, whole } = stepChanges;
    if (found[step]) return [];
    const about = {
      id: `${step} gone`,
      subject: `Slide "${changes.marks[step]!.name}"`,
      canChoose: Boolean(whole),
    };
    const choice = judge({ ...about, ...describeChanges(start, stepChanges), theirs: 'deleted' });
    return choice === 'mine' ? [{ ...whole!, after: step }] : [];
  });
  const structure = { ...changes, added: [...changes.added, ...revived] };
  let deck = replayStructure(start, structure, found, judge, addedKeys);

  const poses = new Map<StepKey, Pose>();
  const attributes = new Map<StepKey, AttributeEdits>();
  const ids = new Map<StepKey, string>();
  const sources = new Map<StepKey, string>();
  const changesByKey = new Map(changes.steps.map((each) => [found[each.step]?.key, each]));
  const attemptContent = (key: StepKey, present: Deck, edit: () => Deck): Deck => {
    const stepChanges = changesByKey.get(key)!;
    const subject = `${slideName(start, stepOf(start, key))}: text`;
    const report: Judge = (conflict) =>
      judge({ ...conflict, ...describeChanges(start, stepChanges), theirs: conflict.theirs });
    return attempt(present, report, { id: `${stepChanges.step} content`, subject, mine: '' }, edit);
  };
  for (const [key, stepChanges] of changesByKey) {
    if (key === undefined || indexOfKey(deck, key) < 0) continue;
    const step = stepOf(deck, key);
    const merge = new StepMerge(deck, step, stepChanges, slideName(start, stepOf(start, key)), judge);
    const isUnnamed = step.tag && !step.sharesTag && !step.tag.attributes.id;
    if (isUnnamed && stepChanges.givenId?.[0] === step.id) ids.set(key, stepChanges.givenId[1]);
    attemptContent(key, deck, () => {
      const source = merge.content();
      if (source !== undefined) sources.set(key, source);
      return deck;
    });
    poses.set(key, merge.pose());
    attributes.set(key, merge.attributes());
    for (const [index, edits] of merge.substeps()) deck = setSubstepAttributes(deck, key, index, edits);
  }
  deck = giveIds(setAttributes(setPoses(deck, poses), attributes), ids);
  return { deck: setContents(deck, sources, attemptContent), conflicts };
}
