import type { Deck, Step } from '../../deck/model/deck';
import { InputError } from '../../deck/input-error';
import { textOf } from '../../deck/source/markup';
import { checkHasSteps, type OpenOptions, parseDeck } from '../../deck/model/open';
import { type LiveStep, pairDeck } from '../../deck/model/pairing';
import { liveOptions, liveSteps } from '../../stage/live-deck';
import type { Stage } from '../../stage/stage';

/** The share of a step's words that the page must show, and of the steps that must pass, for a file to be its own. */
const LIKENESS = 0.6;

function looksLike(deck: Deck, step: Step, shown: LiveStep): boolean {
  if (!step.tag) return false;
  const words = deck.codec.readable(textOf(step.tag, undefined, 2000)).match(/[a-z\d]+/gi) ?? [];
  const text = shown.text();
  return step.sharesTag || words.filter((word) => text.includes(word)).length >= words.length * LIKENESS;
}

function frozen(step: LiveStep): LiveStep {
  const text = step.text();
  return { ...step, text: () => text };
}

/** The running deck as it was before any edit, which is what a source must be compared with. */
export class PageAtStart {
  readonly #steps: LiveStep[];
  readonly #options: OpenOptions & Pick<Deck, 'release'>;

  constructor(stage: Stage) {
    this.#options = liveOptions(stage);
    this.#steps = liveSteps(stage).map(frozen);
  }

  /** Takes in a step that a script has made since. */
  insert(index: number, step: LiveStep): void {
    this.#steps.splice(index, 0, frozen(step));
  }

  /** The deck that these bytes and the page make. With `checks`, throws the reason where it is another deck. */
  open(bytes: Uint8Array, name: string, checks: boolean): Deck {
    const parsed = parseDeck(bytes, { ...this.#options, name });
    if (checks) checkHasSteps(parsed);
    const deck = pairDeck(parsed, this.#steps, this.#options);
    if (!checks) return deck;
    const alike = deck.steps.filter((step, index) => looksLike(deck, step, this.#steps[index]!));
    const found = new Set(alike.map((step) => step.tag)).size;
    const written = parsed.markup.steps.length;
    if (found < written * LIKENESS) {
      throw new InputError(`${name} is not this deck: the page shows ${found} of its ${written} slides`);
    }
    return deck;
  }
}
