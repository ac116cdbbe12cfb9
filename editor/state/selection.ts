import type { StepKey } from '../../deck/model/deck';
import { Signal } from '../events/signal';

export class Selection {
  /** Just before it changes, so that an edit in progress can end on the slides that it began on. */
  readonly changing = new Signal();
  readonly changed = new Signal();
  #chosen: ReadonlySet<StepKey> = new Set();
  #list: readonly StepKey[] = [];

  /** In the order in which they were picked. */
  get keys(): readonly StepKey[] {
    return this.#list;
  }

  has(key: StepKey): boolean {
    return this.#chosen.has(key);
  }

  set(keys: Iterable<StepKey>): void {
    const chosen = new Set(keys);
    if (chosen.size === this.#list.length && this.#list.every((key) => chosen.has(key))) return;
    this.changing.emit();
    this.#chosen = chosen;
    this.#list = [...chosen];
    this.changed.emit();
  }

  toggle(key: StepKey): void {
    this.set(this.has(key) ? this.#list.filter((other) => other !== key) : [...this.#list, key]);
  }
}
