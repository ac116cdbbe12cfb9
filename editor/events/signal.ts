/** Tells listeners that something happened. */
export class Signal<Detail = void> {
  /** Never changed in place, so that a listener may come or go while the others are told. */
  #listeners: readonly ((detail: Detail) => void)[] = [];

  /** Gives the way to stop listening. */
  listen(listener: (detail: Detail) => void): () => void {
    if (!this.#listeners.includes(listener)) this.#listeners = [...this.#listeners, listener];
    return () => (this.#listeners = this.#listeners.filter((other) => other !== listener));
  }

  emit(detail: Detail): void {
    for (const listener of this.#listeners) listener(detail);
  }
}
