import { type Markup, type Tag, tagsInside } from '../source/markup';
import { applySplices } from '../source/splice';
import { editStartTag, type WrittenAttribute, writtenAttributes } from '../source/start-tag';
import {
  type DeclarationSpelling,
  declarationSpellingOf,
  editDeclarations,
  PLAIN_DECLARATIONS,
  type StyleEdits,
} from './declarations';

/** How an author writes tags, for those that have nothing of their own to go by. */
export interface Spelling {
  readonly quote: string;
  readonly hasCapitals: boolean;
  readonly declarations: DeclarationSpelling;
}

/** Goes by a step and what is in it, and for styles by the rest of the page too. */
export function spellingAt(markup: Markup, step: Tag): Spelling {
  const near = [...tagsInside(markup, step), step];
  const startTag = (tag: Tag): string => markup.text.slice(tag.start, tag.openEnd);
  const styled = [...near, ...markup.tags].find(({ attributes }) => attributes.style?.includes(':'));
  return {
    quote: writtenAttributes(startTag(step)).find(({ quote }) => quote)?.quote ?? '"',
    hasCapitals: near.every((tag) => /^<[A-Z]/.test(startTag(tag))),
    declarations: declarationSpellingOf(styled?.attributes.style ?? '') ?? PLAIN_DECLARATIONS,
  };
}

const named = (startTag: string, name: string): WrittenAttribute | undefined =>
  writtenAttributes(startTag).find((attribute) => attribute.name.toLowerCase() === name);

/** Sets an attribute. On a tag that has none to go by, it gets the usual quotes. */
export function withAttribute(startTag: string, name: string, value: string, { quote }: Spelling): string {
  if (writtenAttributes(startTag).some(({ equals }) => equals))
    return editStartTag(startTag, { [name]: value });
  const spelled = startTag.replace(/^<[^\s/>]+/, (head) => `${head} ${name}=${quote}-${quote}`);
  return editStartTag(named(startTag, name) ? startTag : spelled, { [name]: value });
}

/** Leaves no space before `/>` where none is needed, so that adding and removing gives the tag back. */
export function withoutAttribute(startTag: string, name: string): string {
  const edited = editStartTag(startTag, { [name]: null });
  const last = writtenAttributes(edited).at(-1);
  const needsSpace = /\s\/>$/.test(startTag) || (last?.equals && !last.quote);
  return needsSpace ? edited : edited.replace(/ \/>$/, '/>');
}

/** Changes the source of an attribute's value, character references and all. One that ends up blank goes. */
function editValue(
  startTag: string,
  name: string,
  change: (value: string) => string,
  usual: Spelling,
): string {
  const old = named(startTag, name);
  const value = change(old?.value ?? '');
  if (value === (old?.value ?? '')) return startTag;
  if (!value.trim()) return withoutAttribute(startTag, name);
  if (!old?.quote) return withAttribute(startTag, name, value, usual);
  const text = value.replaceAll(old.quote, old.quote === '"' ? '&quot;' : '&#39;');
  return applySplices(startTag, [{ start: old.end - 1 - old.value.length, end: old.end - 1, text }]);
}

export function withStyle(startTag: string, edits: StyleEdits, usual: Spelling): string {
  return editValue(startTag, 'style', (style) => editDeclarations(style, edits, usual.declarations), usual);
}

export function withClass(startTag: string, name: string, hasIt: boolean, usual: Spelling): string {
  const change = (classes: string): string => {
    if (classes.split(/\s/).includes(name) === hasIt) return classes;
    if (hasIt) return classes.trim() ? classes.replace(/\s*$/, ` ${name}$&`) : name;
    return classes.replace(new RegExp(`\\s${name}(?!\\S)|^${name}(?:\\s+|$)`, 'g'), '');
  };
  return editValue(startTag, 'class', change, usual);
}

export const spellName = (name: string, { hasCapitals }: Spelling): string =>
  hasCapitals ? name.toUpperCase() : name;

/** A new start tag. Decimal character references in a value pass through. */
export function spellStartTag(
  name: string,
  attributes: Readonly<Record<string, string>>,
  style: StyleEdits,
  usual: Spelling,
): string {
  const startTag = Object.entries(attributes).reduce(
    (tag, [attribute, value]) => withAttribute(tag, attribute, value, usual),
    `<${spellName(name, usual)}>`,
  );
  return withStyle(startTag, style, usual);
}
