/** Matches what is typed with the names of a command, word by word and through synonyms. */
import { FILLERS, SYNONYMS } from './vocabulary';

/** A word of a name, and the others that mean the same. */
type Meaning = readonly string[];

const meanings = new Map<string, Meaning>(
  SYNONYMS.map((line) => line.split(' ')).flatMap((words) => words.map((word) => [word, words] as const)),
);
const fillers = new Set(FILLERS.split(' '));
/** People name what a command works on, where its label often does not. */
const objects = new Set([...meanings.get('slide')!, 'selection']);

/** The words that count in a text that is already in lower case, without the endings of plurals and possessives. */
export function wordsIn(text: string): string[] {
  return (text.replace(/'s\b/g, '').match(/[\p{L}\d][\p{L}\d-]*/gu) ?? [])
    .filter((word) => !fillers.has(word))
    .map((word) => word.replace(/(?<=..[^s])s$/, ''));
}

export const namesSlide = (query: string): boolean =>
  wordsIn(query.toLowerCase()).some((word) => meanings.get('slide')!.includes(word));

const isMeant = (meaning: Meaning, typed: string): boolean => meaning.some((word) => word.startsWith(typed));

/** The label of a command, or another name for it. */
export class Name {
  readonly #meanings: Meaning[];

  constructor(text: string) {
    this.#meanings = wordsIn(text).map((word) => meanings.get(word) ?? [word]);
  }

  /** Whether a typed word is one of its words, or the start of one. */
  has(typed: string): boolean {
    return this.#meanings.some((meaning) => isMeant(meaning, typed));
  }

  /** How many of its words the typed ones leave out. `Infinity` if they hold a word that it lacks. */
  wordsLeftOut(typed: readonly string[]): number {
    const leftOut = this.#meanings.filter((meaning) => !typed.some((word) => isMeant(meaning, word))).length;
    const strays = typed.filter((word) => !this.has(word));
    // "remove slide" is Delete, but it is not the start of "Remove the narration".
    const isObject = (word: string): boolean => [...objects].some((object) => object.startsWith(word));
    return strays.length === 0 || (leftOut === 0 && strays.every(isObject)) ? leftOut : Infinity;
  }

  /** Whether each of its words was typed in full. */
  isSpelledOutIn(typed: readonly string[]): boolean {
    return this.#meanings.every((meaning) => typed.some((word) => meaning.includes(word)));
  }
}
