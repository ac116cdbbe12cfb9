/** Snapping along the camera's own axes, in the deck's pixels, so that slides at any depth line up truly. */

export type Span = readonly [low: number, high: number];
/** Across and down. */
export type Box = readonly [Span, Span];
export type Direction = 0 | 1;
export type Line = readonly [from: readonly [number, number], to: readonly [number, number]];

export interface Snap {
  readonly shift: number;
  /** Centres and grid lines are met exactly; an edge may be rounded. */
  readonly isExact: boolean;
  /** What to draw, once the box has been shifted in both directions. */
  guides(box: Box): Line[];
}

const middle = ([low, high]: Span): number => (low + high) / 2;
const across = (direction: Direction): Direction => (1 - direction) as Direction;
const apart = (one: Span, other: Span): number => Math.max(one[0] - other[1], other[0] - one[1]);

/** A line that stays at `at` in `direction` and runs over `span` in the other. */
function lineAt(direction: Direction, at: number, [from, to]: Span): Line {
  const point = (other: number): [number, number] => (direction === 0 ? [at, other] : [other, at]);
  return [point(from), point(to)];
}

export function shiftBox([horizontal, vertical]: Box, right: number, down: number): Box {
  return [
    [horizontal[0] + right, horizontal[1] + right],
    [vertical[0] + down, vertical[1] + down],
  ];
}

/** How many of some values, in rising order, lie below `limit`. */
function countBelow(values: readonly number[], limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const half = (low + high) >> 1;
    if (values[half]! < limit) low = half + 1;
    else high = half;
  }
  return low;
}

/** Boxes in the order of one line of each: its centre or an edge. */
interface Ranking {
  readonly lines: number[];
  readonly boxes: Box[];
}

const [CENTRE, LOW] = [0, 1];
const linesOf = (span: Span): number[] => [middle(span), span[0], span[1]];

/** The slides that stay, and the grid, for a moving box to snap to. A move looks only at those near it. */
export class SnapTargets {
  /** By direction, and then in the order of `linesOf`. */
  readonly #rankings: Ranking[][];

  constructor(
    boxes: readonly Box[],
    private readonly gridSize: number | undefined,
  ) {
    const rank = (lineOf: (box: Box) => number): Ranking => {
      const sorted = boxes.toSorted((one, other) => lineOf(one) - lineOf(other));
      return { lines: sorted.map(lineOf), boxes: sorted };
    };
    this.#rankings = [0, 1].map((direction) =>
      [0, 1, 2].map((kind) => rank((box) => linesOf(box[direction]!)[kind]!)),
    );
  }

  /** The least shift within `reach` that lines the box up with something. */
  snap(box: Box, direction: Direction, reach: number): Snap | undefined {
    let best = this.#toSlide(box, direction, reach);
    for (const snap of this.#toGaps(box, direction)) {
      const distance = Math.abs(snap.shift);
      if (best ? distance < Math.abs(best.shift) : distance <= reach) best = snap;
    }
    return best ?? this.#toGrid(box, direction, reach);
  }

  #toSlide(box: Box, direction: Direction, reach: number): Snap | undefined {
    const side = across(direction);
    const own = linesOf(box[direction]);
    let best: { shift: number; at: number; target: Box; cost: number; isExact: boolean } | undefined;
    for (let pair = 0; pair < 9; pair++) {
      const { lines, boxes } = this.#rankings[direction]![Math.floor(pair / 3)]!;
      const line = own[pair % 3]!;
      for (let index = countBelow(lines, line - reach); lines[index]! <= line + reach; index++) {
        const at = lines[index]!;
        const target = boxes[index]!;
        const isExact = pair === CENTRE;
        // Of equal shifts, centre on centre wins, and then the nearest slide.
        const cost =
          Math.abs(at - line) +
          (isExact ? 0 : reach * 1e-3) +
          Math.max(apart(box[side], target[side]), 0) * 1e-9;
        if (!best || cost < best.cost) best = { shift: at - line, at, target, cost, isExact };
      }
    }
    if (!best) return undefined;
    const { at, target, shift, isExact } = best;
    const guides = (moved: Box): Line[] => [
      lineAt(direction, at, [
        Math.min(moved[side][0], target[side][0]),
        Math.max(moved[side][1], target[side][1]),
      ]),
    ];
    return { shift, isExact, guides };
  }

  /** Halfway between two neighbours, or as far from a neighbour as that is from its own. */
  #toGaps(box: Box, direction: Direction): Snap[] {
    const side = across(direction);
    const span = box[direction];
    const { lines, boxes } = this.#rankings[direction]![LOW]!;
    /** The nearest box in the same row that lies wholly on one side of `from`. */
    const neighbour = (from: Span, way: 1 | -1): Span | undefined => {
      const start = way > 0 ? countBelow(lines, from[1]) : countBelow(lines, from[0]) - 1;
      for (let index = start; index >= 0 && index < boxes.length; index += way) {
        const other = boxes[index]!;
        if (apart(box[side], other[side]) < 0 && apart(from, other[direction]) > 0) return other[direction];
      }
      return undefined;
    };
    const [before, after] = [neighbour(span, -1), neighbour(span, 1)];
    const beforeThat = before && neighbour(before, -1);
    const afterThat = after && neighbour(after, 1);
    const snap = (shift: number, gaps: (moved: Span) => Span[]): Snap => ({
      shift,
      isExact: false,
      guides: (moved) => gaps(moved[direction]).map((gap) => lineAt(side, middle(moved[side]), gap)),
    });
    const gap = (first: Span, second: Span): Span => [first[1], second[0]];
    return [
      before &&
        after &&
        snap(middle(gap(before, after)) - middle(span), (moved) => [gap(before, moved), gap(moved, after)]),
      beforeThat &&
        snap(apart(beforeThat, before) - apart(before, span), (moved) => [
          gap(beforeThat, before),
          gap(before, moved),
        ]),
      afterThat &&
        snap(apart(span, after) - apart(after, afterThat), (moved) => [
          gap(moved, after),
          gap(after, afterThat),
        ]),
    ].filter((found) => found !== undefined);
  }

  #toGrid(box: Box, direction: Direction, reach: number): Snap | undefined {
    if (!this.gridSize) return undefined;
    const at = Math.round(middle(box[direction]) / this.gridSize) * this.gridSize;
    const shift = at - middle(box[direction]);
    if (Math.abs(shift) > reach) return undefined;
    return { shift, isExact: true, guides: (moved) => [lineAt(direction, at, moved[across(direction)])] };
  }
}
