import type { Size } from '../../deck/placement/pose';
import { type DeckSheets, ROOT_MARK } from './deck-sheets';
import type { Work } from './draw-queue';
import { flatten } from './flat/flatten';
import { LEFT_OUT, type PageCopy } from './page-copy';

const UNFINISHED = 'data-impresario-unfinished';
/**
 * A slide that is not in the picture is a bare box of no size, which still counts for CSS counters. If it were
 * positioned, clipped or see-through, the browser would visit it for every frame and every hit test.
 */
const PLACEHOLDER = [
  ...[
    'float',
    'background',
    'border',
    'animation',
    'transform',
    'translate',
    'rotate',
    'scale',
    'perspective',
  ].map((name) => `${name}: none`),
  ...['filter', 'mask', 'clip-path', 'contain'].map((name) => `${name}: none`),
  ...['height', 'min-height', 'margin', 'padding', 'font-size', 'line-height'].map((name) => `${name}: 0`),
  'position: static',
  'visibility: hidden',
  'overflow: visible',
  'opacity: 1',
  'transform-style: flat',
  'backface-visibility: visible',
]
  .map((declaration) => `${declaration} !important`)
  .join(';');
/** Every animation stands at its end, or somewhere if it has none. `will-change` and `backdrop-filter` cost layers. */
const RULES = `@layer impresario {
  *, ::before, ::after {
    transition: none !important; animation-delay: -100000s !important; animation-play-state: paused !important;
    will-change: auto !important; backdrop-filter: none !important; caret-color: transparent !important;
  }
  [${ROOT_MARK}] { position: absolute !important; inset: 0 !important; height: auto !important }
  [${ROOT_MARK}], [${ROOT_MARK}] > body { overflow: visible !important }
  [${LEFT_OUT}], [${LEFT_OUT}]::before, [${LEFT_OUT}]::after { ${PLACEHOLDER} }
  [${UNFINISHED}] { opacity: 0 !important }
}`;
const BACKGROUND = ['color', 'image', 'position', 'size', 'repeat', 'origin', 'clip', 'blend-mode'];
/** Rules on `:root` that cannot be read reach a copy through these, and through the custom properties. */
const INHERITED = ['color', 'color-scheme', 'font-family', 'font-size', 'font-weight', 'direction'];
const LOAD_WAIT_MS = 3000;

let ownRules: CSSStyleSheet | undefined;
const failedLinks = new WeakSet<Element>();

function customProperties(element: Element): string[] {
  const names = element.computedStyleMap?.().keys() ?? getComputedStyle(element);
  return [...names].filter((name) => name.startsWith('--'));
}

function hasBackground(element: Element): boolean {
  const { backgroundColor, backgroundImage } = getComputedStyle(element);
  return backgroundColor !== 'rgba(0, 0, 0, 0)' || backgroundImage !== 'none';
}

function loaded(link: Element, original: Element): Promise<unknown> {
  return new Promise((resolve) => {
    link.addEventListener('load', resolve);
    link.addEventListener('error', () => {
      // An import that fails counts as an error too, though the sheet itself applies.
      if (!(link as HTMLLinkElement).sheet) failedLinks.add(original);
      resolve(undefined);
    });
    setTimeout(resolve, LOAD_WAIT_MS);
  });
}

/** Settles once the pictures of a copy have their sizes, on which its layout depends. Nothing if they have already. */
function picturesLoaded({ html }: PageCopy): Promise<unknown> | undefined {
  const loads = [...html.querySelectorAll('img')]
    .filter((picture) => picture.complete === false)
    .map((picture) => new Promise((resolve) => (picture.onload = picture.onerror = resolve)));
  if (loads.length === 0) return undefined;
  return Promise.race([Promise.all(loads), new Promise((resolve) => setTimeout(resolve, LOAD_WAIT_MS))]);
}

/** Stands for the audience's window: a closed shadow tree with the deck's sheets, which holds a copy of the page. */
export class Screen {
  readonly element = document.createElement('div');
  /** Settles once the linked sheets have loaded, for which `element` must be in the page. */
  readonly ready: Promise<unknown>;
  readonly hasLinks: boolean;
  #size: Size = { width: 1, height: 1 };
  #box: Size = { width: 0, height: 0 };
  private readonly shadow = this.element.attachShadow({ mode: 'closed' });
  #shown?: PageCopy;

  constructor(readonly sheets: DeckSheets) {
    this.element.inert = true;
    const loads = sheets.elements
      .filter((original) => !failedLinks.has(original))
      .map((original) => {
        const copy = original.cloneNode(true) as Element;
        for (const name of copy.getAttributeNames()) if (name.startsWith('on')) copy.removeAttribute(name);
        this.shadow.append(copy);
        return copy instanceof HTMLLinkElement ? loaded(copy, original) : undefined;
      });
    this.hasLinks = loads.some(Boolean);
    this.ready = Promise.all(loads);
  }

  /** Scales the screen to fill a box. */
  fit(box: Size): void {
    this.#box = box;
    const scale = Math.max(box.width / this.#size.width, box.height / this.#size.height);
    this.element.style.scale = String(scale);
  }

  /** Lays out and flattens a copy unseen, and then puts it in the place of the last. `widthPx` is its finest width. */
  *show(copy: PageCopy, widthPx: number): Work {
    const { element, shadow } = this;
    const { html, size } = copy;
    yield picturesLoaded(copy);
    this.#size = size;
    Object.assign(element.style, { width: `${size.width}px`, height: `${size.height}px` });
    this.fit(this.#box);
    this.#adoptSheets(this.#shown, copy);
    this.#inheritFromPage(html);
    html.setAttribute(UNFINISHED, '');
    shadow.append(html);
    try {
      this.#spreadBackground(copy);
      yield;
      yield* flatten(copy, element, size.width / widthPx);
      for (const svg of html.querySelectorAll('svg')) svg.pauseAnimations?.();
      html.removeAttribute(UNFINISHED);
      this.#shown?.html.remove();
      this.#shown = copy;
    } finally {
      if (this.#shown !== copy) html.remove();
    }
  }

  #adoptSheets(...copies: (PageCopy | undefined)[]): void {
    if (!ownRules) (ownRules = new CSSStyleSheet()).replaceSync(RULES);
    const copierSheets = copies.flatMap((copy) => copy?.copier.sheet ?? []);
    this.shadow.adoptedStyleSheets = [ownRules, ...this.sheets.adopted, ...copierSheets];
  }

  /** The overlay's custom properties must not reach the deck's rules, and the page's must. */
  #inheritFromPage(html: HTMLElement): void {
    const { style } = this.element;
    const page = getComputedStyle(document.documentElement);
    for (const name of customProperties(this.element)) style.setProperty(name, 'initial');
    for (const name of customProperties(document.documentElement))
      style.setProperty(name, page.getPropertyValue(name));
    for (const name of INHERITED) html.style.setProperty(name, page.getPropertyValue(name));
    style.colorScheme = page.colorScheme;
  }

  /** In a real window, the background of the root or else of the body fills all of it. */
  #spreadBackground({ html, body }: PageCopy): void {
    const source = [html, document.documentElement, body].find(hasBackground);
    if (!source || source === html) return;
    const style = getComputedStyle(source);
    const values = BACKGROUND.map((part) => style.getPropertyValue(`background-${part}`));
    BACKGROUND.forEach((part, index) => html.style.setProperty(`background-${part}`, values[index]!));
    if (source === body) body.style.setProperty('background', 'none', 'important');
  }
}
