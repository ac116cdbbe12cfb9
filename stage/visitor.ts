import type { Stage } from './stage';

/** A transition can start another, through an inherited property. */
const SETTLING_ROUNDS = 3;
const ARRIVAL_LIMIT_MS = 100;
/** An animation that moves something for longer than this is a show of its own, such as rolling credits. */
const LONGEST_ENTRANCE_MS = 5000;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Runs every transition and animation to its end. Gives the elements that have no one place to be judged at. */
function settle(): Element[] {
  const roaming: Element[] = [];
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    let finishedCount = 0;
    for (const animation of document.getAnimations()) {
      const effect = animation.effect as KeyframeEffect;
      const lengthMs = Number(effect.getComputedTiming().activeDuration);
      const moves = (): boolean =>
        effect
          .getKeyframes()
          .some((frame) => /transform|translate|left|top|right|bottom/i.test(Object.keys(frame).join()));
      if (lengthMs > LONGEST_ENTRANCE_MS && effect.target && moves()) roaming.push(effect.target);
      if (lengthMs === Infinity || animation.playbackRate === 0 || animation.playState === 'finished')
        continue;
      animation.finish();
      finishedCount++;
    }
    if (finishedCount === 0) break;
  }
  return roaming;
}

/** impress.js would add every step to the browser's history. Gives the way to let it do so again. */
function holdAddress(): () => void {
  const { navigation } = window as { navigation?: EventTarget };
  const refuse = (event: Event): unknown =>
    (event as { hashChange?: boolean }).hashChange && event.preventDefault();
  navigation?.addEventListener('navigate', refuse);
  return () => navigation?.removeEventListener('navigate', refuse);
}

/** Takes a deck to its steps without waiting for any transition, and back to how it was found. */
export class Visitor {
  readonly #start: HTMLElement;
  readonly #substeps: (readonly [Element, string])[];
  readonly #releases: (() => void)[];

  constructor(private readonly stage: Stage) {
    this.#start = stage.active();
    this.#substeps = [...stage.root.querySelectorAll('.substep:not(.step)')].map((substep) => [
      substep,
      substep.getAttribute('class')!,
    ]);
    this.#releases = [stage.holdAutoplay(), stage.holdNavigation(), holdAddress()];
  }

  async #cutTo(step: HTMLElement): Promise<void> {
    const isThere = step.classList.contains('present') && step === this.stage.active();
    const entered = new AbortController();
    const arrival = new Promise((resolve) => step.addEventListener('impress:stepenter', resolve, entered));
    // Releases before 0.5 mark no step as present, and send no event.
    const sendsEvent = this.stage.root.querySelector('.step.present, .step.future, .step.past') !== null;
    this.stage.jump(step, 0);
    await (sendsEvent && !isThere ? Promise.race([arrival, pause(ARRIVAL_LIMIT_MS)]) : pause(0));
    entered.abort();
  }

  /** Shows a step as the audience sees it last: at rest, with every substep. Gives the elements that roam. */
  async visit(step: HTMLElement): Promise<Element[]> {
    await this.#cutTo(step);
    if (this.stage.release.plugins) {
      for (const substep of step.querySelectorAll('.substep')) substep.classList.add('substep-visible');
    }
    return settle();
  }

  async leave(): Promise<void> {
    try {
      await this.#cutTo(this.#start);
      for (const [substep, classes] of this.#substeps) substep.setAttribute('class', classes);
      settle();
    } finally {
      for (const release of this.#releases) release();
    }
  }
}
