import type { Point } from '../view/plane';
import { textsIn } from './format/nodes';

export interface CaretOptions {
  /** The element to start in; by default the slide's first words. */
  readonly within?: Element;
  /** The point of the window to put the caret at. */
  readonly at?: Point;
  readonly selectsAll?: boolean;
}

/** Puts the caret at a point, or else after the first words of a slide or the last of an element. */
export function placeCaret(step: HTMLElement, { within, at, selectsAll }: CaretOptions): void {
  const selection = getSelection()!;
  const contents = document.createRange();
  contents.selectNodeContents(within ?? step);
  const texts = textsIn(step, contents);
  const text = within ? texts.at(-1) : texts[0];
  const pointed = at && document.caretPositionFromPoint?.(at.x, at.y);
  if (pointed && (within ?? step).contains(pointed.offsetNode))
    selection.collapse(pointed.offsetNode, pointed.offset);
  else if (text && selectsAll) selection.setBaseAndExtent(texts[0]!, 0, text, text.length);
  else selection.collapse(text ?? step, text?.data.trimEnd().length ?? 0);
}
