import { impressNumber } from '../placement/config';
import { type Attributes, hasClass } from '../source/attributes';
import type { Release } from '../placement/release';

/** The part of a deck that decides its route. */
interface RoutedDeck {
  readonly release: Release;
  readonly steps: readonly { readonly id: string; readonly attributes: Attributes }[];
}

/** The move to one step. */
export interface Leg {
  readonly stepIndex: number;
  readonly transitionMs: number;
}

/**
 * The steps that pressing "next" leads through, from the first that is not skipped. It ends at the last step,
 * at a `.stop`, or where `data-goto` leads back to a step that has been shown.
 */
export function route({ steps, release }: RoutedDeck, defaultTransitionMs: number): Leg[] {
  const plugins = (index: number): Attributes => (release.plugins && steps[index]?.attributes) || {};
  const transitionTo = (index: number, otherwiseMs: number): number =>
    Math.max(0, impressNumber(plugins(index)['data-transition-duration'], otherwiseMs));
  const unskipped = (index: number): number => {
    while (hasClass({ attributes: plugins(index) }, 'skip')) index++;
    return index;
  };
  const named = (target: string | undefined): number => {
    if (!target) return -1;
    return Number.isNaN(Number(target)) ? steps.findIndex(({ id }) => id === target) : Number(target);
  };

  const legs = new Map<number, Leg>();
  let stepIndex = steps[unskipped(0)] ? unskipped(0) : 0;
  let transitionMs = 0;
  while (steps[stepIndex] && !legs.has(stepIndex)) {
    legs.set(stepIndex, { stepIndex, transitionMs });
    const leaving = plugins(stepIndex);
    if (hasClass({ attributes: leaving }, 'stop')) break;
    const following = unskipped(stepIndex + 1);
    const target = [leaving['data-goto-next'], leaving['data-goto']].map(named).find((index) => steps[index]);
    // As in impress.js, a step without a transition of its own takes that of the step it stands in for.
    transitionMs = [(stepIndex + 1) % steps.length, following, target ?? following].reduce(
      (inheritedMs, index) => transitionTo(index, inheritedMs),
      defaultTransitionMs,
    );
    stepIndex = target ?? following;
  }
  return [...legs.values()];
}

/** Which substeps each press of "next" shows, by their document order. */
export function substepGroups(substeps: readonly Attributes[], release: Release): number[][] {
  if (!release.plugins) return [];
  const order = (index: number): string | undefined =>
    release.substepOrder === 'ignored' ? undefined : substeps[index]!['data-substep-order'];
  const indexes = [...substeps.keys()];
  const numbered = indexes
    .filter(order)
    .sort((first, second) => parseInt(order(first)!) - parseInt(order(second)!));
  const groups: number[][] = [];
  for (const index of [...numbered, ...indexes.filter((each) => order(each) === undefined)]) {
    const last = groups.at(-1);
    if (release.substepOrder === 'grouped' && last && order(index) && order(index) === order(last[0]!)) {
      last.push(index);
    } else groups.push([index]);
  }
  return groups;
}
