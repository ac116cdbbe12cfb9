import type { DeckConfig } from '../deck/placement/config';
import type { Pose } from '../deck/placement/pose';
import type { Release } from '../deck/placement/release';

/** An id, an index from 0, or the element. */
export type StepRef = string | number | Element;

/** A running impress.js deck, the same to drive on every release. */
export interface Stage {
  readonly root: HTMLElement;
  /** The element that impress.js wraps the steps in and moves as its camera. */
  readonly canvas: HTMLElement;
  readonly release: Release;
  readonly config: DeckConfig;
  steps(): HTMLElement[];
  /** The step that `step` names. Throws an error that names it when there is none. */
  find(step: StepRef): HTMLElement;
  active(): HTMLElement;
  /** Whether "next" passes over a step. */
  isSkipped(step: HTMLElement): boolean;
  pose(step: HTMLElement): Pose;
  /** The factor by which impress.js scales the deck to this window. */
  windowScale(): number;
  /** Moves a step for good: the presentation goes to the new place from now on. */
  place(step: HTMLElement, pose: Pose): void;
  /** To be called after steps were added, removed, renamed or reordered in the page. */
  restructured(): void;
  /** To be called after attributes of the root were changed, which impress.js itself reads only once. */
  reconfigure(): void;
  /** As in impress.js, plugins included. Each gives the step that it goes to, or `false`. */
  goto(step: HTMLElement, durationMs?: number): HTMLElement | false;
  next(): HTMLElement | false;
  prev(): HTMLElement | false;
  /** Goes to exactly this step, whatever `data-goto` says, with its own transition unless one is given. */
  jump(step: HTMLElement, durationMs?: number): void;
  /**
   * Until the returned function is called, ignores `next()` from timers: impress.js's autoplay and a deck's
   * home-made one. Keys, clicks and this object's own methods still move the deck.
   */
  holdAutoplay(): () => void;
  /** Until the returned function is called, nothing moves the deck but this object's own methods. */
  holdNavigation(): () => void;
  /** Calls `listener` as each move to another step begins, whoever started it. Gives the way to stop. */
  onMove(listener: (step: HTMLElement) => void): () => void;
}
