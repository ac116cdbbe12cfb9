import type { Look, Mover } from './mover';
import { type Override, type Overrides, realComputedStyle } from './overrides';
import { isOutOfSight } from './visibility';
import { type Realm, realAddListener } from './real-time';

/** As in Chromium, a scroll takes a sixtieth of a second for each unit of the root of its distance, up to a limit. */
const MS_PER_ROOT_PX = 1000 / 60;
const LONGEST_MS = 700;

const { scrollTo } = Element.prototype;

interface Position {
  left: number;
  top: number;
}

interface Scroll {
  from: Position;
  to: Position;
  startMs: number;
  endMs: number;
  /** Snapping would pull each step to a snap point. */
  noSnapping: Override;
}

const positionOf = (box: Element): Position => ({ left: box.scrollLeft, top: box.scrollTop });
const isSame = (one: Position, other: Position): boolean => one.left === other.left && one.top === other.top;
const put = (box: Element, position: Position): void =>
  Reflect.apply(scrollTo, box, [{ ...position, behavior: 'instant' }]);

/** An element and all around it that can scroll to show it, out through slots, shadow trees and frames. */
function boxesAround(element: Element | null | undefined): Element[] {
  if (!element) return [];
  const root = element.getRootNode() as Partial<Pick<ShadowRoot, 'host'> & Pick<Document, 'defaultView'>>;
  const outer = element.assignedSlot ?? element.parentElement ?? root.host ?? root.defaultView?.frameElement;
  return [element, ...boxesAround(outer)];
}

function isSmooth(box: Element, behavior: unknown): boolean {
  if (behavior === 'smooth' || behavior === 'instant') return behavior === 'smooth';
  const { scrollingElement, documentElement } = box.ownerDocument;
  return realComputedStyle(box === scrollingElement ? documentElement : box).scrollBehavior === 'smooth';
}

/**
 * Smooth scrolling. The recorder's browser scrolls at once, which shows where each box is to go. A box that should
 * have gone smoothly is put back, and moved there by the clock.
 */
export class Scrolling implements Mover {
  private readonly scrolls = new Map<Element, Scroll>();
  /** Where the boxes around the target of a link were before it was followed. */
  private beforeLink?: Map<Element, Position>;
  private hasMoved = false;

  constructor(
    private readonly overrides: Overrides,
    private readonly now: () => number,
  ) {}

  get isRunning(): boolean {
    return this.scrolls.size > 0;
  }

  get nextEndMs(): number {
    return Math.min(...[...this.scrolls.values()].map(({ endMs }) => endMs));
  }

  install(realm: Realm): void {
    const own = (box: Element): Element[] => [box];
    const page = (): Element[] => [realm.document.scrollingElement ?? []].flat();
    for (const name of ['scroll', 'scrollTo', 'scrollBy']) {
      this.wrap(realm.Element.prototype, name, 'value', own);
      this.wrap(realm, name, 'value', page);
    }
    for (const name of ['scrollTop', 'scrollLeft']) this.wrap(realm.Element.prototype, name, 'set', own);
    for (const name of ['scrollIntoView', 'scrollIntoViewIfNeeded'])
      this.wrap(realm.Element.prototype, name, 'value', boxesAround);
    for (const { prototype } of [realm.HTMLElement, realm.SVGElement])
      this.wrap(prototype, 'focus', 'value', boxesAround);
    this.watchLinks(realm);
    const holdEnd = (event: Event): void => {
      const { target } = event;
      if (this.scrolls.has((target as Document).scrollingElement ?? (target as Element)))
        event.stopImmediatePropagation();
    };
    realAddListener.call(realm, 'scrollend', holdEnd, true);
  }

  survey(): boolean {
    if (this.beforeLink) this.takeOver(this.beforeLink, undefined);
    this.beforeLink = undefined;
    const { hasMoved } = this;
    this.hasMoved = false;
    return hasMoved;
  }

  move(_fromMs: number, toMs: number): boolean {
    const shows = [...this.scrolls.keys()].some((box) => !isOutOfSight(box));
    for (const [box, { from, to, startMs, endMs }] of this.scrolls) {
      const share = Math.min(1, (toMs - startMs) / (endMs - startMs));
      const eased = share * share * (3 - 2 * share);
      put(box, {
        left: from.left + (to.left - from.left) * eased,
        top: from.top + (to.top - from.top) * eased,
      });
      if (share === 1) this.end(box);
    }
    this.hasMoved = true;
    return shows;
  }

  looks(): Look[] {
    return [...this.scrolls.keys()].map((box) => ({
      element: box,
      state: `${box.scrollLeft} ${box.scrollTop}`,
      reason: 'smooth scrolling',
    }));
  }

  private wrap(
    owner: object,
    name: string,
    part: 'value' | 'set',
    boxesOf: (target: Element) => Element[],
  ): void {
    const original = Object.getOwnPropertyDescriptor(owner, name)?.[part] as (() => unknown) | undefined;
    if (!original) return;
    const wrapped = new Proxy(original, {
      apply: (scroll, target: Element, args: (ScrollOptions | undefined)[]) =>
        this.around(() => Reflect.apply(scroll, target, args), boxesOf(target), args[0]?.behavior),
    });
    Object.defineProperty(owner, name, { [part]: wrapped });
  }

  /** Lets the browser scroll some of `boxes` at once, and takes over where that should have been smooth. */
  private around(scroll: () => unknown, boxes: Element[], behavior: unknown): unknown {
    const before = this.positions(boxes.filter((box) => this.scrolls.has(box) || isSmooth(box, behavior)));
    const moving = boxes.find((box) => this.scrolls.has(box));
    // Where it is to go depends on the snap points.
    const result = moving ? this.overrides.lifted(scroll, moving) : scroll();
    // A box that is told to be where it is stops there.
    if (moving && boxes.length === 1 && isSame(positionOf(moving), before.get(moving)!)) this.end(moving);
    this.takeOver(before, behavior);
    return result;
  }

  /** Neither a click nor `location` can be wrapped, but both announce where they are going. */
  private watchLinks(realm: Realm): void {
    const { navigation } = realm as { navigation?: EventTarget };
    navigation?.addEventListener('navigate', (event) => {
      const { url, sameDocument } = (event as Event & { destination: { url: string; sameDocument: boolean } })
        .destination;
      if (!sameDocument) return;
      const { document } = realm;
      const hash = new URL(url).hash.slice(1);
      const name = new URLSearchParams(`name=${hash.replace(/[+&]/g, encodeURIComponent)}`).get('name')!;
      const target =
        document.getElementById(name) ?? document.getElementsByName(name)[0] ?? document.scrollingElement;
      const boxes = boxesAround(target).filter((box) => isSmooth(box, undefined));
      if (boxes.length > 0) this.beforeLink = new Map([...this.positions(boxes), ...(this.beforeLink ?? [])]);
    });
  }

  private positions(boxes: Element[]): Map<Element, Position> {
    return new Map(boxes.map((box) => [box, positionOf(box)]));
  }

  private takeOver(before: Map<Element, Position>, behavior: unknown): void {
    for (const [box, from] of before) {
      const to = positionOf(box);
      if (isSame(from, to)) continue;
      const current = this.scrolls.get(box);
      const goesSmoothly = isSmooth(box, behavior);
      if (!goesSmoothly || !current || !isSame(current.to, to)) this.end(box);
      if (!goesSmoothly) continue;
      if (!this.scrolls.has(box)) this.start(box, from, to);
      put(box, from);
    }
  }

  private start(box: Element, from: Position, to: Position): void {
    const distancePx = Math.max(Math.abs(to.left - from.left), Math.abs(to.top - from.top));
    const startMs = this.now();
    const endMs = startMs + Math.min(LONGEST_MS, Math.sqrt(distancePx) * MS_PER_ROOT_PX);
    const noSnapping = this.overrides.add(box, null, 'scroll-snap-type');
    noSnapping.set('none');
    this.scrolls.set(box, { from, to, startMs, endMs, noSnapping });
  }

  private end(box: Element): void {
    const scroll = this.scrolls.get(box);
    if (scroll) this.overrides.remove(scroll.noSnapping);
    this.scrolls.delete(box);
  }
}
