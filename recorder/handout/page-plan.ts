import { buildTimeline, type Timeline, type TimingDeck } from '../../deck/timing/timeline';
import { type PlanOptions, slidesInRange } from '../plan';

export interface PageChoice extends Pick<PlanOptions, 'from' | 'to'> {
  /** A page for each substep. */
  substeps?: boolean;
}

export interface PlannedPage {
  id: string;
  stepIndex: number;
  /** The cue of the timeline that it shows. */
  cueIndex: number;
}

const JUMP_ATTRIBUTE = /^data-goto/;

/** The deck as it reads from first to last: a handout has the slides after a `.stop` or off a `data-goto` path too. */
function inReadingOrder(deck: TimingDeck): TimingDeck {
  const steps = deck.steps.map((step) => {
    const kept = Object.entries(step.attributes).filter(([name]) => !JUMP_ATTRIBUTE.test(name));
    const classes = (step.attributes.class ?? '').split(/\s+/).filter((name) => name !== 'stop');
    return { ...step, attributes: { ...Object.fromEntries(kept), class: classes.join(' ') } };
  });
  return { ...deck, steps };
}

/** Throws an `InputError` for a range that does not exist. */
export function planPages(
  deck: TimingDeck,
  choice: PageChoice,
): { timeline: Timeline; pages: PlannedPage[] } {
  const timeline = buildTimeline(inReadingOrder(deck));
  const pages = slidesInRange(deck, timeline, choice)
    .flatMap(({ cues }) => (choice.substeps ? cues : cues.slice(-1)))
    .map((cue) => ({ id: cue.id, stepIndex: cue.stepIndex, cueIndex: timeline.cues.indexOf(cue) }));
  return { timeline, pages };
}
