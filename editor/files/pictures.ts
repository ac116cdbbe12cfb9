import { imageExtensionsOf, MAX_IMAGE_MB, NOT_AN_IMAGE } from '../../deck/assets/images';
import { encodePath } from '../../deck/assets/paths';
import { InputError, messageOf } from '../../deck/input-error';
import { checkDeckSize } from '../../deck/model/open';
import { toByteString } from '../../deck/source/charsets';
import type { Editor } from '../core/editor';
import { editServer } from './edit-server';
import type { Picture } from './image-slides';
import { bytesOf } from './pickers';

export const MAX_IMAGES = 500;

const BASE64_GROWTH = 4 / 3;
const SUBTYPES: Record<string, string> = { jpg: 'jpeg', svg: 'svg+xml' };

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

/** Makes pictures of files, in the order of their names, and says which files it left out. */
export async function takePictures(
  { deckStore, notices }: Editor,
  given: readonly File[],
): Promise<Picture[]> {
  const pathOf = (file: File): string => file.webkitRelativePath || file.name;
  const files = given
    .filter((file) => !/(^|\/)\./.test(pathOf(file)))
    .sort((one, other) => pathOf(one).localeCompare(pathOf(other), undefined, { numeric: true }));
  if (files.length > MAX_IMAGES) throw new InputError(`Add at most ${MAX_IMAGES} images at a time.`);
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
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
  return pictures;
}
