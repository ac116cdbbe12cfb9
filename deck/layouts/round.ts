import type { Size } from '../placement/pose';
import { DEGREE } from '../placement/space';
import { centres, envelope, largest, type Layout, type Spot } from './layout';

/** A slide that stands outside a circle. */
interface Stand {
  /** How far it reaches outwards. */
  readonly reach: number;
  /** The degrees that it and its gap take up, seen from the centre of a circle of this radius. */
  degreesAt(radius: number): number;
}

function tangent({ width, height }: Size, gap: number): Stand {
  return { reach: height, degreesAt: (radius) => (2 * Math.atan2((width + gap) / 2, radius)) / DEGREE };
}

/** An upright slide meets the circle at any angle, so it needs the room of its diagonal. */
function unturned({ width, height }: Size, gap: number): Stand {
  const reach = Math.hypot(width, height);
  const degreesAt = (radius: number): number =>
    (2 * Math.asin(Math.min((reach + gap) / (2 * radius + reach), 1))) / DEGREE;
  return { reach, degreesAt };
}

/** The smallest radius from `least` up at which the slides fit in `arc`, and their angles there, from 0. */
function fillArc(stands: Stand[], arc: number, least: number): { radius: number; angles: number[] } {
  const spareAt = (radius: number): number =>
    stands.reduce((spare, stand) => spare - stand.degreesAt(radius), arc);
  let [tooSmall, radius] = [least, least];
  while (spareAt(radius) < 0) radius = radius * 2 + 1;
  for (let round = 0; round < 50; round++) {
    const middle = (tooSmall + radius) / 2;
    if (spareAt(middle) < 0) tooSmall = middle;
    else radius = middle;
  }
  const angles = centres(
    stands.map((stand) => stand.degreesAt(radius)),
    spareAt(radius) / stands.length,
  );
  return { radius, angles: angles.map((angle) => angle - angles[0]!) };
}

function onClockFace(angle: number, radius: number, upright: boolean): Spot {
  return {
    x: radius * Math.sin(angle * DEGREE),
    y: -radius * Math.cos(angle * DEGREE),
    rotateZ: upright ? 0 : angle,
  };
}

export const circle: Layout = {
  label: 'Circle',
  description: 'Clockwise around a ring',
  settings: ['gap', 'arc', 'upright', 'sameScale'],
  place(sizes, { gap, arc, upright }) {
    const stands = sizes.map((size) => (upright ? unturned : tangent)(size, gap));
    const { radius, angles } = fillArc(stands, arc, gap / 2);
    return angles.map((angle, index) => onClockFace(angle, radius + stands[index]!.reach / 2, upright));
  },
};

export const spiral: Layout = {
  label: 'Spiral',
  description: 'Outwards from the middle',
  settings: ['gap', 'depth', 'upright', 'sameScale'],
  place(sizes, { gap, depth, upright }) {
    const standOf = (size: Size): Stand => (upright ? unturned : tangent)(size, gap);
    const widest = envelope(sizes);
    const { reach, degreesAt } = standOf(widest);
    const start = (widest.width + gap) * 0.7;
    // One turn later the spiral must clear a slide's outer corners, over all the degrees that the slide takes up.
    const clearance = (upright ? reach : Math.hypot(start + reach, widest.width / 2) - start) + gap;
    const growthPerDegree = clearance / (360 - degreesAt(start));
    let [angle, end] = [0, 0];
    return sizes.map((size, index) => {
      const stand = standOf(size);
      const half = stand.degreesAt(start + growthPerDegree * end) / 2;
      if (index > 0) angle = end + half;
      end = angle + half;
      return {
        ...onClockFace(angle, start + growthPerDegree * angle + stand.reach / 2, upright),
        z: -depth * index,
      };
    });
  },
};

export const carousel: Layout = {
  label: 'Carousel',
  description: 'Around an upright axis, facing out',
  settings: ['gap', 'arc', 'drop', 'sameScale'],
  place(sizes, { gap, arc, drop }) {
    const least = largest(sizes.map(({ width }) => width)) / 8;
    const { radius, angles } = fillArc(
      sizes.map((size) => tangent(size, gap)),
      arc,
      least,
    );
    return angles.map((angle, index) => ({
      x: radius * Math.sin(angle * DEGREE),
      y: drop * index,
      z: radius * Math.cos(angle * DEGREE),
      rotateY: angle,
    }));
  },
};
