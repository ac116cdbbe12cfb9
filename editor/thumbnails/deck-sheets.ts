/** Stands for `:root`, which matches nothing in a shadow tree, and weighs as much. */
export const ROOT_MARK = 'data-impresario-root';

/** The deck's style sheets, in the forms that a shadow root can take. */
export interface DeckSheets {
  /** The page's `<link>` and `<style>` elements to copy. Each copy of a link is one more request. */
  readonly elements: readonly Element[];
  /** The sheets after those, which all thumbnails share. */
  readonly adopted: readonly CSSStyleSheet[];
}

interface Reading {
  readonly ruleCount: number;
  /** Missing where the rules cannot be read, or cannot be written out whole. */
  readonly copy?: CSSStyleSheet;
}

const URL_TOKEN = /url\(\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^\s"')]*))\s*\)/g;
/** A shorthand with `var()`, part of which a later declaration sets, is written out with empty values. */
const LOST_VALUE = /[{;] (?!--)[a-z-]+: ;/;
/** These hold nothing but `@font-face` rules, which a shadow tree takes from its document. */
const FONTS_ONLY = /^https?:\/\/fonts\.(googleapis\.com|bunny\.net)\/css(?!.*material)/i;

const readings = new WeakMap<CSSStyleSheet, Reading>();
let known: DeckSheets = { elements: [], adopted: [] };

function withFullAddresses(text: string, base: string): string {
  return text.replace(URL_TOKEN, (token, double?: string, single?: string, bare?: string) => {
    const address = (double ?? single ?? bare!).replace(/\\(["\\])/g, '$1');
    if (/^(#|data:|$)/i.test(address) || !URL.canParse(address, base)) return token;
    return `url(${JSON.stringify(new URL(address, base).href)})`;
  });
}

function importedText(rule: CSSImportRule): string {
  if (!rule.styleSheet || FONTS_ONLY.test(rule.styleSheet.href ?? '')) return '';
  let text = textOf(rule.styleSheet);
  if (typeof rule.layerName === 'string') text = `@layer ${rule.layerName} {${text}}`;
  if (rule.supportsText) text = `@supports (${rule.supportsText}) {${text}}`;
  return rule.media.length > 0 ? `@media ${rule.media.mediaText} {${text}}` : text;
}

/** Throws for a sheet of another origin, as every file is on `file://`. */
function textOf(sheet: CSSStyleSheet): string {
  const base = sheet.href ?? document.baseURI;
  return [...sheet.cssRules]
    .filter((rule) => !(rule instanceof CSSFontFaceRule))
    .map((rule) =>
      rule instanceof CSSImportRule ? importedText(rule) : withFullAddresses(rule.cssText, base),
    )
    .join('\n');
}

function read(sheet: CSSStyleSheet): Reading {
  try {
    const ruleCount = sheet.cssRules.length;
    if (readings.get(sheet)?.ruleCount === ruleCount) return readings.get(sheet)!;
    const text = textOf(sheet);
    let copy: CSSStyleSheet | undefined;
    const hasSource = Boolean(sheet.href ?? sheet.ownerNode?.textContent);
    if (!hasSource || !LOST_VALUE.test(text)) {
      copy = new CSSStyleSheet({ media: sheet.media.mediaText });
      copy.replaceSync(text.replace(/:root(?![\w-])/g, `[${ROOT_MARK}]`));
    }
    readings.set(sheet, { ruleCount, copy });
    return { ruleCount, copy };
  } catch {
    return { ruleCount: 0 };
  }
}

function isInUse({ disabled, href, ownerNode }: CSSStyleSheet): boolean {
  const isAlternate = ownerNode instanceof HTMLLinkElement && ownerNode.relList.contains('alternate');
  return !disabled && !isAlternate && !FONTS_ONLY.test(href ?? '');
}

const areSame = (one: readonly object[], other: readonly object[]): boolean =>
  one.length === other.length && one.every((item, index) => item === other[index]);

/** The page's sheets as they are now. Gives the same object for as long as they stay the same. */
export function deckSheets(): DeckSheets {
  const sheets = [...document.styleSheets, ...document.adoptedStyleSheets].filter(isInUse);
  const copies = sheets.map((sheet) => read(sheet).copy);
  // Adopted sheets come last in the cascade, so whatever precedes an element must be an element too.
  const split = copies.lastIndexOf(undefined) + 1;
  const elements = sheets
    .slice(0, split)
    .map(({ ownerNode }) => ownerNode)
    .filter((node) => node instanceof Element);
  const adopted = copies.slice(split) as CSSStyleSheet[];
  if (!areSame(elements, known.elements) || !areSame(adopted, known.adopted)) known = { elements, adopted };
  return known;
}
