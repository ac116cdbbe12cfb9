/** Taking elements out of a step, and putting copies and new ones in. */
import { type Deck, type StepKey, stepOf } from '../model/deck';
import { hasClass } from '../source/attributes';
import type { Tag } from '../source/markup';
import type { Splice } from '../source/splice';
import { fitToFile, shownSource, spaceAfter, spaceBefore } from '../structure/blocks';
import { looseDeck } from '../structure/clips';
import { checkFits } from '../structure/content';
import { takenIds } from '../structure/ids';
import { withFreeIds } from '../structure/insert';
import { spellName, spellStartTag } from '../styles/spelling';
import { ContentEdit, type ElementIndex, type ElementsEdited, elementTags } from './edit';

/** Where a new element stands, in the slide's pixels from the top left of its padding. */
export interface Spot {
  readonly left: number;
  readonly top: number;
}

export interface NewPicture extends Spot {
  readonly source: string;
  readonly title: string;
  readonly width: number;
}

/** The line break and indentation before an offset, if it starts a line. */
const lineStartAt = (text: string, offset: number): string | undefined =>
  /(?:\r\n|\r|\n)[\t ]*$/.exec(spaceBefore(text, offset))?.[0];

/** Deletes elements. One that has its lines to itself takes those along, and one between words a space. */
export function removeElements(deck: Deck, key: StepKey, indexes: readonly ElementIndex[]): Deck {
  const edit = new ContentEdit(deck, key);
  const gone = edit.outermost(indexes);
  const splices = gone.map((tag): Splice => {
    const { start, end } = edit.spanOf(tag);
    const [before, after] = [spaceBefore(edit.text, start), spaceAfter(edit.text, end)];
    const lineStart = lineStartAt(edit.text, start);
    const ownSpace = lineStart ? (/[\r\n]/.test(after) ? lineStart : '') : after ? before : '';
    return { start: start - ownSpace.length, end, text: '' };
  });
  return edit.apply(splices, -gone.reduce((count, tag) => count + edit.sizeOf(tag), 0));
}

/** Makes insertions, each `lead` and then some markup, and finds the outermost elements that they bring. */
function insert(
  edit: ContentEdit,
  key: StepKey,
  insertions: { at: number; lead: string; source: string }[],
): ElementsEdited {
  const taken = takenIds(edit.deck);
  let growth = 0;
  const splices = insertions.map(({ at, lead, source }) => {
    const text = lead + withFreeIds(edit.deck, source, taken);
    growth += text.length;
    return { start: at, end: at, text, to: at + growth };
  });
  const deck = edit.apply(splices, null);
  const spliceOf = (tag: Tag | null): unknown =>
    tag && splices.find(({ text, to }) => tag.start >= to - text.length && tag.start < to);
  const tags = elementTags(deck, stepOf(deck, key));
  if (tags.filter((tag) => !spliceOf(tag)).length !== edit.tags.length)
    throw edit.refusal('A tag in it is not closed, or closed twice.');
  return {
    deck,
    indexes: [...tags.keys()].filter((index) => spliceOf(tags[index]!) && !spliceOf(tags[index]!.parent)),
  };
}

/** Puts a copy after each element, with ids that are free. */
export function duplicateElements(
  deck: Deck,
  key: StepKey,
  indexes: readonly ElementIndex[],
): ElementsEdited {
  const edit = new ContentEdit(deck, key);
  const originals = edit.outermost(indexes);
  const edited = insert(
    edit,
    key,
    originals.map((tag) => {
      const { start, end } = edit.spanOf(tag);
      const lead = lineStartAt(edit.text, start) ?? spaceBefore(edit.text, start);
      return { at: end, lead, source: edit.text.slice(start, end) };
    }),
  );
  if (edited.indexes.length === originals.length) return edited;
  throw edit.refusal('A tag in it is not closed, or closed twice.');
}

/** The markup of some elements, each as a text field shows it. */
export function copyElements(deck: Deck, key: StepKey, indexes: readonly ElementIndex[]): string[] {
  const edit = new ContentEdit(deck, key);
  const spans = edit.outermost(indexes).map((tag) => edit.spanOf(tag));
  return spans.map(({ start, end }) => shownSource(deck, edit.text.slice(start, end)));
}

/** Adds pieces of HTML after an element, or else at the end of the step but before its notes. */
export function addElements(
  deck: Deck,
  key: StepKey,
  pieces: readonly string[],
  after?: ElementIndex,
): ElementsEdited {
  const edit = new ContentEdit(deck, key);
  const { text, stepTag, tags } = edit;
  for (const html of pieces) checkFits(deck, html);
  if (pieces.some((html) => looseDeck(deck, html).steps.length > 0))
    throw edit.refusal('A slide cannot go inside another.');
  const children = tags.filter(({ parent }) => parent === stepTag);
  const notes = children[children.findLastIndex((tag) => !hasClass(tag, 'notes')) + 1];
  const end = notes?.start ?? stepTag.closeStart;
  const sibling = after === undefined ? undefined : tags[after];
  const at = sibling ? edit.spanOf(sibling).end : end - spaceBefore(text, end).length;
  const model = (sibling ?? children[0])?.start ?? stepTag.openEnd + spaceAfter(text, stepTag.openEnd).length;
  const lead = lineStartAt(text, model) ?? '';
  return insert(
    edit,
    key,
    pieces.map((html) => ({ at, lead, source: fitToFile(deck, html) })),
  );
}

const placedAt = ({ left, top }: Spot): Record<string, string> => ({
  position: 'absolute',
  left: `${Math.round(left)}px`,
  top: `${Math.round(top)}px`,
});

/** Adds a paragraph that is placed against the slide, so that nothing else moves. */
export function addText(deck: Deck, key: StepKey, words: string, spot: Spot): ElementsEdited {
  const { spelling } = new ContentEdit(deck, key);
  const startTag = spellStartTag('p', {}, { ...placedAt(spot), margin: '0' }, spelling);
  const text = words.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return addElements(deck, key, [`${startTag}${text}</${spellName('p', spelling)}>`]);
}

/** Adds pictures that are placed against the slide, so that nothing else moves. */
export function addPictures(deck: Deck, key: StepKey, pictures: readonly NewPicture[]): ElementsEdited {
  const { spelling } = new ContentEdit(deck, key);
  const tags = pictures.map(({ source, title, width, ...spot }) => {
    const style = { ...placedAt(spot), width: `${Math.round(width)}px`, height: 'auto', margin: '0' };
    return spellStartTag('img', { src: source, alt: title.replaceAll('&', '&#38;') }, style, spelling);
  });
  return addElements(deck, key, tags);
}
