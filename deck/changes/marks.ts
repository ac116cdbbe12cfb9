import { isPlacing } from '../fields/fields';
import { type Deck, type Step, stepTitle } from '../model/deck';
import { type Tag, tagsInside, textOf } from '../source/markup';
import { NUMBER_FIELDS } from '../placement/pose';
import { contentOf } from '../structure/content';
import { meaningOf } from '../structure/merge-html';

/** What a step is known by in another version of the source. */
export interface Mark {
  /** The id that is written on it; empty where it has none. */
  readonly id: string;
  /** Digests of its words and of its pose. */
  readonly text: string;
  readonly place: string;
  /** A digest of the addresses of its pictures and media; empty where it has none. Older drafts lack it. */
  readonly pictures?: string;
  /** What to call it in a message. */
  readonly name: string;
}

/** A short stand-in for a text, by which to tell whether it has changed (32-bit FNV-1a and the length). */
export function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${(hash >>> 0).toString(36)}.${text.length}`;
}

/** The ends of the addresses that a tag shows. All of an embedded picture would take long to read. */
function addressesIn({ attributes: { src, style } }: Tag): string[] {
  const background = style?.includes('url(') ? /url\(([^)]*)/.exec(style)![1] : undefined;
  return [src, background].flatMap((address) => address?.slice(-200) ?? []);
}

export function markOf(deck: Deck, step: Step): Mark {
  const words = step.tag ? deck.codec.readable(textOf(step.tag)).replace(/\s+/g, '') : '';
  const id = step.attributes.id ? step.id : '';
  const pictures = step.tag
    ? [step.tag, ...tagsInside(deck.markup, step.tag)].flatMap(addressesIn).join()
    : '';
  return {
    id,
    text: words && digest(words),
    place: digest(NUMBER_FIELDS.map((field) => Math.round(step.pose[field] * 10)).join()),
    pictures: pictures && digest(pictures),
    name: id || stepTitle(deck, step) || step.id,
  };
}

/** A digest of a step's pose, attributes and content that does not depend on how they are spelled. */
export function stateOf(deck: Deck, step: Step): string {
  const attributes = Object.entries(step.attributes).filter(([name]) => !isPlacing(name));
  return digest([markOf(deck, step).place, ...attributes.sort(), meaningOf(contentOf(deck, step))].join());
}

/** For each mark, the step of `deck` that it stands for, if that can be told. */
export function findSteps(marks: readonly Mark[], deck: Deck): (Step | undefined)[] {
  const others = deck.steps.map((step) => markOf(deck, step));
  const partners: (number | undefined)[] = marks.map(() => undefined);
  const paired = new Set<number>();
  const pair = (index: number, other: number): void => void paired.add((partners[index] = other));

  const knowsPictures = marks.every(({ pictures }) => pictures !== undefined);
  const traits: ((mark: Mark) => string)[] = [
    ({ id, text, place, pictures }) => `${id} ${text} ${place} ${knowsPictures ? pictures : ''}`,
    ({ id, text }) => id && `${id} ${text}`,
    ({ id }) => id,
    ({ text, pictures }) => (knowsPictures && pictures ? `${text} ${pictures}` : ''),
    ({ text, place }) => `${text} ${place}`,
    ({ text }) => text,
  ];
  const pairBy = (traitOf: (mark: Mark) => string): void => {
    const groups = new Map<string, [number[], number[]]>();
    const group = (mark: Mark): [number[], number[]] => {
      const trait = traitOf(mark);
      if (trait && !groups.has(trait)) groups.set(trait, [[], []]);
      return groups.get(trait) ?? [[], []];
    };
    marks.forEach((mark, index) => partners[index] ?? group(mark)[0].push(index));
    others.forEach((mark, index) => paired.has(index) || group(mark)[1].push(index));
    for (const [indexes, otherIndexes] of groups.values()) {
      if (indexes.length === otherIndexes.length)
        indexes.forEach((index, at) => pair(index, otherIndexes[at]!));
    }
  };
  traits.forEach(pairBy);

  // Steps that were rewritten: as many of them lie between the same neighbours on both sides.
  for (let start = 0; start < marks.length; start++) {
    if (partners[start] !== undefined) continue;
    let end = start;
    while (end < marks.length && partners[end] === undefined) end++;
    const from = (partners[start - 1] ?? -1) + 1;
    const gap = marks.slice(start, end);
    const isSameGap = (partners[end] ?? others.length) - from === gap.length;
    if (isSameGap && gap.every((_, at) => !paired.has(from + at))) {
      gap.forEach(({ id, place }, at) => {
        const other = others[from + at]!;
        if (!id || !other.id || place === other.place) pair(start + at, from + at);
      });
    }
    start = end;
  }
  pairBy(({ id, place }) => `${id} ${place}`);
  return partners.map((other) => deck.steps[other ?? -1]);
}
