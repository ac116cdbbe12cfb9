/**
 * The position on a timeline. It is worked out from one fixed moment and never summed, so it cannot drift.
 * With narration it follows the audio for as long as that lasts.
 */
export class Clock {
  running = false;
  #positionMs = 0;
  /** `performance.now()` when the position was `#positionMs`. */
  #sinceMs = 0;
  #audio?: HTMLMediaElement;
  readonly #onRefused: (error: Error) => void;

  constructor(audio: HTMLMediaElement | undefined, onRefused: (error: Error) => void) {
    this.#audio = audio;
    this.#onRefused = onRefused;
  }

  nowMs(): number {
    if (!this.running) return this.#positionMs;
    const audio = this.#audio;
    if (audio && !audio.ended && !audio.error && !(this.#positionMs >= audio.duration * 1000)) {
      this.#mark(audio.currentTime * 1000);
    }
    return this.#positionMs + performance.now() - this.#sinceMs;
  }

  set(positionMs: number, running: boolean): void {
    const audio = this.#audio;
    this.#mark(positionMs);
    this.running = running;
    if (!audio) return;
    audio.currentTime = positionMs / 1000;
    if (!running || positionMs >= audio.duration * 1000) return audio.pause();
    audio.play().catch((error: Error) => error.name === 'AbortError' || this.#onRefused(error));
  }

  /** Takes time off a running clock without losing what passes meanwhile. */
  rewind(ms: number): void {
    if (this.#audio) this.set(0, true);
    else this.#positionMs -= ms;
  }

  #mark(positionMs: number): void {
    this.#positionMs = positionMs;
    this.#sinceMs = performance.now();
  }
}
