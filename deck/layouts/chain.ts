import { type Deck, placerFor, type Poses, type StepKey } from '../model/deck';
import { placementEdits } from '../model/save';
import { notationOf } from '../placement/notation';
import type { Placed } from '../placement/placement';
import { AXES, type Pose, samePose } from '../placement/pose';
import { type AttributeEdits, type Attributes, withEdits } from '../source/attributes';
import { applySplices, type Splice } from '../source/splice';
import { editStartTag } from '../source/start-tag';
import { type Clip, looseDeck } from '../structure/clips';

/** New slides as links of a chain of relative slides. */
export interface ChainedClip {
  readonly clip: Clip;
  /** Where the later slides come to stand if their tags stay as they are. Those that stay put are left out. */
  readonly moved: Poses;
}

const POSITIONING = /^data-([xyz]|rel-.+)$/;
const TURNING = /^data-rotate(-.+)?$/;
/** Differences below this are left over from rounding, and move nothing. */
const STILL = 0.012;

const pick = (attributes: Attributes, isWanted: (name: string) => boolean): Attributes =>
  Object.fromEntries(Object.entries(attributes).filter(([name]) => isWanted(name)));

/** Whether two steps stand alike and hand the same on to the next. */
const isSameLink = (one: Placed, other: Placed): boolean =>
  samePose(one.pose, other.pose, 1e-6) &&
  one.mode === other.mode &&
  AXES.every((axis) => one.offset[axis] === other.offset[axis] && one.turn[axis] === other.turn[axis]);

/** Each slide of the clip placed by the attributes `link`, behind the step at `index`. */
function chain(deck: Deck, written: Attributes[], index: number, clip: Clip, link: Attributes): ChainedClip {
  const placer = placerFor(deck);
  for (const attributes of written.slice(0, index + 1)) placer.place(attributes);
  // Where offsets count in turned axes, or turns are handed on, the chain decides the angles too.
  const setsAngles = placer.isInFrame(link) || AXES.some((axis) => placer.peek(link).turn[axis] !== 0);
  const isLinking = (name: string): boolean => POSITIONING.test(name) || (setsAngles && TURNING.test(name));

  /** The fewest changes that make a tag such a link. */
  const editsFor = (own: Attributes): AttributeEdits => {
    const bare = Object.fromEntries(Object.keys(pick(own, isLinking)).map((name) => [name, null]));
    const linked = { ...bare, ...pick(link, isLinking) } as AttributeEdits;
    const wanted = placer.peek(withEdits(own, linked));
    const isEnough = (edits: AttributeEdits): boolean =>
      isSameLink(placer.peek(withEdits(own, edits)), wanted);
    return [{ 'data-rel-to': null }, bare].find(isEnough) ?? linked;
  };

  const steps: Clip['steps'][number][] = [];
  const blocks = clip.blocks.map((block) => {
    const { markup, steps: loose } = looseDeck(deck, block);
    const offset = markup.root!.openEnd + 1;
    const splices: Splice[] = [];
    for (const tag of markup.steps) {
      const edits = editsFor(tag.attributes);
      const text = editStartTag(markup.text.slice(tag.start, tag.openEnd), edits);
      splices.push({ start: tag.start - offset, end: tag.openEnd - offset, text });
      const attributes = withEdits(tag.attributes, { ...edits, id: null });
      for (let count = loose.filter((step) => step.tag === tag).length; count > 0; count--) {
        const placed = placer.place(attributes);
        const own = clip.steps[steps.length]!.pose;
        const { x, y, z } = placed.pose;
        const pose = setsAngles ? { ...placed.pose, scale: own.scale } : { ...own, x, y, z };
        steps.push({ pose, notation: notationOf(attributes, placed) });
      }
    }
    return applySplices(block, splices);
  });

  const moved = new Map<StepKey, Pose>();
  deck.steps.forEach((step, at) => {
    if (at <= index) return;
    const { pose } = placer.place(written[at]!, step.sourcePose);
    if (!step.sourcePose && !samePose(pose, step.pose, STILL)) moved.set(step.key, pose);
  });
  return { clip: { ...clip, blocks, steps }, moved };
}

/**
 * The ways to make a clip part of the chain at the step with this index, the most natural first: going on as that
 * step does, and as the next one does. There are none where neither is relative.
 */
export function chainings(deck: Deck, index: number, clip: Clip): ChainedClip[] {
  const edits = placementEdits(deck);
  const written = deck.steps.map((step, at) => withEdits(step.attributes, edits[at]!));
  const placer = placerFor(deck);
  for (const attributes of written.slice(0, index + 1)) placer.place(attributes);
  const leadsOn = (link: Attributes): boolean => {
    const { offset, turn } = placer.peek(link);
    return !('data-rel-to' in link) && AXES.some((axis) => offset[axis] !== 0 || turn[axis] !== 0);
  };
  const inherited = pick(written[index]!, (name) => name === 'data-rotate-order');
  return [inherited, ...written.slice(index + 1, index + 2)]
    .filter(leadsOn)
    .map((link) => chain(deck, written, index, clip, link));
}
