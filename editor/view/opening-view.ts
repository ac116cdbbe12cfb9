import { median } from '../../deck/numbers';
import { magnitude, subtract, type Vector } from '../../deck/placement/space';
import { rectangleAround } from './plane';
import type { EditorCamera, Projection } from './projection';
import type { Shape } from './scene';

/** What choosing a view needs of the viewport. */
export interface Framer {
  fitting(points: readonly Vector[]): EditorCamera;
  project(camera: EditorCamera): Projection;
}

/** At most this share of the slides, and at least one, can be left out as too far or too large. */
const OUTLIER_SHARE = 0.25;
/** A slide is far out if it reaches this many times further from the middle than the next one does. */
const GAP = 1.3;
/** Leaving slides out must make the others this many times larger. */
const MIN_GAIN = 1.7;
/** Sizes on the screen, as a slide's longer side. */
const SIZE_PX = { ample: 120, legible: 72, speck: 28 };
/** Specks that cover more of the window than this are a map worth seeing whole. */
const DENSE_PX2 = 40_000;
const MAX_SAMPLES = 100;

const cornersOf = (shapes: readonly Shape[]): Vector[] => shapes.flatMap(({ corners }) => corners);

/** How large the typical one of these slides is on the screen. */
function typicalPx(projection: Projection, shapes: readonly Shape[]): number {
  const stride = Math.ceil(shapes.length / MAX_SAMPLES);
  const sizes = shapes
    .filter((_, index) => index % stride === 0)
    .map(({ corners }) => rectangleAround(projection.outline(corners)))
    .map(({ left, top, right, bottom }) => Math.max(right - left, bottom - top, 0));
  return median(sizes);
}

const fittedPx = (framer: Framer, shapes: readonly Shape[]): number =>
  typicalPx(framer.project(framer.fitting(cornersOf(shapes))), shapes);

/** The slides that show something, less the few that are so far off or so large that they would dwarf the rest. */
export function mainSlides(framer: Framer, all: readonly Shape[]): readonly Shape[] {
  const filled = all.filter(({ isBlank }) => !isBlank);
  const shapes = filled.length > 0 ? filled : all;
  if (shapes.length < 3) return shapes;
  const middle = [0, 1, 2].map((axis) =>
    median(shapes.map(({ centre }) => centre[axis]!)),
  ) as never as Vector;
  const reachOf = ({ centre, corners }: Shape): number =>
    magnitude(subtract(centre, middle)) + magnitude(subtract(corners[0]!, centre));
  const reaches = shapes.map(reachOf);
  const ranked = reaches.toSorted((one, other) => other - one);
  const mostLeftOut = Math.max(1, Math.floor(shapes.length * OUTLIER_SHARE));
  let best = { shapes, sizePx: NaN };
  for (let count = 1; count <= mostLeftOut; count++) {
    if (ranked[count - 1]! < ranked[count]! * GAP) continue;
    best.sizePx ||= fittedPx(framer, shapes);
    if (best.sizePx >= SIZE_PX.ample) break;
    const rest = shapes.filter((_, index) => reaches[index]! <= ranked[count]!);
    const sizePx = fittedPx(framer, rest);
    if (sizePx >= best.sizePx * MIN_GAIN) best = { shapes: rest, sizePx };
  }
  return best.shapes;
}

/** The main slides, or where those would be scattered specks, as many of the first ones as can be made out. */
export function openingCamera(framer: Framer, all: readonly Shape[]): EditorCamera {
  const shapes = mainSlides(framer, all);
  const whole = framer.fitting(cornersOf(shapes));
  const sizePx = typicalPx(framer.project(whole), shapes);
  if (sizePx >= SIZE_PX.speck || shapes.length * sizePx ** 2 >= DENSE_PX2) return whole;
  let count = 1;
  const grown = (): number => Math.ceil(count * 1.2);
  while (grown() < shapes.length && fittedPx(framer, shapes.slice(0, grown())) >= SIZE_PX.legible)
    count = grown();
  return framer.fitting(cornersOf(shapes.slice(0, count)));
}
