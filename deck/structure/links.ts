import type { Deck } from '../model/deck';
import { hasClass } from '../source/attributes';
import type { Tag } from '../source/markup';
import { attributeSplices } from '../model/save';
import type { Splice } from '../source/splice';

/** New ids by old id. */
export type Renames = ReadonlyMap<string, string>;
type Page = Pick<Deck, 'markup' | 'codec'>;

const ID_LISTS =
  /^(for|form|list|headers|itemref|anchor|popovertarget|(command|interest)for|aria-(activedescendant|controls|describedby|details|errormessage|flowto|labelledby|owns))$/;
/** The attributes whose whole value may be `#id`. */
const FRAGMENT_LISTS = /^(usemap|data-.+)$/;
/** These hold `#id` in an animation of an `href`, and colours in others. */
const ANIMATED_VALUES = /^(from|to|values)$/;
/** The id in `url(#id)`. Inside an SVG, a quote may be written as a character reference. */
const URL_ID = /(?<=\burl\(\s*(?:["']|&quot;|&apos;)?#)(?:\\[\da-f]{1,6} ?|\\.|[^\s"'&()\\])+/gi;
/** The id in a selector such as `[id="a"]`, `[for=a]` or `[href="#a"]`. */
const ATTRIBUTE_SELECTOR_ID =
  /(?<=\[\s*(?:(?:id|for)\s*~?=\s*["']?|(?:[\w*]*\|)?href\s*=\s*["']#\/?))[^\s"'\]]+/gi;
/** The id in an SVG animation's `begin="a.end + 1s; b.click"`, where a backslash escapes `.` and `-`. */
const TIMING_ID = /(?<=^\s*|;\s*)(?:\\.|[^\s;.\\])+(?=\.[a-z])/gi;
export const GOTO_ATTRIBUTES = ['data-goto', 'data-goto-next', 'data-goto-prev', 'data-goto-next-list'];

/** As `attributeSplices`, but the tag's `<` stays, by which `resplice` knows it for the same tag. */
function tagSplices(...[page, tag, edits]: Parameters<typeof attributeSplices>): Splice[] {
  return attributeSplices(page, tag, edits).map(({ start, end, text }) => ({
    start: start + 1,
    end,
    text: text.slice(1),
  }));
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** `#/old`, `#old` and the same after the file's own name, made to lead to the new id. */
function relinked(address: string, fileName: string, renames: Renames): string {
  const [, path = '', hash, id = ''] = /^([^#]*)(#\/?)(.+)$/.exec(address.trim()) ?? [];
  const isOwnPage = path === '' || decoded(path).replace(/^\.\//, '') === fileName.replace(/.*[\\/]/, '');
  const renamed = isOwnPage && (renames.get(id) ?? renames.get(decoded(id)));
  return renamed ? path + hash + renamed : address;
}

function replaceInside(page: Page, tag: Tag, pattern: RegExp, replace: (found: string) => string): Splice[] {
  return [...page.markup.text.slice(tag.openEnd, tag.closeStart).matchAll(pattern)].flatMap((match) => {
    const found = page.codec.readable(match[0]);
    const start = tag.openEnd + match.index;
    const text = replace(found);
    return text === found ? [] : [{ start, end: start + match[0].length, text }];
  });
}

/** CSS has escapes of its own, and takes no character references. */
const cssName = (id: string): string =>
  id.replace(/^\d|[^\w-]/gu, (character) => `\\${character.codePointAt(0)!.toString(16)} `);

const fromCssName = (name: string): string =>
  name.replace(/\\([\da-f]{1,6}) ?|\\(.)/gi, (_, hex?: string, plain?: string) =>
    hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : plain!,
  );

/** The new name of an id as a `url()` or a string of CSS holds it. */
function renamedInCss(name: string, renames: Renames): string {
  const renamed = renames.get(fromCssName(name)) ?? renames.get(decoded(name));
  return renamed ? cssName(renamed) : name;
}

/** The splices that make the selectors and the `url(#id)` of a `<style>` follow. */
function styleSplices(page: Page, style: Tag, renames: Renames): Splice[] {
  // A colour such as #fade meets a semicolon or a closing brace before an opening one.
  const selectors = /(?<=#|\.impress-on-)(?:[\w\u0080-\uffff-]|\\[\da-f]{1,6} ?|\\.)+(?=[^;{}]*\{)/gi;
  return [selectors, ATTRIBUTE_SELECTOR_ID, URL_ID].flatMap((pattern) =>
    replaceInside(page, style, pattern, (name) => renamedInCss(name, renames)),
  );
}

/** The ids that SVG animations wait for. Chromium does not find one that has a `-`, even if it is escaped. */
export function timingIds(tags: readonly Tag[]): Set<string> {
  return new Set(
    tags.flatMap(({ attributes: { begin, end } }) => `${begin ?? ''};${end ?? ''}`.match(TIMING_ID) ?? []),
  );
}

function renamedInTiming(name: string, renames: Renames): string {
  return renames.get(name.replace(/\\(.)/g, '$1'))?.replace(/[.+-]/g, '\\$&') ?? name;
}

/**
 * The splices that make links lead to other ids. With `isRename` the elements themselves have those ids now, so
 * every other kind of reference follows too, also inside a `<style>`. `ownIds` are written on the way.
 */
export function referenceSplices(
  page: Page & Pick<Deck, 'name'>,
  renames: Renames,
  isRename: boolean,
  ownIds?: ReadonlyMap<Tag, string>,
): Splice[] {
  const renameOne = (id: string): string => renames.get(id) ?? id;
  const follow = (tag: Tag, name: string, value: string): string => {
    if (name === 'href') return relinked(value, page.name, renames);
    if (!isRename) return value;
    if (name === 'data-rel-to') return renameOne(value);
    if (ID_LISTS.test(name) || name === 'data-goto-next-list') return value.replace(/\S+/g, renameOne);
    if (GOTO_ATTRIBUTES.includes(name)) return Number.isNaN(Number(value)) ? renameOne(value) : value;
    if (name === 'begin' || name === 'end')
      return value.replace(TIMING_ID, (id) => renamedInTiming(id, renames));
    const isFragmentList =
      FRAGMENT_LISTS.test(name) ||
      (ANIMATED_VALUES.test(name) && tag.node.attrs.some(({ value }) => /^(xlink:)?href$/.test(value)));
    const listed = isFragmentList
      ? value.replace(/(?<=(?:^|;)\s*#)[^\s;]+(?=\s*(?:;|$))/g, renameOne)
      : value;
    return listed.replace(URL_ID, (id) => renamedInCss(id, renames));
  };
  const splices = new Map<number, Splice>();
  for (const tag of page.markup.tags) {
    const edits: Record<string, string> = ownIds?.has(tag) ? { id: ownIds.get(tag)! } : {};
    for (const { prefix, name, value } of tag.node.attrs) {
      const shown = page.codec.readable(value);
      const followed = follow(tag, name, shown);
      if (followed !== shown) edits[(prefix ? `${prefix}:${name}` : name).toLowerCase()] = followed;
    }
    const found = tagSplices(page, tag, edits);
    if (tag.name === 'style' && isRename) found.push(...styleSplices(page, tag, renames));
    if (hasClass(tag, 'markdown')) {
      const relink = (address: string): string => relinked(address, page.name, renames);
      const links = replaceInside(page, tag, /(?<=\]\()#[^\s()]+/g, relink);
      found.push(...links.map((link) => ({ ...link, text: page.codec.writable(link.text) })));
    }
    for (const splice of found) splices.set(splice.start, splice);
  }
  return [...splices.values()];
}
