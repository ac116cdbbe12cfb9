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

/** The slides that stay, and the grid, for a moving box to snap to. */
export class SnapTargets {
  readonly #sorted: readonly [Box[], Box[]];

  constructor(
    boxes: readonly Box[],
    private readonly gridSize: number | undefined,
  ) {
    const by = (direction: Direction): Box[] =>
      boxes.toSorted((one, other) => one[direction][0] - other[direction][0]);
    this.#sorted = [by(0), by(1)];
  }

  /** The least shift within `reach` that lines the box up with something. */
  snap(box: Box, direction: Direction, reach: number): Snap | undefined {
    const found = [this.#toSlide(box, direction, reach), ...this.#toGaps(box, direction)]
      .filter((snap): snap is Snap => snap !== undefined && Math.abs(snap.shift) <= reach)
      .sort((one, other) => Math.abs(one.shift) - Math.abs(other.shift));
    return found[0] ?? this.#toGrid(box, direction, reach);
  }

  #toSlide(box: Box, direction: Direction, reach: number): Snap | undefined {
    const span = box[direction];
    const side = across(direction);
    const own = [middle(span), span[0], span[1]];
    let best: { shift: number; at: number; target: Box; cost: number; isExact: boolean } | undefined;
    for (const target of this.#sorted[direction]) {
      const theirs = target[direction];
      if (theirs[0] > span[1] + reach) break;
      if (theirs[1] < span[0] - reach) continue;
      for (let pair = 0; pair < 9; pair++) {
        const at = pair < 3 ? middle(theirs) : theirs[pair < 6 ? 0 : 1];
        const shift = at - own[pair % 3]!;
        if (Math.abs(shift) > reach) continue;
        // Of equal shifts, centre on centre wins, and then the nearest slide.
        const cost =
          Math.abs(shift) + (pair ? reach * 1e-3 : 0) + Math.max(apart(box[side], target[side]), 0) * 1e-9;
        if (!best || cost < best.cost) best = { shift, at, target, cost, isExact: pair === 0 };
      }
    }
    if (!best) return undefined;
    const { at, target } = best;
    const guides = (moved: Box): Line[] => [
      lineAt(direction, at, [
        Math.min(moved[side][0], target[side][0]),
        Math.max(moved[side][1], target[side][1]),
      ]),
    ];
    return { ...best, guides };
  }

  /** Halfway between two neighbours, or as far from a neighbour as that is from its own. */
  #toGaps(box: Box, direction: Direction): Snap[] {
    const side = across(direction);
    const span = box[direction];
    const row: Span[] = [];
    for (const other of this.#sorted[direction]) {
      if (apart(box[side], other[side]) < 0) row.push(other[direction]);
    }
    const before = row.findLast((other) => other[1] < span[0]);
    const after = row.find((other) => other[0] > span[1]);
    const beforeThat = before && row.findLast((other) => other[1] < before[0]);
    const afterThat = after && row.find((other) => other[0] > after[1]);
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
