import type { Additions } from './additions';
import { watchCalls, watchReads } from './watch-calls';

/** Further out than any slide. With every inset at 0, it goes the way in which the page overflows. */
const STYLES =
  'far-corner { position: absolute; inset: 0; width: 1px; height: 1px; margin: 1e7px; visibility: hidden }';
const MAY_SCROLL = /^(scroll|scrollTo|scrollBy|scrollIntoView\w*|scrollLeft|scrollTop|focus)$/;

const isPage = (element: object): boolean =>
  element === document.documentElement || element === document.body;

/**
 * Chromium paints a page's background anew whenever the page's overflow changes, which in a move is for every frame.
 * A box far out keeps that overflow the same. It gives way to a script that measures or scrolls the page.
 */
export class SteadyBackdrop {
  private corner?: HTMLElement;

  constructor(private readonly additions: Additions) {}

  install(realm: Window & typeof globalThis): void {
    const giveWay = (): void => void this.corner?.toggleAttribute('hidden', true);
    watchReads(realm.Element.prototype, /^scroll(Width|Height)$/, (element) => isPage(element) && giveWay());
    for (const owner of [realm, realm.Element.prototype, realm.HTMLElement.prototype]) {
      // impress.js scrolls to the origin on every slide.
      watchCalls(owner, MAY_SCROLL, (_target, _name, args) => {
        if (args.length === 0 || args.some((value) => value !== 0)) giveWay();
      });
    }
  }

  /** To be called before a picture. */
  hold(): void {
    // Not as text, which may be that of a whole picture.
    const hasPicture = [document.documentElement, document.body].some(
      (element) =>
        element && !(element.computedStyleMap().get('background-image') instanceof CSSKeywordValue),
    );
    const isWorthIt = hasPicture && scrollX === 0 && scrollY === 0;
    if (isWorthIt) this.corner = this.additions.box('far-corner', STYLES);
    this.corner?.toggleAttribute('hidden', !isWorthIt);
  }
}
