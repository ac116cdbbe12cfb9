import { DEGREE } from '../placement/space';
import { centres, envelope, groupsOf, type Layout, type Spot } from './layout';

/** From one cube's centre to the next, in edges, both to the right and away, so that neither hides the other. */
const CUBE_SPACING = 2;

export const cube: Layout = {
  label: 'Cube',
  description: 'Six slides to a cube, facing out',
  settings: ['gap', 'box', 'sameScale'],
  place(sizes, { gap, box }) {
    const { width, height } = envelope(sizes);
    const half = (Math.max(width, height) + gap) / 2;
    const halfHeight = box ? (height + gap) / 2 : half;
    const faces: Spot[] = [
      { z: half },
      { x: half, rotateY: 90 },
      { z: -half, rotateY: 180 },
      { x: -half, rotateY: 270 },
      { y: -halfHeight, rotateX: 90, rotateY: 360 },
      { y: halfHeight, rotateX: -90, rotateY: 360 },
    ];
    return sizes.map((_, index) => {
      const { x = 0, z = 0, rotateY = 0, ...face } = faces[index % 6]!;
      const earlierCubes = Math.floor(index / 6);
      const shift = earlierCubes * CUBE_SPACING * 2 * half;
      // The camera turns by the difference of two angles, so they go on counting instead of winding back.
      return { ...face, x: x + shift, z: z - shift, rotateY: rotateY + earlierCubes * 360 };
    });
  },
};

export const book: Layout = {
  label: 'Book',
  description: 'Pages that turn about a spine',
  settings: ['angle', 'gap', 'sameScale'],
  place(sizes, { angle, gap }) {
    // After a full turn, pages would fall on each other: those go further down the spine.
    const turns = groupsOf(sizes, Math.floor(360 / angle));
    const down = centres(
      turns.map((pages) => envelope(pages).height),
      gap,
    );
    return turns.flatMap((pages, turn) =>
      pages.map(({ width }, page) => {
        const rotateY = turn * 360 + page * angle;
        const fromSpine = (width + gap) / 2;
        return {
          x: fromSpine * Math.cos(rotateY * DEGREE),
          y: down[turn],
          z: -fromSpine * Math.sin(rotateY * DEGREE),
          rotateY,
        };
      }),
    );
  },
};
