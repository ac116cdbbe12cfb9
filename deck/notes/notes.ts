import { InputError } from '../input-error';
import { type Deck, type Step, type StepKey, stepOf } from '../model/deck';
import { hasClass } from '../source/attributes';
import { applySplices } from '../source/splice';
import { fitToFile, refusal, spaceAfter, spaceBefore } from '../structure/blocks';
import { contentSource, setContentSources, whyUneditable } from '../structure/content';
import { gapOf, type Notes, readNotes, shownText } from './letters';
import { gapSplices } from './rewrite-gaps';
import { letterSplices, type Typed } from './rewrite-letters';

const MAX_NOTES_CHARACTERS = 100_000;

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** How to keep notes from the audience: by the deck's own rule, or by an attribute where it has none. */
export type Hiding = 'rule' | 'hidden' | 'style';

const HIDING: Record<Hiding, string> = {
  rule: '',
  hidden: ' hidden',
  style: ' hidden style="display:none!important"',
};

const escapeText = (text: string): string => text.replace(/[&<>]/g, (mark) => ESCAPES[mark]!);
const lettersText = (letters: readonly Typed[]): string => letters.map(({ text }) => text).join('');

/** Why a step's notes cannot be edited, as a sentence for the author; `null` when they can. */
export function whyNoNotes(deck: Deck, step: Step): string | null {
  const isMarkdown = hasClass(step, 'markdown') && deck.splitsMarkdown && deck.release.plugins;
  return isMarkdown
    ? 'impress.js turns all the text of a Markdown slide into the slide, so the audience would see its notes.'
    : whyUneditable(deck, step);
}

/** A step's notes as plain text, with a line for each `<br>` or item and a blank line between paragraphs. */
export function notesOf(deck: Deck, step: Step): string {
  return shownText(readNotes(contentSource(deck, step), deck.codec.readable).letters);
}

function typedLetters(text: string): Typed[] {
  // A browser drops or replaces control characters and halves of pairs.
  const plain = text.replace(/\r\n?/g, '\n').replace(/(?![\t\n])\p{Cc}|\p{Surrogate}/gu, ' ');
  return [...plain.trimEnd().matchAll(/([\t\n ]*)([^\t\n ])/gu)].map(([, space, letter]) => ({
    text: letter!,
    before: { text: gapOf(space!) },
  }));
}

/** The element that new notes of a step are put in. It is `aside` where the deck's other notes are. */
export function notesTagName(deck: Deck, step: Step): string {
  const usual = deck.markup.tags.find((tag) => hasClass(tag, 'notes'))?.name;
  // A block would end a step that is a paragraph.
  return step.tag?.name === 'p' ? 'span' : usual === 'aside' ? usual : 'div';
}

/** Adds an empty notes element at the end of a step's content, on a line of its own where the rest has lines. */
function withElement(deck: Deck, step: Step, content: string, hiding: Hiding): string {
  const name = notesTagName(deck, step);
  const at = content.length - spaceBefore(content, content.length).length;
  const lead = /(\r\n|\r|\n)[\t ]*$/.exec(spaceAfter(content, 0))?.[0] ?? '';
  return applySplices(content, [
    { start: at, end: at, text: `${lead}<${name} class="notes"${HIDING[hiding]}></${name}>` },
  ]);
}

function rewritten(deck: Deck, source: string, typed: readonly Typed[]): string | undefined {
  const read = (content: string): Notes => readNotes(content, deck.codec.readable);
  const fit = (html: string): string => fitToFile(deck, html);
  let content = applySplices(
    source,
    letterSplices(source, read(source), typed, (text) => fit(escapeText(text))),
  );
  // Joining two paragraphs leaves the white space at their ends for a second round, and the third only checks.
  for (let round = 0; round < 3; round++) {
    const { letters } = read(content);
    if (lettersText(letters) !== lettersText(typed)) return undefined;
    const splices = round < 2 ? gapSplices(content, letters, typed, fit) : [];
    if (splices.length === 0) break;
    content = applySplices(content, splices);
  }
  return content;
}

/**
 * Gives a step's notes this text. Their markup stays around the words that stay, and what is new is written as
 * text. Where the step has no notes, it gets an element that is hidden in the way given.
 */
export function setNotes(deck: Deck, key: StepKey, text: string, hiding: Hiding = 'hidden'): Deck {
  const step = stepOf(deck, key);
  const reason = whyNoNotes(deck, step);
  if (reason) throw refusal(deck, step, 'given notes', reason);
  if (text.length > MAX_NOTES_CHARACTERS)
    throw new InputError(
      `A slide's notes can have up to ${MAX_NOTES_CHARACTERS.toLocaleString('en')} characters.`,
    );
  const typed = typedLetters(text);
  let source = contentSource(deck, step);
  const { elements, letters } = readNotes(source, deck.codec.readable);
  if (elements.length === 0 && typed.length === 0) return deck;
  if (elements.length === 0) source = withElement(deck, step, source, hiding);

  // What is typed next to a bare `<` or `&` of the source can make a tag or a reference of it.
  const bare = letters.filter(({ start, end }) => /^[&<]$/.test(source.slice(start, end)));
  const escaped = bare.map(({ start, end, text }) => ({ start, end, text: escapeText(text) }));
  const hasElement = elements.length > 0 || readNotes(source, deck.codec.readable).elements.length > 0;
  const content = hasElement
    ? (rewritten(deck, source, typed) ?? rewritten(deck, applySplices(source, escaped), typed))
    : undefined;
  if (content === undefined) throw refusal(deck, step, 'given these notes', 'Change them in the HTML panel.');
  return setContentSources(deck, new Map([[key, content]]));
}

/** Hides the notes elements that a step has, by attributes. */
export function hideNotes(deck: Deck, key: StepKey, hiding: Hiding): Deck {
  const source = contentSource(deck, stepOf(deck, key));
  const splices = readNotes(source, deck.codec.readable).elements.flatMap(({ attrs, sourceCodeLocation }) => {
    const has = (name: string): boolean => attrs.some((attr) => attr.name === name);
    const { startTag, attrs: places } = sourceCodeLocation!;
    const at = places?.class?.endOffset ?? startTag!.endOffset - 1;
    const added = HIDING[hiding].split(' ').filter((written) => written && !has(written.split('=')[0]!));
    return added.map((written) => ({ start: at, end: at, text: ` ${written}` }));
  });
  return setContentSources(deck, new Map([[key, applySplices(source, splices)]]));
}
