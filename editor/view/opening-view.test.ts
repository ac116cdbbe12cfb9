import { expect, test } from 'vitest';
import { ORIGIN } from '../../deck/placement/pose';
import { boxCorners, poseMatrix } from '../../deck/placement/space';
import { mainSlides, openingCamera } from './opening-view';
import { Projection } from './projection';

const project = (camera) => new Projection(camera, { x: 400, y: 250 }, 1000);
const framer = {
  project,
  fitting: (points) =>
    project({ ...ORIGIN, zoom: 1, isFlat: false }).fitting(points, {
      left: 0,
      top: 0,
      right: 800,
      bottom: 500,
    }),
};

const shapesAt = (poses) =>
  poses.map((pose, key) => {
    const { x, y, z } = { ...ORIGIN, ...pose };
    const corners = boxCorners(poseMatrix({ ...ORIGIN, ...pose }), { width: 900, height: 600 });
    return { key, centre: [x, y, z], corners, isBlank: false };
  });
const grid = (count, columns) =>
  Array.from({ length: count }, (_, at) => ({ x: (at % columns) * 1000, y: Math.floor(at / columns) * 700 }));

test.each([
  ['a far slide', grid(6, 3), [{ x: 60_000 }]],
  ['a huge slide', grid(6, 3), [{ scale: 30 }]],
  ['a slide far in front', grid(6, 3), [{ z: 90_000 }]],
  ['one of three', grid(2, 2), [{ y: -40_000 }]],
  ['several at different distances', grid(12, 4), [{ x: 30_000 }, { y: 400_000 }, { scale: 25 }]],
  ['nothing of a grid', grid(500, 23), []],
  ['nothing of a row', grid(12, 12), []],
  ['no slide that spoils little', [...grid(6, 3), { x: 4500 }], []],
])('the main slides leave out %s', (_, kept, leftOut) => {
  const shapes = shapesAt([...kept, ...leftOut]);
  expect(mainSlides(framer, shapes)).toEqual(shapes.slice(0, kept.length));
});

test('a long row opens on its first slides, and a large grid whole', () => {
  const row = openingCamera(framer, shapesAt(grid(80, 80)));
  expect(row.zoom * 900).toBeGreaterThanOrEqual(72);
  expect(project(row).toScreen([-450, 0, 0]).x).toBeCloseTo(0);
  const shapes = shapesAt(grid(2000, 45));
  expect(openingCamera(framer, shapes)).toEqual(framer.fitting(shapes.flatMap(({ corners }) => corners)));
});
