import { InputError } from '../../deck/input-error';
import { indexOfKey } from '../../deck/model/deck';
import { median, medianBy } from '../../deck/numbers';
import type { Pose } from '../../deck/placement/pose';
import { coordinates, positionOf } from '../../deck/placement/space';
import type { Editor } from '../core/editor';
import { addPicturesTo, slideForPictures, typedSlide } from '../elements/pictures';
import { whyClosed } from '../elements/adding';
import { realSizes } from '../slides/framing';
import { tellOfSideEffects } from '../slides/inserting';
import type { Point } from '../view/plane';
import { addImageSlides } from './image-slides';
import { takePictures } from './pictures';

/** Facing the camera under a point of the window, as deep and as large as most slides. */
function poseAt({ deckStore, viewport }: Editor, point?: Point): Pose {
  const { projection } = viewport;
  const { left, top, right, bottom } = viewport.freeArea();
  const view = viewport.pose();
  const poses = deckStore.deck.steps.map(({ pose }) => pose);
  const inFront = poses.map(positionOf).filter((position) => projection.isInFront(position));
  const depth = medianBy(inFront, (position) => projection.toView(position)[2]) ?? positionOf(view);
  const spot = projection.atDepthOf(point ?? { x: (left + right) / 2, y: (top + bottom) / 2 }, depth);
  const [rotateX = 0, rotateY = 0, rotateZ = 0] = [view.rotateX, view.rotateY, view.rotateZ].map(Math.round);
  const scale = median(poses.map((pose) => Math.abs(pose.scale))) || 1;
  return { ...view, ...coordinates(spot), rotateX, rotateY, rotateZ, scale };
}

/**
 * Puts images into the slide `into`, or else makes a slide of each, in the order of their names and as one undo step.
 * It says which files it left out.
 */
export async function addImages(
  editor: Editor,
  given: readonly File[],
  point?: Point,
  into = slideForPictures(editor, point),
): Promise<void> {
  const { deckStore, selection } = editor;
  const reason = into !== undefined && into === typedSlide(editor) && whyClosed(editor, into);
  if (reason) throw new InputError(reason);
  const start = poseAt(editor, point);
  const pictures = await takePictures(editor, given);
  if (pictures.length === 0) return;
  if (into !== undefined && indexOfKey(deckStore.deck, into) >= 0 && whyClosed(editor, into) === null)
    return addPicturesTo(editor, into, pictures, point);
  deckStore.edits.finishTyping();
  const { steps } = deckStore.deck;
  const after = steps.findLast(({ key }) => selection.has(key)) ?? steps.at(-1)!;
  const sizeOf = realSizes(editor);
  const before = deckStore.deck;
  const placed = addImageSlides(before, pictures, start, after.key, sizeOf);
  deckStore.commit('Add images', placed.deck, { select: placed.keys });
  tellOfSideEffects(editor, before, placed);
}
