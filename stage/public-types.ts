/** Where a step is, with everything relative worked out. Lengths are CSS pixels, angles degrees. */
export interface Pose {
  x: number;
  y: number;
  z: number;
  rotateX: number;
  rotateY: number;
  rotateZ: number;
  /** The axes in the order in which they turn, such as `"xyz"`. */
  rotateOrder: string;
  scale: number;
}

/** An id, an index from 0, or the step's element. */
export type StepReference = string | number | Element;

/** The calls that both scripts have. A wrong argument throws an error that names it. */
export interface StageApi {
  /** Resolves once the deck has started. */
  readonly ready: Promise<void>;
  steps(): Array<{ id: string; index: number } & Pose>;
  /** Moves a step. With the editor loaded it is one undo step. */
  update(step: StepReference, pose: Partial<Pose>): void;
  /** As in impress.js. Each gives the step that it goes to, or `false`. */
  goto(step: StepReference, ms?: number): HTMLElement | false;
  next(): HTMLElement | false;
  prev(): HTMLElement | false;
}
