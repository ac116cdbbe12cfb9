/** Geometry on the screen, in CSS pixels from the window's top left. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const distance = (one: Point, other: Point): number => Math.hypot(one.x - other.x, one.y - other.y);

export function between(from: Point, to: Point, share = 0.5): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function rectangleAround(points: readonly Point[]): Rectangle {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x);
    box.top = Math.min(box.top, y);
    box.right = Math.max(box.right, x);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

export function cornersOf({ left, top, right, bottom }: Rectangle): Point[] {
  return [
    { x: left, y: top },
    { x: right, y: top },
    { x: right, y: bottom },
    { x: left, y: bottom },
  ];
}

export function overlap(one: Rectangle, other: Rectangle): boolean {
  return (
    one.left <= other.right && other.left <= one.right && one.top <= other.bottom && other.top <= one.bottom
  );
}

function edges(polygon: readonly Point[]): [Point, Point][] {
  return polygon.map((point, index) => [point, polygon[(index + 1) % polygon.length]!]);
}

/** Twice the signed area of the triangle: its sign tells which side of `from`–`to` the point is on. */
function side(from: Point, to: Point, point: Point): number {
  return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

export function area(polygon: readonly Point[]): number {
  return Math.abs(edges(polygon).reduce((sum, [from, to]) => sum + side(from, to, polygon[0]!), 0)) / 2;
}

/** Whether a convex polygon holds a point. */
export function contains(polygon: readonly Point[], point: Point): boolean {
  const sides = edges(polygon).map(([from, to]) => side(from, to, point));
  return sides.length > 2 && (sides.every((value) => value > 0) || sides.every((value) => value < 0));
}

/** How much of the way from `inside` to `towards` lies within a convex polygon; 1 or more if all of it does. */
export function shareInside(polygon: readonly Point[], inside: Point, towards: Point): number {
  let least = Infinity;
  for (let at = 0; at < polygon.length; at++) {
    const from = polygon[at]!;
    const to = polygon[(at + 1) % polygon.length]!;
    const here = side(from, to, inside);
    const share = here / (here - side(from, to, towards));
    if (share > 0 && share < least) least = share;
  }
  return least;
}

export function distanceToOutline(polygon: readonly Point[], point: Point): number {
  const distances = edges(polygon).map(([from, to]) => {
    const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
    const share = Math.min(Math.max(along / (distance(from, to) ** 2 || 1), 0), 1);
    return distance(point, between(from, to, share));
  });
  return Math.min(...distances);
}

/** Whether two convex polygons have any point in common. */
export function intersect(one: readonly Point[], other: readonly Point[]): boolean {
  return ![...edges(one), ...edges(other)].some(([from, to]) => {
    const [first, second] = [one, other].map((polygon) => polygon.map((point) => side(from, to, point))) as [
      number[],
      number[],
    ];
    return Math.max(...first) < Math.min(...second) || Math.max(...second) < Math.min(...first);
  });
}

/** SVG path data for lines through some points. */
export function pathThrough(points: readonly Point[], isClosed = false): string {
  if (points.length === 0) return '';
  let data = 'M';
  // In tenths, as whole numbers are much quicker to write.
  for (const { x, y } of points) data += `${Math.round(x * 10)}e-1 ${Math.round(y * 10)}e-1 `;
  return isClosed ? `${data}Z` : data;
}
