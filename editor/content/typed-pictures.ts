import { InputError } from '../../deck/input-error';
import type { StepKey } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import { addPicturesTo, placePictures } from '../elements/pictures';
import { whyClosed } from '../elements/adding';
import { takePictures } from '../files/pictures';
import type { Point } from '../view/plane';
import { blockAround } from './format/blocks';
import type { Formatter } from './format/formatter';
import { hasContent } from './format/nodes';

/** Adds pictures to a slide as a part of the typing in it, which goes on with the caret where it is. */
export async function addTypedPictures(
  editor: Editor,
  { key, formatter, signal }: { key: StepKey; formatter: Formatter; signal: AbortSignal },
  files: readonly File[],
  point?: Point,
): Promise<void> {
  const reason = whyClosed(editor, key);
  if (reason) throw new InputError(reason);
  const pictures = await takePictures(editor, files);
  if (pictures.length === 0) return;
  // The typing may have ended during the upload.
  if (signal.aborted) return addPicturesTo(editor, key, pictures, point);

  const { root, range, history } = formatter;
  // An empty line is either typed in next or dropped, and centred text moves when it is dropped.
  const line = blockAround(root, range.startContainer);
  const leewayPx = line === root || hasContent(line) ? 0 : line.offsetHeight;
  const images = placePictures(editor, key, pictures, point, leewayPx).map(
    ({ source, title, left, top, width }) => {
      const image = Object.assign(document.createElement('img'), { src: source, alt: title });
      const [x, y, wide] = [left, top, width].map(Math.round);
      image.style.cssText = `position: absolute; left: ${x}px; top: ${y}px; width: ${wide}px; height: auto; margin: 0`;
      return image;
    },
  );
  history.note();
  const notes = root.querySelector(':scope > .notes');
  for (const image of images) root.insertBefore(image, notes);
}
