import { addPictures, addText, type Spot } from '../../deck/elements/structure';
import { InputError } from '../../deck/input-error';
import { type StepKey, stepOf } from '../../deck/model/deck';
import { clamp } from '../../deck/numbers';
import type { Size } from '../../deck/placement/pose';
import { IDENTITY } from '../../deck/placement/space';
import { hasClass } from '../../deck/source/attributes';
import { whyUneditable } from '../../deck/structure/content';
import { rendersMarkdown } from '../../stage/written-content';
import { editText } from '../content/text-editing';
import type { Editor } from '../core/editor';
import { contains, type Point, type Rectangle, rectangleAround } from '../view/plane';
import { ElementEditor } from './element-editor';
import { centreOf, cornersInSlide, pointOf } from './geometry';
import { measureElements } from './measure';
import { isSelectable } from './picking';
import { SlideSpace } from './slide-space';

export interface DroppedPicture extends Size {
  /** Its address. */
  readonly source: string;
  readonly title: string;
}

/** A new picture takes at most this share of the slide's width, and of the height that the audience sees. */
const PICTURE_SHARE = 0.5;
/** Each further picture lies this share of the slide's width lower and further right. */
const STAGGER = 0.03;

/** Why nothing can be added to a slide, or `null`. */
export function whyClosed({ deckStore: { deck } }: Editor, key: StepKey): string | null {
  const step = stepOf(deck, key);
  const isMarkdown = rendersMarkdown(deck) && hasClass(step, 'markdown');
  return (
    whyUneditable(deck, step) ??
    (isMarkdown ? 'This slide is Markdown. “Turn Markdown into HTML” first.' : null)
  );
}

function survey(editor: Editor, key: StepKey): { step: HTMLElement; space: SlideSpace; filled: Rectangle[] } {
  const reason = whyClosed(editor, key);
  if (reason) throw new InputError(reason);
  const step = editor.stepElements.elementOf(key);
  const { boxes, size } = measureElements(editor.stage.root, step, [...step.children].filter(isSelectable));
  const space = new SlideSpace(editor.scene.shape(key), size, editor.viewport.projection);
  return { step, space, filled: boxes.map((box) => rectangleAround(cornersInSlide(box).map(pointOf))) };
}

const spotAt = (step: HTMLElement, x: number, y: number): Spot => ({
  left: x - step.clientLeft,
  top: y - step.clientTop,
});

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

/**
 * The slide that pictures go into: that under `point` for a drop, and else the one whose elements are selected.
 * Where there is none, they are meant to be slides of their own.
 */
export function slideForPictures(editor: Editor, point?: Point): StepKey | undefined {
  if (!point) return editor.elementSelection.key;
  const hits = editor.hitTester
    .hits(point)
    .filter(({ outline, shape }) => contains(outline, point) && !shape.isBlank);
  return (hits.find(({ shape }) => editor.selection.has(shape.key)) ?? hits[0])?.shape.key;
}

/** Puts pictures into a slide, under `point` or in its middle, as one undo step. Throws where it takes none. */
export function addPicturesTo(
  editor: Editor,
  key: StepKey,
  pictures: readonly DroppedPicture[],
  point?: Point,
): void {
  const { step, space } = survey(editor, key);
  const { left, top, right, bottom } = space.bounds;
  const middle = centreOf(space.bounds);
  const at = point ? space.onPlane(IDENTITY, point, middle) : middle;
  const room = { width: right - left, height: Math.max(bottom - top, editor.stage.config.height) };
  const placed = pictures.map(({ source, title, width, height }, index) => {
    const fit = Math.min(1, (room.width * PICTURE_SHARE) / width, (room.height * PICTURE_SHARE) / height);
    const shift = index * room.width * STAGGER;
    /** Its centre is at the point, unless it would then hang out of a slide that could hold it. */
    const edge = (centre: number, length: number, low: number, high: number): number =>
      length > high - low ? centre - length / 2 : clamp(centre - length / 2, low, high - length);
    const spot = spotAt(
      step,
      edge(at.x, width * fit, left, right) + shift,
      edge(at.y, height * fit, top, bottom) + shift,
    );
    return { ...spot, source, title, width: width * fit };
  });
  const { deck, indexes } = addPictures(editor.deckStore.deck, key, placed);
  ElementEditor.of(editor).commit('Add picture', deck, { key, select: indexes });
}
