import { applySplices } from '../source/splice';

/** Values to set by property; `null` takes the property away. */
export type StyleEdits = Readonly<Record<string, string | null>>;

/** How an author writes declarations. */
export interface DeclarationSpelling {
  readonly colon: string;
  /** Whether the last one has a semicolon too. */
  readonly endsWithSemicolon: boolean;
}

/** A declaration in the text of a `style` attribute. */
export interface Declaration {
  /** In lower case. */
  readonly property: string;
  readonly colon: string;
  /** Without `!important`. */
  readonly value: string;
  readonly start: number;
  readonly valueStart: number;
  /** After the value and any `!important`, before the semicolon. */
  readonly end: number;
}

export const PLAIN_DECLARATIONS: DeclarationSpelling = { colon: ': ', endsWithSemicolon: false };

/** The text is an attribute's source, so a quote may be a character reference, whose semicolon ends nothing. */
const DOUBLE = '(?:"|&quot;|&#34;|&#x22;)';
const SINGLE = "(?:'|&apos;|&#39;|&#x27;)";
const PIECE = new RegExp(
  [
    '/\\*[^]*?\\*/',
    `${DOUBLE}(?:\\\\[^]|[^\\\\])*?${DOUBLE}`,
    `${SINGLE}(?:\\\\[^]|[^\\\\])*?${SINGLE}`,
    '&#?\\w+;',
    '\\\\[^]',
    '[;()[\\]{}]',
  ].join('|'),
  'gi',
);
const HEAD = /^((?:\s|\/\*[^]*?\*\/)*)([\w-]+)(\s*:\s*)/;

function semicolonsIn(style: string): number[] {
  const found: number[] = [];
  let depth = 0;
  for (const { 0: piece, index } of style.matchAll(PIECE)) {
    if ('([{'.includes(piece)) depth++;
    else if (')]}'.includes(piece)) depth = Math.max(depth - 1, 0);
    else if (piece === ';' && depth === 0) found.push(index);
  }
  return found;
}

export function declarationsOf(style: string): Declaration[] {
  const ends = [...semicolonsIn(style), style.length];
  return ends.flatMap((end, index) => {
    const from = index === 0 ? 0 : ends[index - 1]! + 1;
    const text = style.slice(from, end);
    const [head, lead = '', property = '', colon = ''] = HEAD.exec(text) ?? [];
    if (!head) return [];
    const rest = text.slice(head.length).trimEnd();
    return {
      property: property.toLowerCase(),
      colon,
      value: rest.replace(/\s*!\s*important$/i, ''),
      start: from + lead.length,
      valueStart: from + head.length,
      end: from + head.length + rest.length,
    };
  });
}

/** How the declarations of a style are written, if it has any. */
export function declarationSpellingOf(style: string): DeclarationSpelling | undefined {
  const last = declarationsOf(style).at(-1);
  return last && { colon: last.colon, endsWithSemicolon: style.includes(';', last.end) };
}

const spaceAt = (style: string, offset: number): string => /\s*$/.exec(style.slice(0, offset))![0];

function remove(style: string, property: string): string {
  const all = declarationsOf(style);
  const index = all.findLastIndex((declaration) => declaration.property === property);
  if (index < 0) return style;
  const [before, gone, after] = [all[index - 1], all[index]!, all[index + 1]];
  const semicolon = /^\s*;/.exec(style.slice(gone.end))?.[0] ?? '';
  const isPlain = (from: number, to: number): boolean => /^\s*;\s*$/.test(style.slice(from, to));
  let [start, end] = [gone.start, gone.end + semicolon.length];
  if (before && isPlain(before.end, gone.start)) [start, end] = [before.end, gone.end];
  else if (after && isPlain(gone.end, after.start)) end = after.start;
  return remove(style.slice(0, start) + style.slice(end), property);
}

function set(style: string, property: string, value: string, usual: DeclarationSpelling): string {
  const all = declarationsOf(style);
  // Of a property that is written twice, the last counts.
  const old = all.findLast((declaration) => declaration.property === property);
  if (old) {
    const end = value.endsWith('!important') ? old.end : old.valueStart + old.value.length;
    return applySplices(style, [{ start: old.valueStart, end, text: value }]);
  }
  const last = all.at(-1);
  if (!last) {
    const rest = /[^\s;]/.test(style) ? `; ${style}` : usual.endsWithSemicolon ? ';' : '';
    return `${property}${usual.colon}${value}${rest}`;
  }
  const lead = spaceAt(style, last.start);
  const gap = all.length > 1 || lead.includes('\n') ? lead : last.colon.endsWith(' ') ? ' ' : '';
  const text = `;${gap}${property}${last.colon}${value}`;
  return applySplices(style, [{ start: last.end, end: last.end, text }]);
}

/**
 * Sets and removes declarations in the source of a `style` attribute, and leaves every other character alone. A
 * new one goes last and is spelled like its neighbour, or as `usual` says where it has none.
 */
export function editDeclarations(style: string, edits: StyleEdits, usual = PLAIN_DECLARATIONS): string {
  return Object.entries(edits).reduce(
    (edited, [property, value]) =>
      value === null ? remove(edited, property) : set(edited, property, value, usual),
    style,
  );
}

/** The edits that make one style of another. */
export function styleChange(old: string, wanted: string): StyleEdits {
  const [was, is] = [old, wanted].map(
    (style) =>
      new Map(
        declarationsOf(style).map(({ property, valueStart, end }) => [
          property,
          style.slice(valueStart, end),
        ]),
      ),
  );
  const properties = new Set([...was!.keys(), ...is!.keys()]);
  return Object.fromEntries(
    [...properties]
      .filter((name) => was!.get(name) !== is!.get(name))
      .map((name) => [name, is!.get(name) ?? null]),
  );
}
