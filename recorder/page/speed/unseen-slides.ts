import type { ScreenView } from '../../../stage/screen/screen-view';
import { StepRule } from '../../../stage/screen/step-rule';
import { hasDepth, hasTiltedStep } from '../../../stage/whole-slides';

/**
 * Leaves the slides that are out of view unpainted. `clip` does that without changing any box, text or inherited
 * value that a script can read, and starts no transition.
 */
export class UnseenSlides {
  readonly rule = new StepRule('clip: rect(0, 0, 0, 0) !important');
  private hidden = new Set<HTMLElement>();
  /** An observer that looks past the window's edge would notice. */
  private isObserved = false;

  install(realm: Window & typeof globalThis): void {
    realm.IntersectionObserver = new Proxy(realm.IntersectionObserver, {
      construct: (Observer, args, target) => {
        const observer: IntersectionObserver = Reflect.construct(Observer, args, target);
        if (observer.root || /[1-9]/.test(observer.rootMargin)) this.isObserved = true;
        return observer;
      },
    });
  }

  /** Among slides that all face one way, the browser finds the unseen ones itself, and sooner. */
  leaveOut(screenView: ScreenView): void {
    const steps = [...document.querySelectorAll<HTMLElement>('.step')];
    const isWorthIt = !this.isObserved && hasTiltedStep(steps);
    const shownIds = new Set(
      isWorthIt ? steps.filter((step) => screenView.shows(step)).map(({ id }) => id) : [],
    );
    const unseen = isWorthIt ? steps.filter((step) => !shownIds.has(step.id) && this.canHide(step)) : [];
    this.hidden = new Set(unseen);
    this.rule.applyTo(unseen);
  }

  private canHide(step: HTMLElement): boolean {
    // A clip flattens, which would move the boxes of content that stands out.
    if (hasDepth(step)) return false;
    if (this.hidden.has(step)) return true;
    const { clip, transitionBehavior = '' } = getComputedStyle(step);
    return clip === 'auto' && !transitionBehavior.includes('allow-discrete');
  }
}
