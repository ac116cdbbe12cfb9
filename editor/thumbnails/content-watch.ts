/** A slide that a script keeps changing is copied again only once it has been still for this long. */
const QUIET_MS = 250;
const LOAD_EVENTS = ['load', 'loadeddata'];

/** Tells when what is inside some slides has changed, whoever changed it. */
export class ContentWatch {
  readonly #observer = new MutationObserver(() => this.notice());
  #listening?: AbortController;
  #timer = 0;

  constructor(private readonly onChange: () => void) {}

  watch(steps: readonly Element[]): void {
    this.stop();
    const { signal } = (this.#listening = new AbortController());
    for (const step of steps) {
      // A step's own attributes change on every pointer move of a drag. The deck tells of those.
      this.#observer.observe(step, { childList: true, characterData: true, subtree: true });
      for (const child of step.children) this.#observer.observe(child, { attributes: true, subtree: true });
      for (const type of LOAD_EVENTS)
        step.addEventListener(type, () => this.notice(), { capture: true, signal });
    }
  }

  /** Reports a change once nothing more has happened for a while. */
  notice(afterMs = QUIET_MS): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(this.onChange, afterMs);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#observer.disconnect();
    this.#listening?.abort();
  }
}
