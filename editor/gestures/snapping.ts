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

const middle = (span: Span): number => (span[0] + span[1]) / 2;
const across = (direction: Direction): Direction => (1 - direction) as Direction;
const apart = (one: Span, other: Span): number => Math.max(one[0] - other[1], other[0] - one[1]);

/** A line that stays at `at` in `direction` and runs over `span` in the other. */
function lineAt(direction: Direction, at: number, span: Span): Line {
  return direction === 0
    ? [
        [at, span[0]],
        [at, span[1]],
      ]
    : [
        [span[0], at],
        [span[1], at],
      ];
}

export function shiftBox(box: Box, right: number, down: number): Box {
  return [
    [box[0][0] + right, box[0][1] + right],
    [box[1][0] + down, box[1][1] + down],
  ];
}

/** How many of some values, in rising order, lie below `limit`. */
function countBelow(values: readonly number[], limit: number): number {
  let low = 0;
  let high = values.length;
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
    const toSlide = this.#toSlide(box, direction, reach);
    const toGap = this.#toGap(box, direction, reach);
    if (toSlide && toGap) return Math.abs(toGap.shift) < Math.abs(toSlide.shift) ? toGap : toSlide;
    return toSlide ?? toGap ?? this.#toGrid(box, direction, reach);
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

  /** The nearest box that shares the span `row` and lies wholly on one side of `from`. */
  #neighbour(row: Span, direction: Direction, from: Span, way: 1 | -1): Span | undefined {
    const { lines, boxes } = this.#rankings[direction]![LOW]!;
    const start = way > 0 ? countBelow(lines, from[1]) : countBelow(lines, from[0]) - 1;
    for (let index = start; index >= 0 && index < boxes.length; index += way) {
      const other = boxes[index]!;
      if (apart(row, other[across(direction)]) < 0 && apart(from, other[direction]) > 0)
        return other[direction];
    }
    return undefined;
  }

  /** Halfway between two neighbours, or as far from a neighbour as that is from its own. */
  #toGap(box: Box, direction: Direction, reach: number): Snap | undefined {
    const side = across(direction);
    const span = box[direction];
    const before = this.#neighbour(box[side], direction, span, -1);
    const after = this.#neighbour(box[side], direction, span, 1);
    const beforeThat = before && this.#neighbour(box[side], direction, before, -1);
    const afterThat = after && this.#neighbour(box[side], direction, after, 1);
    const halfway = before && after ? (before[1] + after[0]) / 2 - middle(span) : Infinity;
    const following = beforeThat ? apart(beforeThat, before) - apart(before, span) : Infinity;
    const leading = afterThat ? apart(span, after) - apart(after, afterThat) : Infinity;
    const least = Math.min(Math.abs(halfway), Math.abs(following), Math.abs(leading));
    if (least > reach) return undefined;
    const shift = Math.abs(halfway) === least ? halfway : Math.abs(following) === least ? following : leading;
    const guides = (moved: Box): Line[] => {
      const own = moved[direction];
      const three =
        shift === halfway
          ? [before, own, after]
          : shift === following
            ? [beforeThat, before, own]
            : [own, after, afterThat];
      return [0, 1].map((at) => lineAt(side, middle(moved[side]), [three[at]![1], three[at + 1]![0]]));
    };
    return { shift, isExact: false, guides };
  }

  #toGrid(box: Box, direction: Direction, reach: number): Snap | undefined {
    if (!this.gridSize) return undefined;
    const at = Math.round(middle(box[direction]) / this.gridSize) * this.gridSize;
    const shift = at - middle(box[direction]);
    if (Math.abs(shift) > reach) return undefined;
    return { shift, isExact: true, guides: (moved) => [lineAt(direction, at, moved[across(direction)])] };
  }
}
