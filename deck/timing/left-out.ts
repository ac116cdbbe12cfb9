import { counted } from '../counted';
import { hasClass } from '../source/attributes';
import type { Timeline, TimingDeck } from './timeline';

const NAMED_SLIDES = 12;

/** The steps, by index, that the timeline never comes to although they are not marked `.skip`. */
export function leftOutSteps(deck: TimingDeck, { slides }: Timeline): number[] {
  const played = new Set(slides.map((slide) => slide.stepIndex));
  return [...deck.steps.keys()].filter(
    (index) => !played.has(index) && !hasClass(deck.steps[index]!, 'skip'),
  );
}

/** What on the nearest step before this one that plays leads past it. */
function causeOf(deck: TimingDeck, played: ReadonlySet<number>, stepIndex: number): string {
  const { id, attributes } = deck.steps.findLast((_, index) => index < stepIndex && played.has(index))!;
  if (hasClass({ attributes }, 'stop')) return `the class "stop" of "${id}"`;
  return `${attributes['data-goto-next'] ? 'data-goto-next' : 'data-goto'} on "${id}"`;
}

/** A sentence for each `data-goto`, `data-goto-next` or `.stop` that keeps slides out of a video, naming them. */
export function leftOutWarnings(deck: TimingDeck, timeline: Timeline): string[] {
  const played = new Set(timeline.slides.map((slide) => slide.stepIndex));
  const idsByCause = new Map<string, string[]>();
  for (const index of leftOutSteps(deck, timeline)) {
    const cause = causeOf(deck, played, index);
    if (!idsByCause.has(cause)) idsByCause.set(cause, []);
    idsByCause.get(cause)!.push(`"${deck.steps[index]!.id}"`);
  }
  return [...idsByCause].map(([cause, ids]) => {
    const more = ids.length > NAMED_SLIDES ? ` and ${ids.length - NAMED_SLIDES} more` : '';
    const count = counted(ids.length, 'slide');
    return `${cause} leaves ${count} out of the video: ${ids.slice(0, NAMED_SLIDES).join(', ')}${more}`;
  });
}
