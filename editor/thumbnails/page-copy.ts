import { indexOfKey } from '../../deck/model/deck';
import { canvasTransform, ORIGIN, type Size } from '../../deck/placement/pose';
import type { AudienceView } from './audience-view';
import { ROOT_MARK } from './deck-sheets';
import { InertCopier } from './inert-copier';
import type { ThumbnailParts } from './parts';

export const LEFT_OUT = 'data-impresario-left-out';
const STATES = ['past', 'present', 'future', 'active'];
/** What helps the speaker or tells of the present slide, and is no part of any slide's picture. */
const NOT_SHOWN =
  '#impress-toolbar, #impress-help, .impress-progress, .impress-progressbar, .hint:not(.step, .step *)';
/** Of the page around the slides, this many elements are copied. */
const MAX_OUTSIDE_ELEMENTS = 1500;
/**
 * A slide that is not in the picture leaves an empty element, for counters and `:nth-child`. Of a longer run than
 * this, whole periods are dropped, which the usual patterns divide.
 */
const MAX_RUN = 240;
const PERIOD = 60;

/** An inert copy of the page as it is while one slide is presented, with only the slides that show then. */
export class PageCopy {
  readonly html: HTMLElement;
  readonly body: HTMLElement;
  readonly size: Size;
  /** The copies of impress.js's root, and of the canvas in it that holds the slides. */
  declare root: HTMLElement;
  declare canvas: HTMLElement;
  readonly copier = new InertCopier((live, copy) => this.#copyChildren(live, copy));
  readonly #step: HTMLElement;
  /** The slides in the picture, and the elements around them. */
  readonly #wanted = new Set<Element>();
  /** While `repeat` runs, the live elements that it copies, and their copies. */
  #repeated?: Map<Element, Element | undefined>;
  #slideDepth = 0;
  #outsideCount = 0;

  constructor(
    private readonly parts: ThumbnailParts,
    private readonly view: AudienceView,
  ) {
    const steps = view.shapes.map(({ key }) => parts.stepElements.elementOf(key));
    this.#step = steps[0]!;
    this.size = view.screen;
    for (const step of steps)
      for (let around: Element | null = step; around; around = around.parentElement) this.#wanted.add(around);
    this.html = this.copier.shallow(document.documentElement) as HTMLElement;
    this.html.setAttribute(ROOT_MARK, '');
    this.body = this.html.appendChild(this.copier.deep(document.body) as HTMLElement);
    this.#renameClass(this.body, 'impress-on-');
    this.#addDefinitions();
  }

  /**
   * Copies some elements on the canvas once more, and gives each one's twin. The twins go into a canvas of their own,
   * so that the deck's selectors find them among the same siblings.
   */
  repeat(copies: readonly Element[]): Map<Element, Element | undefined> {
    const originals = copies.map((copy) => this.copier.originalOf(copy)!);
    const repeated = (this.#repeated = new Map(originals.map((live) => [live, undefined])));
    const canvas = this.copier.deep(this.parts.stage.canvas);
    this.#repeated = undefined;
    this.copier.force(canvas, 'position:absolute;top:0;left:0');
    this.canvas.after(canvas);
    return new Map(copies.map((copy, index) => [copy, repeated.get(originals[index]!)]));
  }

  /** Whether an element only keeps the place of a slide that is not in the picture. */
  isLeftOut(element: Element): boolean {
    return element.hasAttribute(LEFT_OUT);
  }

  #renameClass({ classList }: Element, prefix: string): void {
    const old = `${prefix}${this.parts.stage.active().id}`;
    const wanted = `${prefix}${this.#step.id}`;
    if (classList.contains(old) && !/\s/.test(wanted)) classList.replace(old, wanted);
  }

  #copyChildren(live: ParentNode, copy: ParentNode): void {
    const { stage, stepElements } = this.parts;
    const repeated = [...(this.#repeated?.keys() ?? [])];
    const holdsRepeated = (element: Node): boolean => repeated.some((other) => element.contains(other));
    const isThinned = !this.#repeated?.has(live as Element) && holdsRepeated(live);
    let run: Element[] = [];
    for (let node = live.firstChild; node; node = node.nextSibling) {
      // Words that lie on the canvas itself have no element that could take their transform.
      if (node instanceof Text && live !== stage.canvas && (run.length === 0 || node.data.trim()))
        copy.append(node.data);
      if (!(node instanceof Element)) continue;
      if (
        isThinned ? !holdsRepeated(node) : stepElements.keyOf(node) !== undefined && !this.#wanted.has(node)
      ) {
        run.push(node);
        continue;
      }
      const dropped = Math.max(0, Math.ceil((run.length - MAX_RUN) / PERIOD)) * PERIOD;
      const child = this.#copyElement(node);
      if (this.#repeated?.has(node)) this.#repeated.set(node, child);
      copy.append(...run.slice(dropped).map((step) => this.#leftOut(step)), child);
      run = [];
    }
    if (run[0]) copy.append(this.#leftOut(run[0]));
  }

  #copyElement(live: Element): Element {
    const { stage, stepElements } = this.parts;
    if (stepElements.keyOf(live) !== undefined) return this.#copyStep(live);
    if (this.#slideDepth === 0 && !this.#wanted.has(live)) {
      if (++this.#outsideCount > MAX_OUTSIDE_ELEMENTS || live.matches(NOT_SHOWN))
        return document.createElement('template');
    }
    const copy = this.copier.deep(live) as HTMLElement;
    const { camera, eyeDistance } = this.view.projection;
    const force = (name: string, value: string): void => copy.style?.setProperty(name, value, 'important');
    if (live === stage.root) {
      force('transform', `scale(${camera.zoom})`);
      force('perspective', `${eyeDistance}px`);
      this.#renameClass(copy, 'step-');
      this.root = copy;
    }
    if (live === stage.canvas) {
      force('transform', canvasTransform({ ...ORIGIN, ...camera }));
      this.canvas = copy;
    }
    return copy;
  }

  #copyStep(live: Element): Element {
    this.#slideDepth++;
    const copy = this.#withState(live, this.copier.deep(live)) as HTMLElement;
    this.#slideDepth--;
    for (const substep of copy.querySelectorAll('.substep'))
      substep.classList.toggle('substep-visible', live === this.#step || copy.classList.contains('past'));
    return copy;
  }

  #leftOut(live: Element): Element {
    // A repeated canvas may have many of these, and counters are not worth a box for each.
    if (this.#repeated) return document.createElement('template');
    const copy = document.createElement(/^[a-z]+$/.test(live.localName) ? live.localName : 'div');
    Object.assign(copy, { id: live.id, className: live.getAttribute('class') });
    copy.setAttribute(LEFT_OUT, '');
    return this.#withState(live, copy);
  }

  #withState(live: Element, copy: Element): Element {
    const { stepElements, deckStore } = this.parts;
    const [index, ownIndex] = [live, this.#step].map((step) =>
      indexOfKey(deckStore.deck, stepElements.keyOf(step)!),
    ) as [number, number];
    copy.classList.remove(...STATES);
    copy.classList.add(
      ...(index === ownIndex ? ['active', 'present'] : [index < ownIndex ? 'past' : 'future']),
    );
    return copy;
  }

  /** SVG may use symbols and gradients that another slide defines. */
  #addDefinitions(): void {
    const holder = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
    holder.style.cssText = 'position:absolute!important;width:0!important;height:0!important';
    this.#slideDepth++;
    for (const id of this.copier.references) {
      const live = document.getElementById(id);
      if (live instanceof SVGElement && !this.html.querySelector(`#${CSS.escape(id)}`))
        holder.append(this.copier.deep(live));
    }
    if (holder.firstChild) this.html.append(holder);
  }
}
