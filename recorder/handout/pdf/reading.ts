import type { Word } from '../protocol';

function tokensOf(text: string): string[] {
  const plain = text.normalize('NFKC').toLowerCase();
  return plain.replace(/\p{Cf}/gu, '').match(/\S+/g) ?? [];
}

const lettersOf = (token: string): string => token.replace(/[^\p{L}\p{M}\p{N}]/gu, '');

/**
 * Whether the text that a reader finds in a printout has a slide's words whole, in their order and once only. It may
 * have more, such as a list's numbers, quotation marks that a style adds or the labels in a picture.
 */
export function readsAs(printed: string, words: readonly Word[]): boolean {
  const expected = tokensOf(words.map(({ text }) => text).join(' '));
  const known = new Set(expected.map(lettersOf));
  let matched = 0;
  for (const token of tokensOf(printed)) {
    const next = expected[matched];
    if (next !== undefined && token.includes(next) && lettersOf(token) === lettersOf(next)) matched++;
    else if (known.has(lettersOf(token)) && /\p{L}/u.test(token)) return false;
  }
  return matched === expected.length;
}
