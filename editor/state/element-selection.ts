import type { StepKey } from '../../deck/model/deck';
import { Signal } from '../events/signal';
import type { Selection } from './selection';

/** The selected elements inside the one selected slide. It empties when the selection of slides changes. */
export class ElementSelection {
  /** Just before it changes, as for the slides' selection. */
  readonly changing = new Signal();
  readonly changed = new Signal();
  /** The page's own elements, in the order in which they were picked. */
  elements: readonly Element[] = [];

  constructor(private readonly slides: Selection) {
    slides.changed.listen(() => this.clear());
  }

  /** The slide that they are in, while there are any. */
  get key(): StepKey | undefined {
    return this.elements.length > 0 ? this.slides.keys[0] : undefined;
  }

  set(key: StepKey, elements: readonly Element[]): void {
    this.slides.set([key]);
    this.#replace(elements);
  }

  clear(): void {
    this.#replace([]);
  }

  #replace(elements: readonly Element[]): void {
    if (elements.length === this.elements.length && elements.every((one) => this.elements.includes(one)))
      return;
    this.changing.emit();
    this.elements = elements;
    this.changed.emit();
  }
}
