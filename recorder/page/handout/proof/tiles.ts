/** Compares pictures of one size, and tells where they differ by square tiles. */
import type { Box } from '../../../handout/protocol';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha. */
  readonly data: Uint8ClampedArray;
}

/** Two of a JPEG's blocks, so that a picture that is cut along tiles can be compressed again with little loss. */
export const TILE_PX = 32;
/** Pixels are averaged over cells of this side, since no two renderers smooth an edge alike. */
const CELL_PX = 4;
/** Brightness, blueness and redness. The last two count for less, since a JPEG keeps less of them. */
const CHANNELS = [
  [0.299, 0.587, 0.114],
  [-0.169, -0.331, 0.5],
  [0.5, -0.419, -0.081],
] as const;
/** The screen puts text and boxes on whole pixels before it enlarges them, and a printout does not. */
const SHIFT_PX = 3;
const SIDE = Array.from({ length: 2 * SHIFT_PX + 1 }, (_, at) => at - SHIFT_PX);
/** The nearest first. */
const SHIFTS = SIDE.flatMap((x) => SIDE.map((y) => [x, y] as const)).sort(
  (one, other) => Math.hypot(...one) - Math.hypot(...other),
);
/** How far, of 255, a cell may be outside the colours around it in the other picture. */
const CELL_TOLERANCE = 48;
/** How far a tile's cells may be outside them on average, which catches a faint difference over a wide area. */
const TILE_TOLERANCE = 5;
/** A JPEG's colour bleeds a little across the edge of a block. */
const NOISE = 3;

class Tiles {
  readonly columns: number;
  readonly rows: number;
  readonly marks: Uint8Array;

  constructor(private readonly picture: Pixels) {
    this.columns = Math.ceil(picture.width / TILE_PX);
    this.rows = Math.ceil(picture.height / TILE_PX);
    this.marks = new Uint8Array(this.columns * this.rows);
  }

  indexAt(x: number, y: number): number {
    return Math.floor(y / TILE_PX) * this.columns + Math.floor(x / TILE_PX);
  }

  /** The marked tiles and those within `reach` of one, as runs along each row, in shares of the picture. */
  boxes(reach: number): Box[] {
    const { columns, rows, marks, picture } = this;
    const isNearMark = (column: number, row: number): boolean => {
      for (let y = Math.max(0, row - reach); y <= Math.min(rows - 1, row + reach); y++)
        for (let x = Math.max(0, column - reach); x <= Math.min(columns - 1, column + reach); x++)
          if (marks[y * columns + x]) return true;
      return false;
    };
    const shareX = (column: number): number => Math.min(1, (column * TILE_PX) / picture.width);
    const shareY = (row: number): number => Math.min(1, (row * TILE_PX) / picture.height);
    const boxes: Box[] = [];
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const first = column;
        while (column < columns && isNearMark(column, row)) column++;
        if (column > first)
          boxes.push({
            left: shareX(first),
            top: shareY(row),
            right: shareX(column),
            bottom: shareY(row + 1),
          });
      }
    }
    return boxes;
  }
}

/** The mean of one channel in the cell whose top left pixel is given. */
function cellMean({ width, data }: Pixels, x: number, y: number, channel: number): number {
  const [red, green, blue] = CHANNELS[channel]!;
  let sum = 0;
  for (let row = y; row < y + CELL_PX; row++)
    for (let at = (row * width + x) * 4, end = at + CELL_PX * 4; at < end; at += 4)
      sum += red * data[at]! + green * data[at + 1]! + blue * data[at + 2]!;
  return sum / CELL_PX ** 2;
}

/** Tells quickly that a cell needs no closer look, as most do not. */
function isSameCell({ width, data }: Pixels, { data: others }: Pixels, x: number, y: number): boolean {
  let sum = 0;
  for (let row = y; row < y + CELL_PX; row++)
    for (let at = (row * width + x) * 4, end = at + CELL_PX * 4; at < end; at++)
      sum += Math.abs(data[at]! - others[at]!);
  return sum <= TILE_TOLERANCE * CELL_PX ** 2;
}

/** How far a value is outside those that a cell has when it is moved by up to `SHIFT_PX`. */
function excess(value: number, picture: Pixels, x: number, y: number, channel: number): number {
  let least = Infinity;
  let most = -Infinity;
  for (const [byX, byY] of SHIFTS) {
    const left = Math.max(0, Math.min(picture.width - CELL_PX, x + byX));
    const top = Math.max(0, Math.min(picture.height - CELL_PX, y + byY));
    const near = cellMean(picture, left, top, channel);
    least = Math.min(least, near);
    most = Math.max(most, near);
    if (least - NOISE <= value && value <= most + NOISE) return 0;
  }
  return Math.max(least - value, value - most);
}

function cellDifference(one: Pixels, other: Pixels, x: number, y: number): number {
  let worst = 0;
  for (let channel = 0; channel < 3; channel++) {
    const mine = cellMean(one, x, y, channel);
    const theirs = cellMean(other, x, y, channel);
    if (Math.abs(mine - theirs) > TILE_TOLERANCE)
      worst = Math.max(worst, excess(mine, other, x, y, channel), excess(theirs, one, x, y, channel));
  }
  return worst;
}

/** Where two renderings of a page look different. An edge that is smoothed otherwise or lies a little off does not. */
export function unlikeParts(one: Pixels, other: Pixels): Box[] {
  const tiles = new Tiles(one);
  const means = new Float32Array(tiles.marks.length);
  for (let y = 0; y + CELL_PX <= one.height; y += CELL_PX) {
    for (let x = 0; x + CELL_PX <= one.width; x += CELL_PX) {
      const tile = tiles.indexAt(x, y);
      if (tiles.marks[tile] || isSameCell(one, other, x, y)) continue;
      const difference = cellDifference(one, other, x, y);
      means[tile]! += difference / (TILE_PX / CELL_PX) ** 2;
      if (difference > CELL_TOLERANCE || means[tile]! > TILE_TOLERANCE) tiles.marks[tile] = 1;
    }
  }
  return tiles.boxes(1);
}

/** Where two JPEGs that were compressed alike differ at all. */
export function changedParts(one: Pixels, other: Pixels): Box[] {
  const tiles = new Tiles(one);
  const [first, second] = [one.data, other.data];
  for (let at = 0; at < first.length; at++) {
    if (Math.abs(first[at]! - second[at]!) <= NOISE) continue;
    tiles.marks[tiles.indexAt((at >> 2) % one.width, (at >> 2) / one.width)] = 1;
  }
  return tiles.boxes(0);
}
