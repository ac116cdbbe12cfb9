import type { StepKey } from '../../deck/model/deck';
import type { GestureParts } from './parts';
import { cornersOf, rectangleAround } from '../view/plane';
import type { Feedback, Gesture, Pointer } from './gesture';

/** Selects the slides that a rectangle touches; with Shift, as well as those that were selected. */
export class MarqueeGesture implements Gesture {
  readonly cursor = 'default';
  readonly #before: readonly StepKey[];

  constructor(
    private readonly editor: GestureParts,
    private readonly start: Pointer,
  ) {
    this.#before = editor.selection.keys;
  }

  move(pointer: Pointer): Feedback {
    const rectangle = rectangleAround([this.start, pointer]);
    this.editor.selection.set([
      ...(this.start.shift ? this.#before : []),
      ...this.editor.hitTester.within(rectangle),
    ]);
    return { marquee: cornersOf(rectangle) };
  }

  end(): void {}

  cancel(): void {
    this.editor.selection.set(this.#before);
  }
}
