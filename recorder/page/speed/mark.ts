import type { Rgb } from '../../../checker/legibility/pixels';
import { MARK_PX } from '../../picture-protocol';
import type { Additions } from './additions';
import type { ClockedPage } from './page';

const LEVELS = 16;
/** Odd, so that the marks go through every colour, and large, so that each is far from the last. */
const STRIDE = 0x9e3;

/**
 * The second dot is too faint to change a pixel, but with it every mark redraws the whole window. A capture passes
 * over a frame that redraws another part than the frames before it.
 */
const STYLES = `mark-dot, mark-dot::after {
    all: initial; position: fixed; width: var(--mark-side); height: var(--mark-side); pointer-events: none;
    will-change: opacity;
  }
  mark-dot { inset: 0 auto auto 0; background: rgb(var(--mark-colour)) }
  mark-dot::after { content: ''; inset: auto 0 0 auto; background: rgb(var(--mark-colour) / 0.001) }
  mark-dot::backdrop { display: none }`;

/**
 * A dot in the window's corner, above all else. It reaches the screen together with whatever has changed before it,
 * so a captured frame that has its colour shows the page as it then was.
 */
export class Mark {
  private count = 0;

  constructor(
    private readonly additions: Additions,
    private readonly scopes: ClockedPage['scopes'],
  ) {}

  next(): Rgb {
    const dot = this.additions.box('mark-dot', STYLES);
    dot.popover ??= 'manual';
    // What came into the top layer later lies above.
    if (dot.matches(':popover-open') && this.scopes.find(':modal, :popover-open').length > 0)
      dot.hidePopover();
    if (!dot.matches(':popover-open')) dot.showPopover();
    const code = (++this.count * STRIDE) % LEVELS ** 3;
    const level = (place: number): number => (Math.floor(code / LEVELS ** place) % LEVELS) * 17;
    const colour: Rgb = [level(0), level(1), level(2)];
    const sidePx = MARK_PX / (document.documentElement.currentCSSZoom || 1);
    dot.style.cssText = `--mark-side: ${sidePx}px; --mark-colour: ${colour.join(' ')}`;
    return colour;
  }
}
