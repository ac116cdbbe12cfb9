import { Name, wordsIn } from './wording';

/** Something that can be found by typing. */
export interface Findable {
  readonly name: string;
  /** Further words, which count for less. */
  readonly words: string;
  /** A command has this list, even if empty, and is then found through synonyms too. */
  readonly otherNames?: readonly string[];
}

export interface Found<Item> {
  readonly item: Item;
  /** The words around the match, where that is not in the name. */
  readonly excerpt?: string;
  /** Whether the query is the whole of one of its names. */
  readonly isExact?: boolean;
}

const EXCERPT = { before: 24, length: 110 };

/** Without case and accents. Each character keeps its place, so that a match can be found again in the original. */
function folded(text: string): string {
  return text
    .replace(/[^\0-\x7f]/gu, (character) => {
      const plain = character.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
      return plain.length === character.length ? plain : character;
    })
    .replace(/[‘’]/g, "'")
    .toLowerCase();
}

function startsWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (at === 0 || !/[\p{L}\d]/u.test(text[at - 1]!)) return true;
  return false;
}

function excerptAt(text: string, index: number): string {
  const earliest = Math.max(0, index - EXCERPT.before);
  const space = earliest > 0 ? text.indexOf(' ', earliest) : -1;
  const start = space >= 0 && space < index ? space + 1 : earliest;
  return (start > 0 ? '…' : '') + text.slice(start, start + EXCERPT.length);
}

/** The ways in which an item can match, the best first. */
const RANKS = [
  'phrase for a command',
  'whole name',
  'word for a command',
  'start of the name',
  'words of the name',
  'part of a name for a command',
  'words for a command',
  'start of further words',
  'inside the name',
  'further words',
] as const;
type Rank = (typeof RANKS)[number];

interface Indexed<Item> {
  readonly item: Item;
  readonly name: string;
  readonly words: string;
  /** For a command: each of its names, and all their words together with its further words. */
  readonly command?: { readonly names: readonly Name[]; readonly allWords: Name };
}

/** How the typed letters occur in an item, if they all do. */
function literalRank({ name, words }: Indexed<unknown>, typed: readonly string[]): Rank | undefined {
  const phrase = typed.join(' ');
  if (typed.some((word) => !name.includes(word) && !words.includes(word))) return undefined;
  if (name.replace(/…$/, '') === phrase) return 'whole name';
  if (name.startsWith(phrase)) return 'start of the name';
  if (typed.every((word) => startsWord(name, word))) return 'words of the name';
  if (startsWord(words, phrase)) return 'start of further words';
  return typed.every((word) => name.includes(word)) ? 'inside the name' : 'further words';
}

/** How the typed words, or others that mean the same, name a command. */
function commandRank({ command }: Indexed<unknown>, typed: readonly string[]): Rank | undefined {
  if (!command || typed.length === 0) return undefined;
  const whole = command.names.filter((name) => name.wordsLeftOut(typed) === 0);
  // A new slide is titled "New slide", and that must not hide the command.
  if (typed.length > 1 && whole.length > 0) return 'phrase for a command';
  if (whole.some((name) => name.isSpelledOutIn(typed))) return 'word for a command';
  if (command.names.some((name) => name.wordsLeftOut(typed) < Infinity))
    return 'part of a name for a command';
  return typed.every((word) => command.allWords.has(word)) ? 'words for a command' : undefined;
}

/** Finds the items that hold every word of a query, in any order, whatever their case and accents. */
export class Search<Item extends Findable> {
  readonly #entries: Indexed<Item>[];

  constructor(items: readonly Item[]) {
    this.#entries = items.map((item) => {
      const [name, words] = [folded(item.name.normalize()), folded(item.words.normalize())];
      const names = item.otherNames && [name, ...item.otherNames.map(folded)];
      const command = names && {
        names: names.map((text) => new Name(text)),
        allWords: new Name([...names, words].join(' ')),
      };
      return { item, name, words, command };
    });
  }

  /** The best first. */
  find(query: string): Found<Item>[] {
    const typed = folded(query.normalize()).match(/\S+/g) ?? [];
    const phrase = typed.join(' ');
    if (!phrase) return this.#entries.map(({ item }) => ({ item }));
    const typedWords = wordsIn(phrase);
    const found = this.#entries.flatMap((entry) => {
      const { item, name, words } = entry;
      const ranks = [literalRank(entry, typed), commandRank(entry, typedWords)];
      const rank = RANKS.findIndex((each) => ranks.includes(each));
      if (rank < 0) return [];
      const outside = ranks[0] && typed.find((word) => !name.includes(word));
      const at = outside ? words.indexOf(words.includes(phrase) ? phrase : outside) : -1;
      return {
        item,
        excerpt: at < 0 ? undefined : excerptAt(item.words.normalize(), at),
        isExact: rank <= RANKS.indexOf('word for a command'),
        rank,
        // Among commands of one rank, the label that was typed comes before one that is only another name.
        isLiteral: ranks[0] === 'whole name',
      };
    });
    return found.sort((one, other) => one.rank - other.rank || +other.isLiteral - +one.isLiteral);
  }
}
