import type { Cue, TimedSlide, Timeline } from '../deck/timing/timeline';
import type { Stage } from '../stage/stage';
import { substepsOf } from './live-timeline';

const VISIBLE = 'substep-visible';

/** impress.js sends this whenever a key shows or hides a substep. */
export const SUBSTEP_EVENT = 'impress:substep:stepleaveaborted';

/** Shows the substeps of a slide up to one of its cues and hides the rest. Gives one that it newly showed. */
function paintSubsteps(step: Element, { cues }: TimedSlide, substep: number): Element | undefined {
  const elements = substepsOf(step);
  let added: Element | undefined;
  for (const cue of cues) {
    for (const index of cue.reveals) {
      const element = elements[index];
      if (cue.substep === substep && !element?.classList.contains(VISIBLE)) added = element;
      element?.classList.toggle(VISIBLE, cue.substep <= substep);
      element?.classList.toggle('substep-active', cue.substep === substep);
    }
  }
  return added;
}

/** The index of the cue that matches what the deck shows, or -1 on a step that the timeline leaves out. */
export function shownCueIndex(stage: Stage, { cues }: Timeline, withSubsteps: boolean): number {
  const step = stage.active();
  const stepIndex = stage.steps().indexOf(step);
  let shown = withSubsteps ? step.querySelectorAll(`.${VISIBLE}`).length : 0;
  return cues.findIndex((cue) => cue.stepIndex === stepIndex && (shown -= cue.reveals.length) <= 0);
}

/** Puts cues on the screen, in any order. Make one for a page and keep it. */
export class CueScreen {
  #step?: HTMLElement;
  #repaint?: () => void;
  readonly #stage: Stage;

  constructor(stage: Stage) {
    this.#stage = stage;
    // impress.js hides all substeps on arrival, even those that came due on the way.
    addEventListener('impress:stepenter', ({ target }) => {
      if (target === this.#step) this.#repaint?.();
    });
    stage.onMove(() => {
      if (stage.active() !== this.#step) this.#step = undefined;
    });
  }

  /** Moves to a cue. When `instant`, cuts to it, with every slide's substeps as playback would have left them. */
  show(timeline: Timeline, cueIndex: number, instant = false): void {
    const cue: Cue = timeline.cues[cueIndex]!;
    const steps = this.#stage.steps();
    const step = steps[cue.stepIndex];
    if (!step) return;
    const place = timeline.slides.findIndex((slide) => slide.stepIndex === cue.stepIndex);
    const paint = (): Element | undefined => paintSubsteps(step, timeline.slides[place]!, cue.substep);
    if (instant) {
      timeline.slides.forEach((slide, index) => {
        const other = steps[slide.stepIndex];
        if (other && other !== step) paintSubsteps(other, slide, index < place ? slide.cues.length - 1 : 0);
      });
      this.#stage.jump(step, 0);
    } else if (step !== this.#stage.active()) {
      // A loop's way back to the start is not on the timeline, and takes the step's own transition.
      this.#stage.jump(step, cueIndex ? cue.transitionMs : undefined);
    }
    this.#step = step;
    this.#repaint = paint;
    const substep = paint();
    if (!substep) return;
    for (const name of [SUBSTEP_EVENT, 'impress:substep:enter']) {
      step.dispatchEvent(new CustomEvent(name, { bubbles: true, detail: { reason: 'next', substep } }));
    }
  }
}

let screen: CueScreen | undefined;

export function cueScreenOf(stage: Stage): CueScreen {
  return (screen ??= new CueScreen(stage));
}
