import { colourOf, MARK_PX } from '../../marks';
import type { Additions } from './additions';
import type { ClockedPage } from './page';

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
  private handedOver?: Promise<void>;
  private count = 0;

  constructor(
    private readonly additions: Additions,
    private readonly page: ClockedPage,
  ) {}

  next(): number {
    const dot = this.additions.box('mark-dot', STYLES);
    dot.popover ??= 'manual';
    // What came into the top layer later lies above.
    if (dot.matches(':popover-open') && this.page.scopes.find(':modal, :popover-open').length > 0)
      dot.hidePopover();
    if (!dot.matches(':popover-open')) dot.showPopover();
    const sidePx = MARK_PX / (document.documentElement.currentCSSZoom || 1);
    dot.style.cssText = `--mark-side: ${sidePx}px; --mark-colour: ${colourOf(++this.count).join(' ')}`;
    this.handedOver = this.page.real.nextRendering();
    return this.count;
  }

  /** Waits until the compositor has the frame with the last mark, and sees to it that no later frame has that mark. */
  async leave(): Promise<void> {
    await this.handedOver;
    this.next();
  }
}
