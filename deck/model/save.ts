import { type AttributeEdits, type Attributes, withEdits } from '../source/attributes';
import { type Deck, placeOf, placerFor, type Step, substepTags } from './deck';
import { InputError } from '../input-error';
import { parseMarkup, type Tag } from '../source/markup';
import { notate } from '../placement/notation';
import { AXES, type Pose, ROTATION_FIELD, samePose } from '../placement/pose';
import { applySplices, type Splice } from '../source/splice';
import { editStartTag } from '../source/start-tag';

const TOLERANCE_PX = 0.02;
const TOLERANCE_DEG = 0.01;

export const savedPose = (step: Step): Pose => step.sourcePose ?? step.pose;

function landsAt(pose: Pose, wanted: Pose): boolean {
  return (
    samePose(pose, wanted, TOLERANCE_PX) &&
    AXES.every((axis) => Math.abs(pose[ROTATION_FIELD[axis]] - wanted[ROTATION_FIELD[axis]]) <= TOLERANCE_DEG)
  );
}

function usualZName({ steps }: Deck): string {
  const count = (name: string): number => steps.filter((step) => name in step.attributes).length;
  return count('data-rotate-z') > count('data-rotate') ? 'data-rotate-z' : 'data-rotate';
}

/**
 * For each step, the attribute values that keep it where it is wanted, given those of the steps before it.
 * Throws where a step would shift that has no tag of its own to correct. `wantedPose` is also given the pose at which
 * the step's attributes put it as they are.
 */
export function placementEdits(
  deck: Deck,
  wantedPose: (step: Step, unedited: Pose) => Pose = savedPose,
): Record<string, string>[] {
  const placer = placerFor(deck);
  const zName = usualZName(deck);
  return deck.steps.map((step) => {
    const { pose } = placer.peek(step.attributes);
    const wanted = wantedPose(step, pose);
    const canWrite = step.tag && !step.sharesTag;
    if (!canWrite && !landsAt(pose, wanted)) {
      throw new InputError(
        `${placeOf(deck, step)}: "${step.id}" takes its place from an earlier slide and would move too. ${step.lock}`,
      );
    }
    const edits =
      canWrite && !samePose(pose, wanted)
        ? notate(placer, step.attributes, step.notation, wanted, zName)
        : {};
    placer.place(withEdits(step.attributes, edits));
    return edits;
  });
}

/** Throws where the poses cannot be saved. Only a step with no tag of its own can be in the way, which is rare. */
export function checkSavable(deck: Deck): void {
  if (deck.steps.some((step) => !step.tag || step.sharesTag)) placementEdits(deck);
}

/** The splice that edits the attributes of one tag of the source; none where there are no edits. */
export function attributeSplices(
  deck: Pick<Deck, 'markup' | 'codec'>,
  tag: Tag,
  edits: AttributeEdits,
): Splice[] {
  const writable = Object.entries(edits).map(([name, value]) => [name, value && deck.codec.writable(value)]);
  if (writable.length === 0) return [];
  const text = editStartTag(deck.markup.text.slice(tag.start, tag.openEnd), Object.fromEntries(writable));
  return [{ start: tag.start, end: tag.openEnd, text }];
}

/** The changes that saving makes to the source: one for each start tag that differs. */
export function saveSplices(deck: Deck): Splice[] {
  const placement = placementEdits(deck);
  return deck.steps.flatMap((step, index) => {
    if (!step.tag) return [];
    const substeps = step.substepEdits ? substepTags(deck, step) : [];
    return [
      ...attributeSplices(deck, step.tag, { ...placement[index], ...step.edits }),
      ...substeps.flatMap((tag, at) => attributeSplices(deck, tag, step.substepEdits?.[at] ?? {})),
    ];
  });
}

/** Reads the saved text afresh, and throws unless it puts every step where it is wanted. */
function verify(deck: Deck, text: string): void {
  const saved = parseMarkup(text, deck.markup.root?.attributes.id);
  const placer = placerFor(deck);
  const savedAttributes = (step: Step): Attributes =>
    step.tag && !step.sharesTag ? (saved.tags[step.tag.order]?.attributes ?? {}) : step.attributes;
  for (const step of deck.steps) {
    const { pose } = placer.place(savedAttributes(step));
    if (saved.tags.length !== deck.markup.tags.length || !landsAt(pose, savedPose(step))) {
      throw new InputError(
        `${placeOf(deck, step)}: "${step.id}" would not reload where it is; nothing was saved`,
      );
    }
  }
}

const savedTexts = new WeakMap<Deck, string>();

/** The source with the wanted poses and attributes written into it. Pass it through `codec.readable` to show it. */
export function saveText(deck: Deck): string {
  let text = savedTexts.get(deck);
  if (text === undefined) {
    const splices = saveSplices(deck);
    text = applySplices(deck.markup.text, splices);
    if (splices.length > 0) verify(deck, text);
    savedTexts.set(deck, text);
  }
  return text;
}

/** The saved file, in its own encoding. A deck with no edits gives the bytes that it was opened from. */
export function saveBytes(deck: Deck): Uint8Array<ArrayBuffer> {
  return deck.codec.encode(saveText(deck));
}
