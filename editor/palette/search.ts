/** Something that can be found by typing. */
export interface Findable {
  readonly name: string;
  /** Further words, which count for less. */
  readonly words: string;
}

export interface Found<Item> {
  readonly item: Item;
  /** The words around the match, where that is not in the name. */
  readonly excerpt?: string;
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

/** Finds the items that hold every word of a query, in any order, whatever their case and accents. */
export class Search<Item extends Findable> {
  readonly #entries: { item: Item; name: string; words: string }[];

  constructor(items: readonly Item[]) {
    this.#entries = items.map((item) => ({
      item,
      name: folded(item.name.normalize()),
      words: folded(item.words.normalize()),
    }));
  }

  /** The best first: a whole name, the start of one, words of one, and then the further words. */
  find(query: string): Found<Item>[] {
    const typed = folded(query.normalize()).match(/\S+/g) ?? [];
    const phrase = typed.join(' ');
    if (!phrase) return this.#entries.map(({ item }) => ({ item }));
    const found = this.#entries.flatMap(({ item, name, words }) => {
      const outside = typed.filter((word) => !name.includes(word));
      if (outside.some((word) => !words.includes(word))) return [];
      const tests = [
        name.replace(/…$/, '') === phrase,
        name.startsWith(phrase),
        typed.every((word) => startsWord(name, word)),
        startsWord(words, phrase),
        outside.length === 0,
        true,
      ];
      const at = words.indexOf(words.includes(phrase) ? phrase : outside[0]!);
      const excerpt = outside.length > 0 ? excerptAt(item.words.normalize(), at) : undefined;
      return { item, excerpt, rank: tests.indexOf(true) };
    });
    return found.sort((one, other) => one.rank - other.rank);
  }
}
