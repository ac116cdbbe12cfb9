import { phaseAt } from '../cycles';
import type { Look, Mover } from './mover';
import type { Realm } from './real-time';
import type { Scopes } from './scopes';
import { watchCalls } from './speed/watch-calls';
import { ANIMATING_ELEMENTS, timesOf } from './svg-times';
import { isOutOfSight } from './visibility';

const { pauseAnimations } = SVGSVGElement.prototype;

function outermostSvg(element: SVGElement): SVGSVGElement | null {
  const owner = element.ownerSVGElement;
  return owner && (outermostSvg(owner) ?? owner);
}

/** SVG's own animation elements. Each outermost `<svg>` has a timeline, which starts when it is first seen. */
export class SvgAnimations implements Mover {
  readonly nextEndMs = Infinity;
  private running: SVGSVGElement[] = [];
  private readonly timesMs = new WeakMap<SVGSVGElement, number>();
  /** The animation elements that a script has begun or ended. */
  private readonly steeredByPage = new WeakSet<object>();
  private readonly pausedByPage = new WeakSet<SVGSVGElement>();

  constructor(private readonly scopes: Scopes) {}

  get isRunning(): boolean {
    return this.running.length > 0;
  }

  install(realm: Realm): void {
    const { pausedByPage } = this;
    watchCalls(realm.SVGAnimationElement.prototype, /^(begin|end)Element/, (each) =>
      this.steeredByPage.add(each),
    );
    Object.assign(realm.SVGSVGElement.prototype, {
      pauseAnimations(this: SVGSVGElement) {
        pausedByPage.add(this);
        pauseAnimations.call(this);
      },
      unpauseAnimations(this: SVGSVGElement) {
        pausedByPage.delete(this);
      },
      animationsPaused(this: SVGSVGElement) {
        return pausedByPage.has(this);
      },
    });
  }

  survey(): boolean {
    const drawings = new Set(this.scopes.find<SVGElement>(ANIMATING_ELEMENTS).map(outermostSvg));
    this.running = [];
    for (const svg of drawings) {
      if (!svg || this.pausedByPage.has(svg)) continue;
      this.running.push(svg);
      if (this.timesMs.has(svg)) continue;
      pauseAnimations.call(svg);
      this.seek(svg, 0);
    }
    return false;
  }

  move(fromMs: number, toMs: number): boolean {
    for (const svg of this.running) {
      // The browser's time is a 32-bit float, too coarse to add to. It counts only when the page has set it.
      const keptMs = this.timesMs.get(svg)!;
      const shownMs = svg.getCurrentTime() * 1000;
      this.seek(svg, (Math.abs(shownMs - keptMs) < 2 ? keptMs : shownMs) + toMs - fromMs);
    }
    return !this.running.every((each) => isOutOfSight(each));
  }

  looks(): Look[] {
    return this.running.map((svg) => ({
      element: svg,
      state: this.stateOf(svg),
      reason: 'an SVG animation',
    }));
  }

  private stateOf(svg: SVGSVGElement): string {
    const timeMs = this.timesMs.get(svg)!;
    const animations = [...svg.querySelectorAll<SVGAnimationElement>(ANIMATING_ELEMENTS)];
    // A drawing within it has a time of its own.
    const isSteered = svg.querySelector('svg') || animations.some((each) => this.steeredByPage.has(each));
    return isSteered ? timeMs.toFixed(2) : phaseAt(animations.map(timesOf), timeMs);
  }

  private seek(svg: SVGSVGElement, timeMs: number): void {
    this.timesMs.set(svg, timeMs);
    svg.setCurrentTime(timeMs / 1000);
  }
}
