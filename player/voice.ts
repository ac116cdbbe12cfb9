import { FADE_OUT_MS, type NarrationClip } from '../deck/timing/narration';
import type { Clock } from './clock';
import { shared } from './shared-state';

/** A clip that is this far from where the clock says is left alone, since a seek can be heard. */
const DRIFT_SECONDS = 0.3;
const JUMP_SECONDS = 0.05;
const FADE_STEP_MS = 15;
const LOADING_LIMIT_MS = 3000;

const isRefusal = (error: Error): boolean => error.name === 'NotAllowedError';

/** A server that sends no ranges leaves a file that can only be played from its start. */
function canSeek({ readyState, seekable }: HTMLAudioElement, seconds: number): boolean {
  return !readyState || seconds < DRIFT_SECONDS || (seekable.length > 0 && seekable.end(0) >= seconds);
}

const urlOf = (src: string): string => shared.clipUrls?.get(src) ?? src;

/** The clips that fail to load, or have not begun to within `limitMs`. */
export async function missingClips(clips: readonly NarrationClip[], limitMs: number): Promise<string[]> {
  const late = new Promise((resolve) => setTimeout(resolve, limitMs));
  const missing = new Set(clips.map(({ src }) => src));
  const tried = [...missing].map(async (src) => {
    const audio = Object.assign(new Audio(), { preload: 'metadata', src: urlOf(src) });
    await Promise.race([late, new Promise((resolve) => (audio.onloadedmetadata = audio.onerror = resolve))]);
    if (audio.readyState) missing.delete(src);
    audio.removeAttribute('src');
    audio.load();
  });
  await Promise.all(tried);
  return [...missing];
}

/** Plays a timeline's clips to a clock. */
export class Voice {
  clips: readonly NarrationClip[] = [];
  /** Two take turns, so that the next clip loads while one sounds. The third has the root's. */
  readonly #elements = [new Audio(), new Audio(), new Audio()];
  readonly #sources: string[] = [];
  readonly #clock: Clock;
  readonly #onRefused: () => void;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(clock: Clock, onRefused: () => void) {
    this.#clock = clock;
    this.#onRefused = onRefused;
  }

  /** Whether the browser allows sound now. Some allow it only to the elements that played in answer to a click. */
  async isAllowed(): Promise<boolean> {
    const refusals = this.#elements.map((audio) => {
      const playing = audio.play();
      audio.pause();
      return playing.then(() => false, isRefusal);
    });
    return !(await Promise.all(refusals)).includes(true);
  }

  /** Resolves when the clips that come first from a cue on can play, have failed, or have had long enough. */
  load(cueIndex: number): Promise<unknown> {
    this.follow(cueIndex);
    const loading = this.#elements
      .filter((audio) => audio.src && !audio.error && audio.readyState < audio.HAVE_FUTURE_DATA)
      .map(
        (audio) =>
          new Promise((resolve) => {
            for (const name of ['canplay', 'error']) audio.addEventListener(name, resolve, { once: true });
            setTimeout(resolve, LOADING_LIMIT_MS);
          }),
      );
    return Promise.all(loading);
  }

  /** Makes the sound agree with the clock. Call it after each cue, pause and jump; `hasJumped` makes it exact. */
  follow(cueIndex: number, hasJumped = false): void {
    clearTimeout(this.#timer);
    const nowMs = this.#clock.nowMs();
    let untilFadeMs = Infinity;
    this.#elements.forEach((audio, slot) => {
      const clip = this.clips.find(
        ({ isRoot, endCueIndex }, index) => (isRoot ? 2 : index % 2) === slot && endCueIndex > cueIndex,
      );
      if (clip) this.#setSource(slot, clip.src);
      const seconds = clip ? (nowMs - clip.startMs) / 1000 : 0;
      if (!clip || !this.#clock.running || clip.cueIndex > cueIndex || audio.error) return audio.pause();
      const isOff = Math.abs(audio.currentTime - seconds) > (hasJumped ? JUMP_SECONDS : DRIFT_SECONDS);
      if (isOff && canSeek(audio, seconds)) audio.currentTime = seconds;
      else if (audio.ended || (hasJumped && Math.abs(audio.currentTime - seconds) > 1)) return audio.pause();
      // `play()` would begin a clip that is over again.
      if (audio.currentTime >= audio.duration) return audio.pause();

      const leftMs = clip.endMs - nowMs;
      const outlasts = (audio.duration - audio.currentTime) * 1000 > leftMs;
      audio.volume = outlasts ? Math.max(0, Math.min(1, leftMs / FADE_OUT_MS)) : 1;
      untilFadeMs = Math.min(untilFadeMs, leftMs - FADE_OUT_MS);
      if (audio.paused) audio.play().catch((error: Error) => isRefusal(error) && this.#onRefused());
    });
    if (untilFadeMs < Infinity)
      this.#timer = setTimeout(() => this.follow(cueIndex), Math.max(untilFadeMs, FADE_STEP_MS));
  }

  #setSource(slot: number, src: string): void {
    if (this.#sources[slot] === src) return;
    const audio = this.#elements[slot]!;
    this.#sources[slot] = src;
    audio.onerror = () => console.warn(`Impresario: the narration ${src} did not load`);
    audio.preload = 'auto';
    audio.src = urlOf(src);
  }
}
