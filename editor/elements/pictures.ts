/** Putting pictures into a slide, where they cover none of its words. */
import { addPictures, type NewPicture } from '../../deck/elements/structure';
import type { StepKey } from '../../deck/model/deck';
import type { Size } from '../../deck/placement/pose';
import { IDENTITY } from '../../deck/placement/space';
import { blockAround } from '../content/format/blocks';
import { hasContent } from '../content/format/nodes';
import type { Editor } from '../core/editor';
import { contains, cornersOf, type Point, type Rectangle, rectangleAround } from '../view/plane';
import { ElementEditor } from './element-editor';
import { freeRoom } from './free-room';
import { centreOf } from './geometry';
import { isInline, untransformed } from './measure';
import { spotAt, survey } from './adding';

export interface DroppedPicture extends Size {
  /** Its address. */
  readonly source: string;
  readonly title: string;
}

/** A new picture takes at most this share of the slide's width, and of the height that the audience sees. */
const PICTURE_SHARE = 0.5;
/** The room that is left around a picture, as a share of the slide's width. */
const MARGIN = 0.015;
/** Where there is no free room, each further picture lies this share of the slide's width lower and further right. */
const STAGGER = 0.03;

/** What a picture should not cover either, if it can be helped. */
const DRAWN = 'img, svg, video, canvas, iframe, pre, table';

const grown = ({ left, top, right, bottom }: Rectangle, across: number, down = across): Rectangle => ({
  left: left - across,
  top: top - down,
  right: right + across,
  bottom: bottom + down,
});

/** The boxes of the words in each of a slide's blocks, and of what else it draws, in the slide's pixels. */
function contentsOf(editor: Editor, step: HTMLElement): { words: Rectangle[]; drawn: Rectangle[] } {
  return untransformed(editor.stage.root, step, [], () => {
    const origin = step.getBoundingClientRect();
    const around = (boxes: DOMRect[]): Rectangle =>
      rectangleAround(boxes.flatMap(cornersOf).map(({ x, y }) => ({ x: x - origin.x, y: y - origin.y })));
    const lines = new Map<Element, DOMRect[]>();
    const [range, texts] = [document.createRange(), document.createTreeWalker(step, NodeFilter.SHOW_TEXT)];
    while (texts.nextNode()) {
      range.selectNode(texts.currentNode);
      if (!range.toString().trim() || range.getClientRects().length === 0) continue;
      let block = texts.currentNode.parentElement!;
      while (block !== step && isInline(block)) block = block.parentElement!;
      // An item's bullet hangs before its words.
      const bullet = block.matches('li') ? 1.5 * parseFloat(getComputedStyle(block).fontSize) : 0;
      const { x, y, width, height } = range.getBoundingClientRect();
      lines.set(block, [...(lines.get(block) ?? []), new DOMRect(x - bullet, y, width + bullet, height)]);
    }
    const drawn = [...step.querySelectorAll(DRAWN)].map((element) => element.getBoundingClientRect());
    return {
      words: [...lines.values()].map(around),
      drawn: drawn.filter(({ width }) => width > 0).map((box) => around([box])),
    };
  });
}

/** The slide that is being typed in, if any. */
export function typedSlide({ deckStore, stepElements }: Editor): StepKey | undefined {
  return deckStore.edits.open?.keys.find((key) => stepElements.elementOf(key).isContentEditable);
}

/**
 * The slide that pictures go into: that under `point` for a drop, and else the one that is typed in, or whose
 * elements are selected.
 * Where there is none, they are meant to be slides of their own.
 */
export function slideForPictures(editor: Editor, point?: Point): StepKey | undefined {
  const typed = typedSlide(editor);
  if (!point) return typed ?? editor.elementSelection.key;
  const hits = editor.hitTester
    .hits(point)
    .filter(({ outline, shape }) => contains(outline, point) && !shape.isBlank);
  return (hits.find(({ shape }) => editor.selection.has(shape.key)) ?? hits[0])?.shape.key;
}

/**
 * Finds each picture the free room that is nearest to `point` of the window, or to the slide's middle. `leewayPx` is
 * how far the words may yet move up or down. Throws where the slide takes no pictures.
 */
function placePictures(
  editor: Editor,
  key: StepKey,
  pictures: readonly DroppedPicture[],
  point?: Point,
  leewayPx = 0,
): NewPicture[] {
  const { step, space } = survey(editor, key);
  const { bounds } = space;
  const { config } = editor.stage;
  const middle = centreOf(bounds);
  const near = point ? space.onPlane(IDENTITY, point, middle) : middle;
  const room = {
    width: bounds.right - bounds.left,
    height: Math.max(bounds.bottom - bounds.top, config.height),
  };
  const margin = room.width * MARGIN;
  // A slide with no background is often only as high as its words, and has room in the rest of the audience's view.
  const view = grown(rectangleAround([middle]), Math.max(config.width, room.width) / 2, room.height / 2);
  const areas = [bounds, ...(editor.scene.shape(key).colour ? [] : [view])].map((area) =>
    grown(area, -margin),
  );
  const contents = contentsOf(editor, step);
  const words = contents.words.map((box) => grown(box, margin, margin + leewayPx));
  const drawn = contents.drawn.map((box) => grown(box, margin, margin + leewayPx));
  const added: Rectangle[] = [];
  return pictures.map(({ source, title, width, height }, index) => {
    const fit = Math.min(1, (room.width * PICTURE_SHARE) / width, (room.height * PICTURE_SHARE) / height);
    const size = { width: width * fit, height: height * fit };
    const shift = index * room.width * STAGGER;
    const staggered = { x: near.x + shift, y: near.y + shift };
    const place =
      freeRoom(size, near, areas, [...words, ...drawn, ...added]) ??
      freeRoom(size, near, areas, [...words, ...added]) ??
      freeRoom(size, staggered, areas, words) ??
      grown(rectangleAround([staggered]), size.width / 2, size.height / 2);
    added.push(grown(place, margin));
    return { ...spotAt(step, place.left, place.top), source, title, width: place.right - place.left };
  });
}

/** Adds pictures to the page as a part of the typing in a slide, which goes on with the caret where it is. */
function addWhileTyping(
  editor: Editor,
  key: StepKey,
  pictures: readonly DroppedPicture[],
  point?: Point,
): void {
  const step = editor.stepElements.elementOf(key);
  // An empty line is either typed in next or dropped, and centred text moves when it is dropped.
  const line = blockAround(step, getSelection()!.focusNode ?? step);
  const leewayPx = line === step || hasContent(line) ? 0 : line.offsetHeight;
  const placed = placePictures(editor, key, pictures, point, leewayPx);
  // This makes it a step of the typing's own undo history.
  step.dispatchEvent(new InputEvent('beforeinput', { inputType: 'insertFromPaste' }));
  for (const { source, title, left, top, width } of placed) {
    const image = Object.assign(document.createElement('img'), { src: source, alt: title });
    const [x, y, wide] = [left, top, width].map(Math.round);
    image.style.cssText = `position: absolute; left: ${x}px; top: ${y}px; width: ${wide}px; height: auto; margin: 0`;
    step.insertBefore(image, step.querySelector(':scope > .notes'));
  }
}

/** Puts pictures into a slide, as one undo step. Throws where it takes none. */
export function addPicturesTo(
  editor: Editor,
  key: StepKey,
  pictures: readonly DroppedPicture[],
  point?: Point,
): void {
  if (key === typedSlide(editor)) return addWhileTyping(editor, key, pictures, point);
  editor.deckStore.edits.finishTyping();
  const placed = placePictures(editor, key, pictures, point);
  const { deck, indexes } = addPictures(editor.deckStore.deck, key, placed);
  ElementEditor.of(editor).commit('Add picture', deck, { key, select: indexes });
}
