/** Finding room for a picture among what a slide already shows. */
import { clamp } from '../../deck/numbers';
import type { Size } from '../../deck/placement/pose';
import type { Point, Rectangle } from '../view/plane';

/** The shares of its size that are tried for a picture, until it fits somewhere. */
const SHARES = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.42, 0.35, 0.28, 0.22];
/** Edges that are this near do not count as overlapping. */
const TOUCH_PX = 0.01;

/** The place in `area` that is nearest to having its middle at `near`, and covers nothing that is taken. */
function nearestPlace(
  { width, height }: Size,
  near: Point,
  area: Rectangle,
  taken: readonly Rectangle[],
): Rectangle | undefined {
  const [maxLeft, maxTop] = [area.right - width, area.bottom - height];
  if (maxLeft < area.left || maxTop < area.top) return undefined;
  const wanted = { x: near.x - width / 2, y: near.y - height / 2 };
  const lefts = [wanted.x, ...taken.flatMap(({ left, right }) => [left - width, right])];
  let best: { left: number; top: number; distance: number } | undefined;
  for (const left of new Set(lefts.map((each) => clamp(each, area.left, maxLeft)))) {
    const inColumn = taken.filter((box) => box.left + TOUCH_PX < left + width && left < box.right - TOUCH_PX);
    for (const each of [wanted.y, ...inColumn.flatMap(({ top, bottom }) => [top - height, bottom])]) {
      const top = clamp(each, area.top, maxTop);
      const distance = Math.hypot(left - wanted.x, top - wanted.y);
      if (best && distance >= best.distance) continue;
      if (!inColumn.some((box) => box.top + TOUCH_PX < top + height && top < box.bottom - TOUCH_PX))
        best = { left, top, distance };
    }
  }
  return best && { left: best.left, top: best.top, right: best.left + width, bottom: best.top + height };
}

/** The largest free place for something of this size, shrunk if need be, in the first of `areas` that has one. */
export function freeRoom(
  size: Size,
  near: Point,
  areas: readonly Rectangle[],
  taken: readonly Rectangle[],
): Rectangle | undefined {
  for (const share of SHARES) {
    for (const area of areas) {
      const place = nearestPlace(
        { width: size.width * share, height: size.height * share },
        near,
        area,
        taken,
      );
      if (place) return place;
    }
  }
  return undefined;
}
