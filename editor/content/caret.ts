import { distance, type Point } from '../view/plane';
import { CodeSelection } from './format/code';
import { closestIn, textsIn } from './format/nodes';

export interface CaretOptions {
  /** The element to start in; by default the slide's first words. */
  readonly within?: Element;
  /** The point of the window to put the caret at. */
  readonly at?: Point;
  readonly selectsAll?: boolean;
}

/** The place in some texts that is nearest to a point, for when something in front of them takes the browser's aim. */
function nearestPlace(texts: readonly Text[], point: Point): [Text, number] {
  const range = document.createRange();
  let nearest = { place: [texts[0]!, 0] as [Text, number], away: Infinity };
  for (const text of texts) {
    for (let offset = 0; offset <= text.length; offset++) {
      range.setStart(text, offset);
      range.collapse(true);
      const [box] = range.getClientRects();
      const away = box ? distance(point, { x: box.x + box.width / 2, y: box.y + box.height / 2 }) : Infinity;
      if (away < nearest.away) nearest = { place: [text, offset], away };
    }
  }
  return nearest.place;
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
  else if (at && text) selection.collapse(...nearestPlace(texts, at));
  else if (text && selectsAll) selection.setBaseAndExtent(texts[0]!, 0, text, text.length);
  else selection.collapse(text ?? step, text?.data.trimEnd().length ?? 0);
}

/** The code block, table or quotation that ends a slide, if the caret is at its end. Enter never leads out of these. */
export function endingBlock(step: HTMLElement, caret: Range): HTMLElement | undefined {
  const block =
    closestIn(step, caret.endContainer, 'blockquote') ?? closestIn(step, caret.endContainer, 'pre, table');
  if (!block || !caret.collapsed) return undefined;
  const rest = document.createRange();
  rest.selectNodeContents(step);
  const line =
    closestIn(step, caret.endContainer, 'tr') ?? (CodeSelection.of(step, caret)?.isOnLastLine && block);
  if (line) rest.setStartAfter(line);
  else rest.setStart(caret.endContainer, caret.endOffset);
  const hasOpenLine = block.nextElementSibling?.matches('p');
  return textsIn(step, rest).length === 0 && !hasOpenLine ? block : undefined;
}
