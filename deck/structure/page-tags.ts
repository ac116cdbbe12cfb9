import { writtenAttributes } from '../source/start-tag';
import { styleChange, type StyleEdits } from '../styles/declarations';
import { type Spelling, spellName, spellStartTag, withStyle } from '../styles/spelling';
import { type Token, withoutReferences } from './tokens';

const attributesOf = (startTag: string): Record<string, string> =>
  Object.fromEntries(writtenAttributes(startTag).map(({ name, value }) => [name, withoutReferences(value)]));

const nameOf = (tag: string): string => /^<\/?([^\s/>]+)/.exec(tag)![1]!;

function keysOf(startTag: string): string[] {
  const attributes = startTag.slice(nameOf(startTag).length + 1, -1);
  return [attributes, attributes.replace(/ style="[^"]*"/, '')].filter(Boolean);
}

/** A browser writes every colour as `rgb()`. */
function withHexColours(edits: StyleEdits): StyleEdits {
  const hex = (_: string, ...parts: string[]): string =>
    `#${parts
      .slice(0, 3)
      .map((part) => Number(part).toString(16).padStart(2, '0'))
      .join('')}`;
  return Object.fromEntries(
    Object.entries(edits).map(([name, value]) => [
      name,
      value && value.replace(/rgb\((\d+), (\d+), (\d+)\)/g, hex),
    ]),
  );
}

/** Writes tags as the author does that come from a page, where the browser has spelled them its own way. */
export class PageTags {
  /** The tags that are known, by their attributes as the page has them: all, and all but the style. */
  readonly #known = new Map<string, { inPage: string; inSource: string }>();

  constructor(private readonly spelling: Spelling) {}

  /** Notes that the source spells this tag of the page so. */
  learn(inPage: string, inSource: string): void {
    for (const key of keysOf(inPage))
      this.#known.set(key, { inPage, inSource: inSource.replace(/\s+\/>$/, '>') });
  }

  /** A token of the page as source. A tag with the attributes of a known one, as after Enter, is spelled like that. */
  spell({ kind }: Token, inPage: string): string {
    if (kind !== 'tag' && kind !== 'end tag') return inPage;
    const name = nameOf(inPage);
    if (kind === 'end tag') return `</${spellName(name, this.spelling)}>`;
    const model = keysOf(inPage)
      .map((key) => this.#known.get(key))
      .find(Boolean);
    if (model) {
      const renamed = `<${spellName(name, this.spelling)}${model.inSource.slice(nameOf(model.inSource).length + 1)}`;
      return this.restyle(renamed, model.inPage, inPage);
    }
    const { style = '', ...attributes } = attributesOf(inPage);
    return spellStartTag(name, attributes, withHexColours(styleChange('', style)), this.spelling);
  }

  /** Makes in the source of a tag the change that its style had in the page. */
  restyle(inSource: string, before: string, after: string): string {
    const edits = styleChange(attributesOf(before).style ?? '', attributesOf(after).style ?? '');
    return withStyle(inSource, withHexColours(edits), this.spelling);
  }
}
