import { type Attributes, hasClass } from '../source/attributes';
import { type Deck, placerFor, type Step, type StepKey } from './deck';
import { markdownParts } from './markdown';
import { decodeSource, type Source } from '../source/encoding';
import { InputError, messageOf } from '../input-error';
import { type Markup, parseMarkup, textOf } from '../source/markup';
import { notationOf } from '../placement/notation';
import type { Size } from '../placement/pose';
import { type Release, RELEASES } from '../placement/release';

export const MAX_DECK_BYTES = 100 * 1024 * 1024;
const DEFAULT_WINDOW: Size = { width: 1280, height: 720 };

export interface OpenOptions {
  readonly name?: string;
  readonly release?: Release;
  readonly window?: Size;
  readonly rootId?: string;
  /** Told from the deck's script tags unless given. */
  readonly splitsMarkdown?: boolean;
  /** Names the encoding of a file that declares none and is not UTF-8. */
  readonly guessEncoding?: () => string | undefined;
}

/** A file that has been read but not yet placed, since placing needs the release. */
export interface ParsedDeck extends Pick<Source, 'codec'> {
  readonly name: string;
  readonly markup: Markup;
}

const SPLIT_MARKDOWN =
  'It is one of several slides that share one Markdown block. Split the block into slides first.';
const REOPENED_TAG = 'The browser repeats its unclosed tag for several slides. Close the tag in the file.';

let lastKey = 0;

export function newKey(): StepKey {
  return ++lastKey;
}

/** Throws where a file of this size is past the limit. */
export function checkDeckSize(name: string, byteCount: number): void {
  if (byteCount > MAX_DECK_BYTES) throw new InputError(`${name} is larger than 100 MB, which is the limit`);
}

export function parseDeck(bytes: Uint8Array, options: OpenOptions = {}): ParsedDeck {
  const { name = 'the deck' } = options;
  checkDeckSize(name, bytes.length);
  const start = decodeSource(bytes.subarray(0, 1024)).text;
  if (start.includes('\0') && !/^\s*</.test(start))
    throw new InputError(`${name} is a binary file, not HTML`);
  const { text, codec } = decodeSource(bytes, options.guessEncoding);
  try {
    return { name, codec, markup: parseMarkup(text, options.rootId) };
  } catch (error) {
    throw new InputError(`${name}: ${messageOf(error)}`);
  }
}

/** The steps that impress.js would find in some markup, each with a new key, at the pose that it is written at. */
export function readSteps(deck: Omit<Deck, 'steps'>): Step[] {
  const placer = placerFor(deck);
  const tagsAt = new Map<number, number>();
  for (const { start } of deck.markup.steps) tagsAt.set(start, (tagsAt.get(start) ?? 0) + 1);

  const steps: Step[] = [];
  for (const tag of deck.markup.steps) {
    const isMarkdown = deck.splitsMarkdown && deck.release.plugins && hasClass(tag, 'markdown');
    const count = isMarkdown ? markdownParts(textOf(tag), deck.release).length : 1;
    const lock = count > 1 ? SPLIT_MARKDOWN : tagsAt.get(tag.start)! > 1 ? REOPENED_TAG : null;
    for (let copy = 0; copy < count; copy++) {
      const attributes: Attributes = copy === 0 ? tag.attributes : { ...tag.attributes, id: '' };
      const placed = placer.place(attributes);
      steps.push({
        key: newKey(),
        id: deck.codec.readable(attributes.id || `step-${steps.length + 1}`),
        pose: placed.pose,
        tag,
        attributes,
        edits: {},
        sharesTag: lock !== null,
        lock,
        notation: notationOf(attributes, placed),
      });
    }
  }
  return steps;
}

/** Places the steps of a parsed file. It may have none. */
export function placeDeck(parsed: ParsedDeck, options: OpenOptions = {}): Deck {
  const { release = RELEASES['1.1'], window = DEFAULT_WINDOW } = options;
  const library = release.dedentsMarkdown ? /\bmark(down|ed)\b/i : /\bmarkdown\b/i;
  const splitsMarkdown =
    options.splitsMarkdown ??
    parsed.markup.tags.some((tag) => tag.name === 'script' && library.test(tag.attributes.src ?? ''));
  const deck = { ...parsed, release, window, splitsMarkdown };
  return { ...deck, steps: readSteps(deck) };
}

/** Throws an error that says why, where a file has no steps. */
export function checkHasSteps({ name, markup }: ParsedDeck): void {
  if (markup.steps.length > 0) return;
  throw new InputError(
    markup.root
      ? `${name}:${markup.root.line}: no steps: nothing inside #${markup.root.attributes.id} has the class "step"`
      : `${name}: no steps: it has no element with the id "impress" that holds elements of the class "step"`,
  );
}

/** Reads a deck from its bytes, by the rules of impress.js 1.1 unless told otherwise. */
export function openDeck(bytes: Uint8Array, options: OpenOptions = {}): Deck {
  const parsed = parseDeck(bytes, options);
  checkHasSteps(parsed);
  return placeDeck(parsed, options);
}
