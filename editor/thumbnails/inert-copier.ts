import { needsStill, stillOf } from './still-pictures';

const HTML = 'http://www.w3.org/1999/xhtml';
/** An element in this namespace matches the deck's selectors by its name, and has none of that name's behaviour. */
const NO_BEHAVIOUR = 'urn:impresario:stand-in';
/** Marks an element that has rules of its own in the copier's sheet. */
const RULED = 'data-impresario-ruled';
const OMITTED = new Set([
  'script',
  'style',
  'link',
  'meta',
  'base',
  'title',
  'noscript',
  'template',
  'frame',
]);
const DROPPED_ATTRIBUTES = /^(on|data-impresario|(style|is|autofocus|contenteditable|accesskey|loading)$)/i;
const REFERENCE = /^#(.+)$|url\(["']?#([^"')]+)/;

/** Counts through all copiers, since an old copy and a new one share a shadow root for a while. */
let ruledCount = 0;

function hasFailed(element: Element): boolean {
  return element instanceof HTMLImageElement && element.complete && element.naturalWidth === 0;
}

function computedText(element: Element): string {
  const style = getComputedStyle(element);
  const names = [...style].filter((name) => name !== 'visibility');
  return names.map((name) => `${name}:${style.getPropertyValue(name)}`).join(';');
}

/** Copies elements so that they look the same and do nothing: no script, handler, custom element or media runs. */
export class InertCopier {
  /** Holds the styles of stand-ins and pseudo-elements, which have no `style`. The copies' root must adopt it. */
  readonly sheet = new CSSStyleSheet();
  /** The ids that copied SVG refers to. */
  readonly references = new Set<string>();
  /** Whether a picture was taken that may change with no change to the page's elements. */
  hasCanvas = false;
  readonly #originals = new WeakMap<Element, Element>();
  readonly #shadows = new WeakMap<Element, ShadowRoot>();
  /** By live element, what `force` has put on its first copy. */
  readonly #forced = new Map<
    Element,
    { copy: Element; changes: [styles: string, pseudoElement?: string][] }
  >();

  /** `copyChildren` fills the copy of an element. It calls `deep` or `shallow` for what it wants there. */
  constructor(private readonly copyChildren: (live: ParentNode, copy: ParentNode) => void) {}

  /** The live element that a copy was made from. */
  originalOf(copy: Element): Element | undefined {
    return this.#originals.get(copy);
  }

  /** The children of a copy, those in its closed shadow tree included. */
  childrenOf(copy: Element): Element[] {
    return [...(this.#shadows.get(copy)?.children ?? []), ...copy.children];
  }

  /** Overrides styles of a copy. What the first copy of an element is given, its later copies start with. */
  force(copy: Element, styles: string, pseudoElement?: string): void {
    const live = this.#originals.get(copy);
    if (live && !this.#forced.has(live)) this.#forced.set(live, { copy, changes: [] });
    const forced = live && this.#forced.get(live);
    if (forced && forced.copy === copy) forced.changes.push([styles, pseudoElement]);
    const declarations = styles.split(';').filter(Boolean);
    const { style } = copy as Partial<HTMLElement>;
    if (style && !pseudoElement)
      for (const declaration of declarations) {
        const colon = declaration.indexOf(':');
        style.setProperty(declaration.slice(0, colon), declaration.slice(colon + 1), 'important');
      }
    else {
      const selector = `${this.#selectorOf(copy)}:not(#a#b#c)${pseudoElement ?? ''}`;
      this.#addRule(selector, declarations.map((declaration) => `${declaration}!important`).join(';'));
    }
  }

  deep(live: Element): Element {
    const copy = this.#deep(live);
    this.#originals.set(copy, live);
    for (const change of this.#forced.get(live)?.changes ?? []) this.force(copy, ...change);
    return copy;
  }

  #deep(live: Element): Element {
    const isInShadow = live.getRootNode() !== document;
    if (isInShadow && live.matches('style, link[rel=stylesheet]')) return live.cloneNode(true) as Element;
    // It keeps the count for `:nth-child`.
    if (OMITTED.has(live.localName)) return document.createElement('template');
    if (needsStill(live)) return this.#still(live);
    const copy = this.shallow(live);
    const holder = live.shadowRoot ? this.#copyShadow(live, copy) : copy;
    this.copyChildren(live, holder);
    return copy;
  }

  shallow(live: Element): Element {
    const { localName, namespaceURI } = live;
    const name = /^[a-z][\w.-]*$/i.test(localName) ? localName : 'span';
    if (namespaceURI === HTML && (name.includes('-') || name === 'marquee'))
      return this.#standIn(live, name, live.shadowRoot ? computedText(live) : '');
    const copy = document.createElementNS(namespaceURI, name);
    this.#copyAttributes(live, copy);
    const { style } = live as HTMLElement;
    // Through the object model, as a Content Security Policy may refuse the attribute.
    if (style?.length) (copy as HTMLElement).style.cssText = style.cssText;
    return copy;
  }

  #copyAttributes(live: Element, copy: Element): void {
    const isBroken = hasFailed(live);
    for (const attribute of live.attributes) {
      if (DROPPED_ATTRIBUTES.test(attribute.name) || (isBroken && /^src/.test(attribute.name))) continue;
      copy.setAttributeNodeNS(attribute.cloneNode() as Attr);
      const found = live instanceof SVGElement && live.localName !== 'a' && REFERENCE.exec(attribute.value);
      if (found && (found[2] || attribute.localName === 'href')) this.references.add(found[1] ?? found[2]!);
    }
  }

  #standIn(live: Element, name: string, style: string, defaults = ''): Element {
    const copy = document.createElementNS(NO_BEHAVIOUR, name);
    this.#copyAttributes(live, copy);
    const selector = this.#selectorOf(copy);
    this.#addRule(`:where(${selector})`, defaults);
    // Three ids outweigh the deck's selectors, as an inline style does.
    this.#addRule(`${selector}:not(#a#b#c)`, `${(live as HTMLElement).style.cssText}${style}`);
    return copy;
  }

  #selectorOf(copy: Element): string {
    if (!copy.hasAttribute(RULED)) copy.setAttribute(RULED, String(++ruledCount));
    return `[${RULED}="${copy.getAttribute(RULED)}"]`;
  }

  #addRule(selector: string, declarations: string): void {
    if (!declarations) return;
    const index = this.sheet.insertRule(`${selector} {}`, this.sheet.cssRules.length);
    (this.sheet.cssRules[index] as CSSStyleRule).style.cssText = declarations;
  }

  #still(live: Element): Element {
    const { width, height, display, float, verticalAlign } = getComputedStyle(live);
    const box = display === 'inline' || display === 'none' ? 'inline-block' : display;
    const isHidden = live.matches('audio:not([controls]), [hidden]');
    const copy = this.#standIn(
      live,
      live.localName,
      `width:${width};height:${height};${display === 'inline' ? 'display:inline-block' : ''}`,
      `display:${isHidden ? 'none' : box};float:${float};vertical-align:${verticalAlign};overflow:clip`,
    );
    this.hasCanvas ||= live instanceof HTMLCanvasElement;
    copy.append(stillOf(live) ?? '');
    return copy;
  }

  /** Gives the element that takes the host's own children. */
  #copyShadow(live: Element, copy: Element): Element {
    const host = document.createElement('span');
    const isStandIn = copy.namespaceURI === NO_BEHAVIOUR;
    if (isStandIn) copy.appendChild(host).style.cssText = 'all:inherit!important;display:contents!important';
    const shadow = (isStandIn ? host : copy).attachShadow({ mode: 'closed' });
    this.#shadows.set(shadow.host, shadow);
    shadow.adoptedStyleSheets = [...live.shadowRoot!.adoptedStyleSheets, this.sheet];
    this.copyChildren(live.shadowRoot!, shadow);
    return isStandIn ? host : copy;
  }
}
