import type { Measured, SizeOf } from '../../deck/layouts/overview';
import { insertInPlace, type Placed } from '../../deck/layouts/room';
import { configOf, type Deck, type StepKey } from '../../deck/model/deck';
import type { Pose, Size } from '../../deck/placement/pose';
import { add, coordinates, positionOf, rotationMatrix, transformDirection } from '../../deck/placement/space';
import { editStartTag } from '../../deck/source/start-tag';
import { blankClip } from '../../deck/structure/add';
import { fitToFile } from '../../deck/structure/blocks';

export interface Picture extends Size {
  /** Its file's name, without the extension. */
  readonly title: string;
  /** An address that is safe in an attribute. */
  readonly source: string;
}

const SHARE_OF_CANVAS = 0.9;
const PITCH = 1.1;

/**
 * Adds a slide for each picture, fitted to the deck's canvas: the first at `start`, the others in rows to its right and
 * below. Where that would cover a slide or show in a view, all go to the nearest free place. Without `sizeOf`, each
 * slide is taken to fill the canvas. They go in as one edit, since every edit reads the whole source again.
 */
export function addImageSlides(
  deck: Deck,
  pictures: readonly Picture[],
  start: Pose,
  after: StepKey,
  sizeOf: SizeOf = () => configOf(deck),
): Placed {
  const canvas = configOf(deck);
  const columns = Math.ceil(Math.sqrt(pictures.length));
  const clips = pictures.map(({ title, source, width, height }, index) => {
    const across = (index % columns) * canvas.width * PITCH * start.scale;
    const down = Math.floor(index / columns) * canvas.height * PITCH * start.scale;
    const position = add(positionOf(start), transformDirection(rotationMatrix(start), [across, down, 0]));
    const digits = Math.max(0, Math.ceil(-Math.log10(start.scale)));
    const [x = 0, y = 0, z = 0] = position.map((value) => Number(value.toFixed(digits)));
    const pose = { ...start, ...coordinates([x, y, z]) };

    const id = `image-${
      title
        .toLowerCase()
        .match(/[a-z\d]+/g)
        ?.join('-')
        .slice(0, 30) ?? ''
    }`.replace(/-$/, '');
    const fit = Math.min(canvas.width / width, canvas.height / height) * SHARE_OF_CANVAS;
    // The slide is the picture, whatever size and padding the deck gives its other slides.
    const size: Measured = { width: Math.round(width * fit), height: Math.round(height * fit) };
    const box = `width: ${size.width}px; height: ${size.height}px; padding: 0`;
    const alt = title.replace(/[&"<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    const image = `<img src="${source}" alt="${alt}" style="display: block; width: 100%; height: 100%">`;
    const { blocks, steps } = blankClip(deck, { pose, after, id });
    const filled = blocks.map((block) => {
      const close = block.lastIndexOf('</');
      return (
        editStartTag(block.slice(0, close), { style: box }) + fitToFile(deck, image) + block.slice(close)
      );
    });
    return { blocks: filled, steps, size };
  });
  const [blocks, steps] = [clips.flatMap((clip) => clip.blocks), clips.flatMap((clip) => clip.steps)];
  return insertInPlace(deck, after, { blocks, steps }, sizeOf, { sizes: clips.map(({ size }) => size) });
}
