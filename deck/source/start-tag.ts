import type { AttributeEdits } from './attributes';
import { applySplices } from './splice';

/** An attribute as it is spelled in a start tag. */
export interface WrittenAttribute {
  /** Where the white space before it starts, and where the attribute ends. */
  readonly start: number;
  readonly end: number;
  readonly gap: string;
  readonly name: string;
  /** The equals sign with the white space around it; empty where there is no value. */
  readonly equals: string;
  readonly quote: string;
  readonly value: string;
}

/** A new attribute goes after the nearest of these that comes before it. */
const USUAL_ORDER = ['rel-to', 'x', 'rel-x', 'y', 'rel-y', 'z', 'rel-z']
  .concat(['rotate-x', 'rel-rotate-x', 'rotate-y', 'rel-rotate-y', 'rotate', 'rotate-z', 'rel-rotate-z'])
  .concat(['rotate-order', 'scale', 'transition-duration', 'duration', 'autoplay'])
  .map((name) => `data-${name}`);

const TAG_NAME = /^<[^\t\n\f\r />]*/;

export function writtenAttributes(startTag: string): WrittenAttribute[] {
  const attribute =
    /([\t\n\f\r /]*)([^\t\n\f\r />][^\t\n\f\r />=]*)(?:([\t\n\f\r ]*=[\t\n\f\r ]*)(?:(["'])([^]*?)\4|([^\t\n\f\r >]*)))?/y;
  attribute.lastIndex = TAG_NAME.exec(startTag)![0].length;
  const found: WrittenAttribute[] = [];
  for (let match = attribute.exec(startTag); match; match = attribute.exec(startTag)) {
    const [, gap = '', name = '', equals = '', quote = '', quoted, bare = ''] = match;
    found.push({
      start: match.index,
      end: attribute.lastIndex,
      gap,
      name,
      equals,
      quote,
      value: quoted ?? bare,
    });
  }
  return found;
}

function spellValue(value: string, preferredQuote: string): string {
  const quote = preferredQuote || (/^[^\s"'=<>`]+$/.test(value) ? '' : '"');
  const escaped = value.replace(/&(?!#\d+;)/g, '&amp;');
  return quote + (quote ? escaped.replaceAll(quote, quote === '"' ? '&quot;' : '&#39;') : escaped) + quote;
}

function addAttribute(startTag: string, written: WrittenAttribute[], name: string, value: string): string {
  const valued = written.filter((attribute) => attribute.quote || attribute.value);
  const rank = (attribute: WrittenAttribute): number => USUAL_ORDER.indexOf(attribute.name.toLowerCase());
  const earlier = valued.filter(
    (attribute) => rank(attribute) >= 0 && rank(attribute) < USUAL_ORDER.indexOf(name),
  );
  const later = valued.find(
    (attribute) => USUAL_ORDER.includes(name) && rank(attribute) > USUAL_ORDER.indexOf(name),
  );
  const before = earlier.toSorted((one, other) => rank(one) - rank(other)).at(-1);
  const neighbour = before ?? later ?? valued.at(-1);
  const goesFirst = !before && later !== undefined && /^[\t\n\f\r ]+$/.test(later.gap);
  const at = goesFirst ? later.start : (neighbour?.end ?? TAG_NAME.exec(startTag)![0].length);

  const gap = neighbour?.gap.replaceAll('/', '') || ' ';
  const isShouting = neighbour !== undefined && !/[a-z]/.test(neighbour.name);
  const spelled = spellValue(value, neighbour?.quote ?? '"');
  const text = `${gap}${isShouting ? name.toUpperCase() : name}${neighbour?.equals ?? '='}${spelled}`;
  return applySplices(startTag, [{ start: at, end: at, text }]);
}

function editAttribute(startTag: string, name: string, value: string | null): string {
  const written = writtenAttributes(startTag);
  const namesakes = written.filter((attribute) => attribute.name.toLowerCase() === name);
  if (value === null) {
    // What follows must stay apart from what went before.
    const filler = (end: number): string => (/[\t\n\f\r >]/.test(startTag.charAt(end)) ? '' : ' ');
    return applySplices(
      startTag,
      namesakes.map(({ start, end }) => ({ start, end, text: filler(end) })),
    );
  }
  // Of an attribute that is written twice, the first counts.
  const [old] = namesakes;
  if (!old) return addAttribute(startTag, written, name, value);
  const text = old.gap + old.name + (old.equals || '=') + spellValue(value, old.equals ? old.quote : '"');
  return applySplices(startTag, [{ start: old.start, end: old.end, text }]);
}

/**
 * Sets and removes attributes in the text of one start tag and leaves every other character alone. A new
 * attribute copies its neighbour's spacing, quotes and letter case. Decimal character references pass through.
 */
export function editStartTag(startTag: string, edits: AttributeEdits): string {
  return Object.entries(edits).reduce(
    (edited, [name, value]) => editAttribute(edited, name, value),
    startTag,
  );
}
