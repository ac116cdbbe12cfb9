import type { Deck } from '../model/deck';
import { applySplices, type Splice } from '../source/splice';
import { fitToFile, shownSource } from './blocks';
import type { PageTags } from './page-tags';
import { type Hunk, hunksBetween, partnersBy, tagMeaning, type Token, tokensOf } from './tokens';

const meanings = (tokens: Token[]): string[] => tokens.map(({ meaning }) => meaning);

/** Whether one spelling of some markup can have this token and another lack it. */
const isOptional = ({ kind, meaning }: Token): boolean =>
  kind === 'end tag' || kind === 'space' || kind === 'comment' || meaning === '<tbody';

/** What markup means, so that two spellings of it compare equal. */
export function meaningOf(html: string): string {
  return meanings(tokensOf(html).filter((token) => !isOptional(token) || token.kind === 'comment')).join(
    '\n',
  );
}

/** A line that comes or goes does so with the white space before it, which is its indentation, not that after. */
function withLeadingSpace(hunk: Hunk, old: Token[], wanted: Token[]): Hunk {
  const { start, end, newStart, newEnd } = hunk;
  const last = start === end ? wanted[newEnd - 1] : newStart === newEnd ? old[end - 1] : undefined;
  const slides = last?.kind === 'space' && old[start - 1]?.meaning === last.meaning;
  return slides ? { start: start - 1, end: end - 1, newStart: newStart - 1, newEnd: newEnd - 1 } : hunk;
}

/** Tokens whose tags count as the same whatever their styles, which a page spells anew and scripts add to. */
function styleless(html: string, readable = (text: string): string => text): Token[] {
  return tokensOf(html, readable).map((token) =>
    token.kind === 'tag'
      ? { ...token, meaning: tagMeaning(readable(html.slice(token.start, token.end)), 'style') }
      : token,
  );
}

/**
 * Makes the change from `base` to `changed` in `source`, which is a piece of the deck's file and another
 * version of `base`. Only the words and tags that changed are written. Gives `undefined` where `source` differs
 * from `base` at the change. Both versions are a browser's, and `page` gives their tags the author's spelling.
 */
export function mergeHtml(
  deck: Deck,
  source: string,
  base: string,
  changed: string,
  page: PageTags,
): string | undefined {
  const [old, wanted, written] = [
    styleless(base),
    styleless(changed),
    styleless(source, deck.codec.readable),
  ];
  const partners = partnersBy(hunksBetween(meanings(old), meanings(written)), old.length);
  const matched = new Set(partners);

  /** The nearest token of `source` from `index` on that is also in `base`, past optional ones only. */
  const nearest = (index: number, direction: 1 | -1): number | undefined => {
    while (partners[index] === -1 && isOptional(old[index]!)) index += direction;
    if (index < 0 || index >= old.length) return index < 0 ? -1 : written.length;
    return partners[index] === -1 ? undefined : partners[index];
  };
  const isShared = (start: number, end: number): boolean =>
    old.slice(start, end).every((token, at) => partners[start + at] !== -1 || isOptional(token));
  const hasNoExtras = (first: number, last: number): boolean =>
    written.slice(first, last + 1).every((token, at) => matched.has(first + at) || isOptional(token));

  const splices: Splice[] = [];
  const textOf = (html: string, { start, end }: Token): string => html.slice(start, end);
  const hunks = hunksBetween(meanings(old), meanings(wanted)).map((hunk) =>
    withLeadingSpace(hunk, old, wanted),
  );
  for (const [index, kept] of partnersBy(hunks, old.length).entries()) {
    const [token, partner] = [old[index]!, written[partners[index]!]];
    if (token.kind !== 'tag' && token.kind !== 'space') continue;
    const [before, after] = [textOf(base, token), kept < 0 ? undefined : textOf(changed, wanted[kept]!)];
    if (token.kind === 'space') {
      // Lines that go into a list, or come out of one, are indented anew, and a paragraph that becomes code loses its wrapping.
      const isInCode = (): boolean => /<pre\b(?![^]*<\/pre>)/.test(changed.slice(0, wanted[kept]!.start));
      if (
        partner &&
        after !== undefined &&
        (after.includes('\n') ? after !== before : before.includes('\n') && isInCode())
      )
        splices.push({ ...partner, text: fitToFile(deck, after) });
      continue;
    }
    if (partner) page.learn(before, shownSource(deck, textOf(source, partner)));
    if (after === undefined || after === before) continue;
    if (!partner) return undefined;
    splices.push({ ...partner, text: page.restyle(textOf(source, partner), before, after) });
  }
  for (const { start, end, newStart, newEnd } of hunks) {
    if (!isShared(start, end)) return undefined;
    const spelled = (token: Token): string => page.spell(token, textOf(changed, token));
    const text = fitToFile(deck, wanted.slice(newStart, newEnd).map(spelled).join(''));
    const inside = partners.slice(start, end).filter((partner) => partner >= 0);
    if (inside.length > 0) {
      if (!hasNoExtras(inside[0]!, inside.at(-1)!)) return undefined;
      splices.push({ start: written[inside[0]!]!.start, end: written[inside.at(-1)!]!.end, text });
      continue;
    }
    // New text holds on to the neighbour that both have, and to a word rather than to anything else.
    const [before, after] = [nearest(start - 1, -1), nearest(end, 1)];
    const holdsAfter =
      partners[start - 1] === -1 || (old[start - 1]?.kind !== 'text' && old[end]?.kind === 'text');
    const afterAt = after === undefined ? undefined : (written[after]?.start ?? source.length);
    const beforeAt = before === undefined ? undefined : (written[before]?.end ?? 0);
    const at = holdsAfter ? (afterAt ?? beforeAt) : (beforeAt ?? afterAt);
    if (at === undefined) return undefined;
    splices.push({ start: at, end: at, text });
  }
  return applySplices(source, splices);
}
