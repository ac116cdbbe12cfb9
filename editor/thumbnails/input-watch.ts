/** Longer than the gap between the keys of a word, or between the turns of a wheel. */
const PAUSE_MS = 250;
const EVENTS = ['pointerdown', 'pointermove', 'pointerup', 'wheel', 'keydown', 'input'];

/** Tells whether the person is in the middle of something: pressing, dragging, turning the wheel or typing. */
export class InputWatch {
  #lastMs = -Infinity;

  constructor() {
    for (const type of EVENTS)
      addEventListener(type, (event) => this.#notice(event), { capture: true, passive: true });
  }

  get isRecent(): boolean {
    return performance.now() - this.#lastMs < PAUSE_MS;
  }

  #notice(event: Event): void {
    const isHover = event.type === 'pointermove' && (event as PointerEvent).buttons === 0;
    if (!isHover) this.#lastMs = performance.now();
  }
}
