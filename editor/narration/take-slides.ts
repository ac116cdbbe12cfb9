import { findSteps, type Mark, markOf } from '../../deck/changes/marks';
import { type Deck, indexOfKey, type Step } from '../../deck/model/deck';
import type { DeckStore } from '../state/deck-store';
import type { Take, TakeStore } from './take-store';

/** The step that a take belongs to. */
export interface FoundStep {
  readonly step: Step;
  /** False where it may be another slide that has taken the place of the take's own. */
  readonly isSure: boolean;
}

const QUIET_MS = 200;

const isSameMark = (one: Mark, other: Mark): boolean =>
  one.id === other.id && one.text === other.text && one.place === other.place;

function findByMark(deck: Deck, mark: Mark): FoundStep | undefined {
  const [step] = findSteps([mark], deck);
  if (!step) return undefined;
  const found = markOf(deck, step);
  const sharesName = (['id', 'text'] as const).some((trait) => mark[trait] && mark[trait] === found[trait]);
  return { step, isSure: sharesName || isSameMark(mark, found) };
}

/** Finds a take's slide, however the deck has been edited or reloaded since it was recorded. */
export function findStepOf(deck: Deck, { stepKey, mark, laterMark }: Take): FoundStep | undefined {
  const step = deck.steps[indexOfKey(deck, stepKey ?? -1)];
  if (step) return { step, isSure: true };
  const found = [laterMark, mark].flatMap((each) => (each && findByMark(deck, each)) ?? []);
  const best = found.find(({ isSure }) => isSure) ?? found[0];
  // Where the take had a step in this page, that step was deleted, and what was found only resembles it.
  return best && { step: best.step, isSure: best.isSure && stepKey === undefined };
}

/** Notes each waiting take's slide as it is edited, so that the take finds it after a reload. */
export function followSlides(deckStore: DeckStore, store: TakeStore): void {
  const note = (): void => {
    for (const take of store.takes) {
      const found = findStepOf(deckStore.deck, take);
      if (!found?.isSure) continue;
      take.stepKey = found.step.key;
      const mark = markOf(deckStore.deck, found.step);
      if (isSameMark(mark, take.laterMark ?? take.mark)) continue;
      take.laterMark = mark;
      store.update(take);
    }
  };
  let timer = 0;
  deckStore.changed.listen(() => {
    clearTimeout(timer);
    if (store.takes.length > 0) timer = window.setTimeout(note, QUIET_MS);
  });
  note();
}
