import { addText } from '../../deck/elements/structure';
import type { StepKey } from '../../deck/model/deck';
import { editText } from '../content/text-editing';
import type { Editor } from '../core/editor';
import { ElementEditor } from './element-editor';
import { centreOf } from './geometry';
import { spotAt, survey } from './adding';

/** Adds a line of text under the slide's content, or in its middle where there is no room, and starts typing in it. */
export function addTextTo(editor: Editor, key: StepKey): void {
  const { step, space, filled } = survey(editor, key);
  const { fontSize, paddingLeft, paddingTop } = getComputedStyle(step);
  const line = parseFloat(fontSize) * 1.5;
  const { bounds } = space;
  const middle = centreOf(bounds);
  const floor = Math.max(bounds.bottom, middle.y + editor.stage.config.height / 2 - line);
  const hasWords = [...step.childNodes].some((node) => node instanceof Text && node.data.trim());
  const below = Math.max(
    bounds.top + parseFloat(paddingTop),
    ...filled.map(({ bottom }) => bottom + line / 3),
  );
  // A slide that is as high as its content has its free room outside its box.
  const isFilled = below + line > bounds.bottom && editor.scene.shape(key).colour !== undefined;
  const fits = !hasWords && !isFilled && below + line <= floor;
  const spot = fits
    ? spotAt(step, bounds.left + step.clientLeft + parseFloat(paddingLeft), below)
    : spotAt(step, middle.x - line, middle.y - line / 2);
  const { deck, indexes } = addText(editor.deckStore.deck, key, 'Text', spot);
  const run = {};
  ElementEditor.of(editor).commit('Add text', deck, { key, select: indexes, run });
  editText(editor, key, { within: editor.elementSelection.elements[0], selectsAll: true, run });
}
