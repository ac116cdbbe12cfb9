import type { Look, Mover } from './mover';
import type { Scopes } from './scopes';
import { isOutOfSight } from './visibility';

/** The browser keeps animation times in microseconds. */
const PRECISION_MS = 0.002;

interface Tracked {
  /** Which phase and iteration it is in. The browser sends an event when that changes. */
  stage: string;
  /** Its own time at a time on the clock, so that rounding does not add up. Set while it runs. */
  anchor?: { clockMs: number; ownMs: number; rate: number };
}

function stageOf(animation: Animation): string {
  const { localTime, delay = 0, currentIteration } = animation.effect?.getComputedTiming() ?? {};
  return `${animation.playState} ${Number(localTime) < delay} ${currentIteration}`;
}

function lookOf(animation: Animation): string {
  const { progress, currentIteration } = animation.effect?.getComputedTiming() ?? {};
  return `${progress} ${currentIteration}`;
}

function endOf(animation: Animation): number {
  return Number(animation.effect?.getComputedTiming().endTime ?? 0);
}

/** Gives a test, for the present moment, of whether an animation is out of sight. */
function sightTester(): (animation: Animation) => boolean {
  const verdicts = new Map<Element, boolean>();
  return ({ effect }) => {
    const { target, pseudoElement } = (effect ?? {}) as Partial<KeyframeEffect>;
    // Where a pseudo-element has got to cannot be measured.
    return !!target && !pseudoElement && isOutOfSight(target, verdicts);
  };
}

/**
 * CSS transitions, CSS animations and `element.animate()`. The recorder has stopped the document's timeline, so
 * they stand still while the page sees them running, and pausing or reversing them works as ever.
 */
export class WebAnimations implements Mover {
  isRunning = false;
  nextEndMs = Infinity;
  private tracked = new Map<Animation, Tracked>();
  /** One that the last move changed in sight. While it runs, the others need not be looked for. */
  private seenMoving?: Animation;

  constructor(private readonly scopes: Scopes) {}

  survey(nowMs: number): boolean {
    const before = this.tracked;
    this.tracked = new Map();
    this.isRunning = false;
    this.nextEndMs = Infinity;
    let owesEvents = false;
    for (const animation of this.all()) {
      const old = before.get(animation);
      const entry: Tracked = { stage: stageOf(animation) };
      this.tracked.set(animation, entry);
      before.delete(animation);
      owesEvents ||= entry.stage !== old?.stage;
      const rate = animation.playbackRate;
      if (animation.playState !== 'running' || rate === 0) continue;

      const ownMs = Number(animation.currentTime);
      const kept = old?.anchor?.rate === rate ? old.anchor : undefined;
      const isKept = kept && Math.abs(kept.ownMs + (nowMs - kept.clockMs) * rate - ownMs) < PRECISION_MS;
      const anchor = (entry.anchor = isKept ? kept : { clockMs: nowMs, ownMs, rate });
      const endMs = anchor.clockMs + ((rate > 0 ? endOf(animation) : 0) - anchor.ownMs) / rate;
      if (endMs > nowMs) this.nextEndMs = Math.min(this.nextEndMs, endMs);
      this.isRunning = true;
    }
    return owesEvents || before.size > 0;
  }

  move(_fromMs: number, toMs: number, changesAnyway: boolean): boolean {
    const running = [...this.tracked].filter(([, { anchor }]) => anchor);
    // One that is in sight now may be out of it after the move, and that is a change too. In doubt all are.
    const isInDoubt = changesAnyway || running.some(([animation]) => animation === this.seenMoving);
    const unseen = new Set(isInDoubt ? [] : running.map(([animation]) => animation).filter(sightTester()));
    const changed: Animation[] = [];
    for (const [animation, { anchor }] of running) {
      const look = lookOf(animation);
      const ownMs = anchor!.ownMs + (toMs - anchor!.clockMs) * anchor!.rate;
      const lastMs = anchor!.rate > 0 ? endOf(animation) : 0;
      const hasEnded = (lastMs - ownMs) * Math.sign(anchor!.rate) < PRECISION_MS;
      animation.currentTime = hasEnded ? lastMs : ownMs;
      if (lookOf(animation) !== look) changed[animation === this.seenMoving ? 'unshift' : 'push'](animation);
    }
    if (changesAnyway) return changed.length > 0;
    const isUnseen = sightTester();
    this.seenMoving = changed.find((animation) => !isUnseen(animation));
    return this.seenMoving !== undefined || changed.some((animation) => !unseen.has(animation));
  }

  looks(): Look[] {
    return this.all().map((animation) => {
      const { target, pseudoElement } = (animation.effect ?? {}) as Partial<KeyframeEffect>;
      const { progress, currentIteration } = animation.effect?.getComputedTiming() ?? {};
      const { animationName, transitionProperty } = animation as Partial<CSSAnimation & CSSTransition>;
      const name = animationName ?? animation.id;
      const isSummed = (animation.effect as KeyframeEffect | null)?.iterationComposite === 'accumulate';
      return {
        element: target ?? undefined,
        state: [
          transitionProperty ?? name,
          pseudoElement,
          progress?.toFixed(6),
          isSummed && currentIteration,
        ].join(),
        reason: transitionProperty
          ? `a transition of ${transitionProperty}`
          : name
            ? `the animation ${name}`
            : 'an animation',
      };
    });
  }

  /** Ends the transitions, or else everything that has an end. Gives whether there was anything to end. */
  finish(onlyTransitions: boolean): boolean {
    const ending = this.all().filter(
      (animation) =>
        animation.playState === 'running' &&
        animation.playbackRate !== 0 &&
        endOf(animation) < Infinity &&
        (!onlyTransitions || 'transitionProperty' in animation),
    );
    for (const animation of ending) animation.finish();
    return ending.length > 0;
  }

  /** Where all of them stand, to compare one copy of the page with another. */
  describe(): string {
    return this.all()
      .map((animation) => Number(animation.currentTime).toFixed(1))
      .join();
  }

  /** Leaves out those that scrolling drives, whose time is no number. */
  private all(): Animation[] {
    return this.scopes
      .all()
      .flatMap((root) => root.getAnimations())
      .filter((animation) => typeof animation.currentTime === 'number');
  }
}
