import type { Point } from '../view/plane';
import type { Handle, Press } from './choose';
import type { Gesture, Pointer } from './gesture';

/** A box on the screen that has the flat handles: move, rotate and scale. */
export interface ToolFrame {
  /** Clockwise from its top left. */
  readonly corners: Point[];
  readonly centre: Point;
  /** Shown in place of the handles. */
  readonly whyFixed: string | null;
  /** An arrow key on a handle. Steps that pass the same `run` are one undo step. */
  step(handle: Handle, direction: number, isCoarse: boolean, run: object): void;
}

/** Works on something other than whole slides. It gets each input first, and what it does not take goes to those. */
export interface CanvasTool {
  /** While there is one, it has the handles, and the selected slide has none. */
  frame(): ToolFrame | undefined;
  outlines(): Point[][];
  /** Each gives whether it took the input. */
  hover(pointer: Pointer | undefined): boolean;
  press(press: Press): boolean;
  click(press: Press): boolean;
  drag(press: Press): Gesture | undefined;
  /** `middle` is the point between the two fingers. */
  pinch(middle: Press): Gesture | undefined;
}
