/** What adding something to a slide has to know of it. */
import type { Spot } from '../../deck/elements/structure';
import { InputError } from '../../deck/input-error';
import { type StepKey, stepOf } from '../../deck/model/deck';
import { hasClass } from '../../deck/source/attributes';
import { whyUneditable } from '../../deck/structure/content';
import { rendersMarkdown } from '../../stage/written-content';
import type { Editor } from '../core/editor';
import { type Rectangle, rectangleAround } from '../view/plane';
import { cornersInSlide, pointOf } from './geometry';
import { measureElements } from './measure';
import { isSelectable } from './picking';
import { SlideSpace } from './slide-space';

/** Why nothing can be added to a slide, or `null`. */
export function whyClosed({ deckStore: { deck } }: Editor, key: StepKey): string | null {
  const step = stepOf(deck, key);
  const isMarkdown = rendersMarkdown(deck) && hasClass(step, 'markdown');
  return (
    whyUneditable(deck, step) ??
    (isMarkdown ? 'This slide is Markdown. “Turn Markdown into HTML” first.' : null)
  );
}

/** A slide's element, its own pixels, and the boxes of its children in those. Throws where it takes nothing new. */
export function survey(
  editor: Editor,
  key: StepKey,
): { step: HTMLElement; space: SlideSpace; filled: Rectangle[] } {
  const reason = whyClosed(editor, key);
  if (reason) throw new InputError(reason);
  const step = editor.stepElements.elementOf(key);
  const { boxes, size } = measureElements(editor.stage.root, step, [...step.children].filter(isSelectable));
  const space = new SlideSpace(editor.scene.shape(key), size, editor.viewport.projection);
  return { step, space, filled: boxes.map((box) => rectangleAround(cornersInSlide(box).map(pointOf))) };
}

export const spotAt = (step: HTMLElement, x: number, y: number): Spot => ({
  left: x - step.clientLeft,
  top: y - step.clientTop,
});
