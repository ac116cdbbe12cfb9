import { type Deck, type Poses, type Step, stepTitle } from '../model/deck';
import { BoxIndex } from './box-index';
import { boxAt, reachOf } from './boxes';
import { overlap } from './overlap';
import { type SizeOf, viewsOf } from './overview';

/** A sentence names this many slides, and counts the rest. */
const MAX_NAMED = 3;

/**
 * The slides that others would newly lie on, in the deck's order. `arranged` are the poses that a layout gives, and
 * `moved` has those and the poses of the slides that go along. The arranged slides may lie on each other, as in a zoom.
 */
export function coveredSlides(deck: Deck, arranged: Poses, moved: Poses, sizeOf: SizeOf): Step[] {
  const views = viewsOf(deck, sizeOf);
  const slides = deck.steps
    .filter((step) => !views.has(step))
    .map((step) => {
      const size = sizeOf(step);
      return { step, before: boxAt(step.pose, size), after: boxAt(moved.get(step.key) ?? step.pose, size) };
    });
  const moving = new BoxIndex(
    slides.filter(({ step }) => moved.has(step.key)).map((slide) => [slide, slide.after] as const),
    reachOf,
  );
  return slides
    .filter(({ step }) => !arranged.has(step.key))
    .filter((slide) =>
      moving.someNear(
        slide.after,
        (box, other) => other !== slide && overlap(slide.after, box) && !overlap(slide.before, other.before),
      ),
    )
    .map(({ step }) => step);
}

/** Such as `“Intro”, “Plan” and 2 more`. A slide that has no title goes by its id. */
export function slideNames(deck: Deck, steps: readonly Step[]): string {
  const names = steps.slice(0, MAX_NAMED).map((step) => `“${stepTitle(deck, step) || step.id}”`);
  if (steps.length > MAX_NAMED) names.push(`${steps.length - MAX_NAMED} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join('');
}

/** A sentence that names the slides that a layout would newly cover, or `null` if there are none. */
export function landingWarning(deck: Deck, arranged: Poses, moved: Poses, sizeOf: SizeOf): string | null {
  const covered = coveredSlides(deck, arranged, moved, sizeOf);
  return covered.length > 0 ? `This layout puts slides on top of ${slideNames(deck, covered)}.` : null;
}
