import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anglesOf, poseMatrix, rotationMatrix, transformPoint } from './space';
import { ORIGIN } from './pose';

const angle = fc.oneof(fc.integer({ min: -720, max: 720 }), fc.constantFrom(0, 90, -90, 180));
const order = fc.constantFrom('xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx');
const angles = fc.record({ rotateX: angle, rotateY: angle, rotateZ: angle, rotateOrder: order });

test('angles read from a rotation give that rotation, in any order', () => {
  fc.assert(
    fc.property(angles, angles, (turned, near) => {
      const rotation = rotationMatrix(turned);
      expect(rotationMatrix(anglesOf(rotation, near))).toEqual(
        rotation.map((value) => expect.closeTo(value, 6)),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('angles that already give the rotation are kept, full turns included', () => {
  fc.assert(
    fc.property(angles, (turned) => void expect(anglesOf(rotationMatrix(turned), turned)).toEqual(turned)),
    { seed: 2, numRuns: 500 },
  );
});

test('a pose scales, then turns clockwise, then moves', () => {
  const matrix = poseMatrix({ ...ORIGIN, x: 1e6, rotateZ: 90, scale: 2 });
  expect(transformPoint(matrix, [0.01, 0, 0])).toEqual(
    [1e6, 0.02, 0].map((value) => expect.closeTo(value, 9)),
  );
});
