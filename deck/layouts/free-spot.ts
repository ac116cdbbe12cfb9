/** The search for the nearest place where new slides are in nobody's way. */
import type { Pose, Size } from '../placement/pose';
import { rotationMatrix, transformPoint, type Vector } from '../placement/space';
import { rounded, type SlideBox } from './boxes';
import type { Surroundings } from './surroundings';

/** The places to try: a grid in the plane of `pose`, with cells of `pitch` in the deck's units. */
export interface SpotGrid {
  readonly pose: Pose;
  readonly pitch: Size;
}

interface Cell {
  readonly column: number;
  readonly row: number;
  /** How far away it is, in cells. Of equally far ones, the right comes first, then below, above and the left. */
  readonly distance: number;
}

/** Every cell this near is tried. Further out, only those in eight directions are, at ever longer strides. */
const NEAR_CELLS = 6;
const FURTHEST_CELL = 1e5;
const STRIDE_GROWTH = 1.05;
/** A spot that an overview shows already is worth going this many cells further. */
const WORTH_OF_OVERVIEW = 0.5;

function cellsByDistance(): Cell[] {
  const cells: Cell[] = [];
  const add = (column: number, row: number): void => {
    const bias = (row > 0 ? 0.01 : 0) + (row < 0 ? 0.02 : 0) + (column < 0 ? 0.03 : 0);
    cells.push({ column, row, distance: Math.hypot(column, row) + bias });
  };
  for (let column = -NEAR_CELLS; column <= NEAR_CELLS; column++)
    for (let row = -NEAR_CELLS; row <= NEAR_CELLS; row++) add(column, row);
  for (let far = NEAR_CELLS + 1; far < FURTHEST_CELL; far = Math.ceil(far * STRIDE_GROWTH))
    for (const column of [-far, 0, far])
      for (const row of [-far, 0, far]) if (column || row) add(column, row);
  return cells.sort((one, other) => one.distance - other.distance);
}

/**
 * The shortest shift on a grid after which new slides spoil nothing. `boxesAt` gives their boxes after a shift. Where
 * some view sees every spot, it is the shortest after which they at least lie on no slide.
 */
export function shiftToFreeSpot(
  around: Surroundings,
  { pose, pitch }: SpotGrid,
  boxesAt: (shift: Vector) => SlideBox[],
): Vector {
  const turn = rotationMatrix(pose);
  const halfPixel = Math.min(Math.abs(pose.scale), 1) / 2;
  let offSlides: Vector | undefined;
  let offViews: Vector | undefined;
  let outsideOverview: { shift: Vector; distance: number } | undefined;
  for (const { column, row, distance } of cellsByDistance()) {
    if (outsideOverview && distance > outsideOverview.distance + WORTH_OF_OVERVIEW) break;
    const shift = rounded(transformPoint(turn, [column * pitch.width, row * pitch.height, 0]), halfPixel);
    const boxes = boxesAt(shift);
    if (!around.isFree(boxes)) continue;
    offSlides ??= shift;
    if (around.spoiledViews(boxes).length > 0) continue;
    // The place that was asked for need only spoil nothing.
    if (distance === 0) return shift;
    offViews ??= shift;
    if (!around.isOutOfTheWay(boxes)) continue;
    if (!around.views.some((view) => view.misses(boxes))) return shift;
    outsideOverview ??= { shift, distance };
  }
  return outsideOverview?.shift ?? offViews ?? offSlides ?? [0, 0, 0];
}
