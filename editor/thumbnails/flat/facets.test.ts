import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compose,
  IDENTITY,
  invert,
  type Matrix,
  rotationAbout,
  transformPoint,
  translation,
  UNIT,
} from '../../../deck/placement/space';
import { contains, distance, type Point } from '../../view/plane';
import { mapped, withoutDepth } from './affine';
import { type Facet, facetsOf, MAX_CUTS, type Plane } from './facets';
import { valueAt } from './polygons';

const SCREEN = { width: 1280, height: 720 };
/** A thumbnail 128 pixels wide. */
const PIXEL = 10;
const CAMERA = compose(translation([640, 360, 0]), IDENTITY.with(11, -1 / 1000));

function slide(x: number, z: number, rotateY = 0, rotateX = 0, cost = 1): Plane {
  const matrix = compose(
    CAMERA,
    translation([x, 0, z]),
    rotationAbout(UNIT.x, rotateX),
    rotationAbout(UNIT.y, rotateY),
  );
  return { matrix, bounds: { left: -400, top: -250, right: 400, bottom: 250 }, opacity: 1, cost };
}

const PROBES: Point[] = Array.from({ length: 32 * 18 }, (_, at) => ({
  x: (at % 32) * 40 + 17.3,
  y: (at >> 5) * 40 + 21.7,
}));
const isOn = ({ bounds }: Plane, { x, y }: Point): boolean =>
  x > bounds.left && x < bounds.right && y > bounds.top && y < bounds.bottom;
const weightAt = (matrix: Matrix, { x, y }: Point): number => matrix[3]! * x + matrix[7]! * y + matrix[15]!;

/** The plane that a ray from the eye meets first. */
function seenAt(planes: Plane[], probe: Point): Plane | undefined {
  return planes
    .map((plane) => ({ plane, at: mapped(invert(withoutDepth(plane.matrix)), probe) }))
    .filter(({ plane, at }) => isOn(plane, at) && weightAt(plane.matrix, at) > 0)
    .map(({ plane, at }) => ({ plane, depth: transformPoint(plane.matrix, [at.x, at.y, 0])[2] }))
    .sort((one, other) => other.depth - one.depth)[0]?.plane;
}

/** The plane that is painted last there. */
function paintedAt(facets: Facet[], probe: Point): Plane | undefined {
  return facets.findLast(
    ({ plane, cuts, map }) =>
      cuts.every((cut) => valueAt(cut, probe) >= 0) && isOn(plane, mapped(invert(map), probe)),
  )?.plane;
}

function wrongShare(planes: Plane[]): number {
  const facets = facetsOf(planes, SCREEN, PIXEL);
  return PROBES.filter((probe) => paintedAt(facets, probe) !== seenAt(planes, probe)).length / PROBES.length;
}

const whole = (min: number, max: number) => fc.integer({ min, max });
const anySlide = fc
  .tuple(whole(-900, 900), whole(-1500, 1100), whole(-180, 180), whole(-60, 60))
  .map(([x, z, rotateY, rotateX]) => slide(x, z, rotateY + 0.5, rotateX));

test('slides that face the eye are not cut, and are painted from the back, or else in their order', () => {
  const planes = [slide(0, 0), slide(100, -500), slide(50, 0), slide(0, 1200)];
  const facets = facetsOf(planes, SCREEN, PIXEL);
  expect(facets.map(({ plane }) => planes.indexOf(plane))).toEqual([1, 0, 2]);
  expect(mapped(facets[0]!.map, { x: 200, y: 0 }).x).toBeCloseTo(640 + 300 / 1.5);
});

test('a tilted slide is drawn within a pixel of its perspective', () => {
  const plane = slide(200, -100, 50, 10);
  const facets = facetsOf([plane], SCREEN, PIXEL);
  for (const probe of PROBES.filter((one) => seenAt([plane], one))) {
    const { map } = facets.find(({ corners }) => contains(corners, probe))!;
    const own = mapped(invert(withoutDepth(plane.matrix)), probe);
    expect(distance(mapped(map, own), probe)).toBeLessThan(PIXEL);
  }
});

test('slides that pass through each other each show on their own side', () => {
  expect(wrongShare([slide(0, 0), slide(0, 0, 40)])).toBeLessThan(0.005);
});

test('any three slides show as rays from the eye find them, also those that reach behind the eye', () => {
  const scenes = fc.array(anySlide, { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(scenes, (planes) => wrongShare(planes) < 0.03),
    { seed: 1, numRuns: 60 },
  );
});

test('the copies are limited, however many slides there are and however much is on them', () => {
  const ring = Array.from({ length: 60 }, (_, at) => slide(at * 20 - 600, -200, at * 17 + 1));
  expect(facetsOf(ring, SCREEN, PIXEL).length).toBeLessThanOrEqual(ring.length + MAX_CUTS.all);
  expect(facetsOf([slide(0, 0, 50, 0, 5000)], SCREEN, PIXEL)).toHaveLength(1);
});
