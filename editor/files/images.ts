import { imageExtensionsOf, MAX_IMAGE_MB, NOT_AN_IMAGE } from '../../deck/assets/images';
import { encodePath } from '../../deck/assets/paths';
import { toByteString } from '../../deck/source/charsets';
import { InputError, messageOf } from '../../deck/input-error';
import { median, medianBy } from '../../deck/numbers';
import { checkDeckSize } from '../../deck/model/open';
import type { Pose } from '../../deck/placement/pose';
import { coordinates, positionOf } from '../../deck/placement/space';
import type { Editor } from '../core/editor';
import { addPicturesTo, slideForPictures, whyClosed } from '../elements/adding';
import type { Point } from '../view/plane';
import { editServer } from './edit-server';
import { addImageSlides, type Picture } from './image-slides';
import { bytesOf } from './pickers';

export const MAX_IMAGES = 500;

const BASE64_GROWTH = 4 / 3;
const SUBTYPES: Record<string, string> = { jpg: 'jpeg', svg: 'svg+xml' };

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

/** Uploads a picture under `impresario edit`, and otherwise makes an address that holds it. */
async function takePicture(file: File, onProgress: (sentBytes: number) => void): Promise<Picture> {
  if (file.size > MAX_IMAGE_MB * 2 ** 20) throw new InputError(`it is larger than ${MAX_IMAGE_MB} MB`);
  const bytes = await bytesOf(file);
  const extension = imageExtensionsOf(bytes)?.[0];
  if (!extension) throw new InputError(NOT_AN_IMAGE);
  const type = `image/${SUBTYPES[extension] ?? extension}`;
  const image = new Image();
  await new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = () => reject(new InputError('it is damaged'));
    image.src = URL.createObjectURL(new Blob([bytes], { type }));
  }).finally(() => URL.revokeObjectURL(image.src));

  const route = `images?name=${encodeURIComponent(file.name)}`;
  const uploaded = await editServer?.upload<{ name: string }>(route, file, onProgress);
  return {
    title: file.name.replace(/\.[^.]*$/, ''),
    source: uploaded ? encodePath(uploaded.name) : `data:${type};base64,${btoa(toByteString(bytes))}`,
    // An SVG need not have a size.
    width: image.naturalWidth || 400,
    height: image.naturalHeight || 300,
  };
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
  const { deckStore, notices, selection } = editor;
  const pathOf = (file: File): string => file.webkitRelativePath || file.name;
  const files = given
    .filter((file) => !/(^|\/)\./.test(pathOf(file)))
    .sort((one, other) => pathOf(one).localeCompare(pathOf(other), undefined, { numeric: true }));
  if (files.length > MAX_IMAGES) throw new InputError(`Add at most ${MAX_IMAGES} images at a time.`);
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  const start = poseAt(editor, point);
  const pictures: Picture[] = [];
  const refusals: string[] = [];
  let doneBytes = 0;
  let deckBytes = deckStore.deck.markup.text.length;

  for (const [index, file] of files.entries()) {
    const showProgress = (sentBytes: number): void => {
      const percent = Math.floor((100 * (doneBytes + sentBytes)) / (totalBytes || 1));
      const text = `${editServer ? 'Uploading' : 'Embedding'} image ${index + 1} of ${files.length}: ${percent}%`;
      notices.show(text, { id: 'images', stays: true });
    };
    showProgress(0);
    try {
      if (!editServer) checkDeckSize('with it the deck', deckBytes + file.size * BASE64_GROWTH);
      pictures.push(await takePicture(file, showProgress));
      deckBytes += pictures.at(-1)!.source.length;
    } catch (error) {
      refusals.push(`${file.name} was left out: ${messageOf(error)}.`);
    }
    doneBytes += file.size;
  }
  notices.dismiss('images');
  if (refusals.length > 0) {
    const more = refusals.length > 3 ? ` So were ${refusals.length - 3} more.` : '';
    notices.show(refusals.slice(0, 3).join(' ') + more, { kind: 'warning', stays: true });
  }
  if (pictures.length === 0) return;
  const { steps } = deckStore.deck;
  if (into !== undefined && steps.some(({ key }) => key === into) && whyClosed(editor, into) === null)
    return addPicturesTo(editor, into, pictures, point);
  const after = steps.findLast(({ key }) => selection.has(key)) ?? steps.at(-1)!;
  const { deck, keys } = addImageSlides(deckStore.deck, pictures, start, after.key);
  deckStore.commit('Add images', deck, { select: keys });
}
