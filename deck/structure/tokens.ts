import { diffArrays } from 'diff';
import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { writtenAttributes } from '../source/start-tag';

/** A tag, a comment, a word, a run of white space or any other single character. */
export interface Token {
  readonly start: number;
  readonly end: number;
  readonly kind: 'tag' | 'end tag' | 'comment' | 'space' | 'text';
  /** What it means, however it is spelled: quotes, letter case, references and spacing do not count. */
  readonly meaning: string;
}

/** The tokens from `start` to `end` of one list stand where those from `newStart` to `newEnd` do in another. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

const TOKEN =
  /<!--[^]*?(?:-->|$)|<\/?[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*(?:>|$)|&#?\w+;|[\t\n\f\r ]+|\w+|[\uf700-\uf7ff]+|[^]/giu;
/** Past this many differing tokens, finding the shortest difference takes too long and all counts as changed. */
const MAX_EDIT_LENGTH = 1500;

const references = new Map<string, string>();

export function withoutReferences(text: string): string {
  return text.replace(/&#?\w+;/g, (reference) => {
    if (!references.has(reference)) {
      references.set(reference, (parseFragment(reference).childNodes[0] as Tree.TextNode).value);
    }
    return references.get(reference)!;
  });
}

/** `ignored` names an attribute that does not count. */
export function tagMeaning(tag: string, ignored?: string): string {
  const attributes = writtenAttributes(tag)
    .filter(({ name }) => name.toLowerCase() !== ignored)
    .map(({ name, value }) => `${name.toLowerCase()}=${withoutReferences(value).replace(/\s+/g, ' ')}`);
  return [/^<[^\s/>]+/.exec(tag)![0].toLowerCase(), ...attributes.sort()].join(' ');
}

/** Cuts markup into tokens that cover all of it. `readable` is the codec's, for markup that is a file's source. */
export function tokensOf(html: string, readable = (text: string): string => text): Token[] {
  const tokens: Token[] = [];
  let keepsSpaces = false;
  for (const { 0: source, index: start } of html.matchAll(TOKEN)) {
    const text = readable(source);
    const add = (kind: Token['kind'], meaning: string): number =>
      tokens.push({ start, end: start + source.length, kind, meaning });
    if (/^<\/?(pre|textarea)\b/i.test(text)) keepsSpaces = text[1] !== '/';
    if (text.startsWith('<!--')) add('comment', text.replace(/\s+/g, ' '));
    else if (/^<\/./.test(text)) add('end tag', text.replace(/\s/g, '').toLowerCase());
    else if (/^<./.test(text)) add('tag', tagMeaning(text));
    else if (/^[\t\n\f\r ]/.test(text)) add('space', keepsSpaces ? text.replace(/\r\n?/g, '\n') : ' ');
    else if (text === source || text.length !== source.length) add('text', withoutReferences(text));
    else {
      // Each of these stand-ins is one character.
      for (let at = start; at < start + source.length; at++) {
        tokens.push({ start: at, end: at + 1, kind: 'text', meaning: text[at - start]! });
      }
    }
  }
  return tokens;
}

/** Where two lists differ. */
export function hunksBetween(old: readonly string[], changed: readonly string[]): Hunk[] {
  let head = 0;
  while (head < old.length && old[head] === changed[head]) head++;
  let tail = 0;
  const most = Math.min(old.length, changed.length) - head;
  while (tail < most && old.at(-1 - tail) === changed.at(-1 - tail)) tail++;
  const middle = (list: readonly string[]): string[] => list.slice(head, list.length - tail);
  const parts = diffArrays(middle(old), middle(changed), { maxEditLength: MAX_EDIT_LENGTH });
  if (!parts) return [{ start: head, end: old.length - tail, newStart: head, newEnd: changed.length - tail }];

  const hunks: Hunk[] = [];
  let [end, newEnd] = [head, head];
  for (const { added, removed, count } of parts) {
    const last = hunks.at(-1);
    const opening = { start: end, newStart: newEnd };
    if (!added) end += count;
    if (!removed) newEnd += count;
    if (!added && !removed) continue;
    const carriesOn = last?.end === opening.start && last.newEnd === opening.newStart;
    hunks.push({ ...(carriesOn ? hunks.pop()! : opening), end, newEnd });
  }
  return hunks;
}

/** For each of `count` tokens, its index in the list that these hunks make of them, or -1. */
export function partnersBy(hunks: readonly Hunk[], count: number): number[] {
  const partners: number[] = [];
  let shift = 0;
  for (const { start, end, newEnd } of hunks) {
    while (partners.length < end) partners.push(partners.length < start ? partners.length + shift : -1);
    shift = newEnd - end;
  }
  while (partners.length < count) partners.push(partners.length + shift);
  return partners;
}
