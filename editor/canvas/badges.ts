import type { StepKey } from '../../deck/model/deck';
import { area, cornersOf, intersect, overlap, type Point, type Rectangle } from '../view/plane';

/** A slide's number on the screen. */
export interface Badge extends Rectangle {
  readonly key: StepKey;
  readonly number: number;
}

export interface NumberedSlide {
  readonly key: StepKey;
  readonly number: number;
  readonly outline: readonly Point[];
  readonly bounds: Rectangle;
  readonly isBlank: boolean;
  /** It gets its number even where another must give way. */
  readonly isSelected: boolean;
}

export const BADGE_HEIGHT_PX = 16;
const DIGIT_WIDTH_PX = 6.5;
const GAP_PX = 2;
const STAND_OFF_PX = 3;
/** Slides on one spot get their numbers side by side, up to this many. */
const MAX_IN_A_ROW = 8;
/** A slide smaller than this gets a number only if it has few others around it, and room for it. */
const NUMBERED_PX = 36;
const FEW_SLIDES = 60;
/** A badge takes a place where it covers no more of any slide than the first share, or failing that, the second. */
const COVERED_SHARES = [0.01, 0.1];
const CELL_PX = 64;
/** Nothing that a badge covers of a slide of this size matters. */
const HUGE_PX2 = 60_000;

/** Finds the things near a rectangle without looking at all of them. */
class Cells<Item> {
  readonly #cells = new Map<number, Item[]>();

  add(bounds: Rectangle, item: Item): void {
    for (const cell of this.#cellsOf(bounds)) {
      if (this.#cells.has(cell)) this.#cells.get(cell)!.push(item);
      else this.#cells.set(cell, [item]);
    }
  }

  some(bounds: Rectangle, test: (item: Item) => boolean): boolean {
    return this.#cellsOf(bounds).some((cell) => this.#cells.get(cell)?.some(test));
  }

  #cellsOf({ left, top, right, bottom }: Rectangle): number[] {
    const at = (position: number): number => Math.min(Math.max(Math.floor(position / CELL_PX), -1), 126);
    const cells: number[] = [];
    for (let row = at(top); row <= at(bottom); row++)
      for (let column = at(left); column <= at(right); column++) cells.push(row * 128 + column);
    return cells;
  }
}

const grown = ({ left, top, right, bottom }: Rectangle, by: number): Rectangle => ({
  left: left - by,
  top: top - by,
  right: right + by,
  bottom: bottom + by,
});

function coveredShare(badge: Rectangle, { outline, bounds }: NumberedSlide): number {
  if (!overlap(badge, bounds) || !intersect(cornersOf(badge), outline)) return 0;
  const width = Math.min(badge.right, bounds.right) - Math.max(badge.left, bounds.left);
  const height = Math.min(badge.bottom, bounds.bottom) - Math.max(badge.top, bounds.top);
  return (width * height + 1) / (area(outline) + 1);
}

/** Where a slide's badge may stand, the best first: over its top left corner, and then around it. */
function placesFor({ key, number, outline, bounds }: NumberedSlide, rowEnd?: number): Badge[] {
  const width = Math.max(BADGE_HEIGHT_PX, String(number).length * DIGIT_WIDTH_PX + 7);
  const corner = topLeftOf(outline);
  const over = (y: number): number => y - BADGE_HEIGHT_PX - STAND_OFF_PX;
  const inset = Math.min(8, (bounds.right - bounds.left - width) / 2);
  const places = [
    [rowEnd === undefined ? corner.x + inset : rowEnd + GAP_PX + 1, over(corner.y)],
    [corner.x - width / 2, over(bounds.top)],
    [
      bounds.left - width - STAND_OFF_PX,
      Math.max(bounds.top, Math.min(corner.y, bounds.bottom - BADGE_HEIGHT_PX)),
    ],
    [bounds.right + STAND_OFF_PX, bounds.top],
    [bounds.left + inset, bounds.bottom + STAND_OFF_PX],
  ] as const;
  return places.map(([x, y]) => {
    const [left, top] = [Math.round(x), Math.round(y)];
    return { key, number, left, top, right: left + width, bottom: top + BADGE_HEIGHT_PX };
  });
}

function topLeftOf(outline: readonly Point[]): Point {
  return outline.reduce((best, point) => (point.x + point.y * 2 < best.x + best.y * 2 ? point : best));
}

/** Badges for as many slides as have room. None touches another or its own slide, or hides much of any. */
export function placeBadges(slides: readonly NumberedSlide[]): Badge[] {
  const isSmall = ({ bounds: { left, top, right, bottom } }: NumberedSlide): boolean =>
    Math.max(right - left, bottom - top) < NUMBERED_PX;
  const numbered = slides.filter((slide) => slides.length <= FEW_SLIDES || !isSmall(slide));
  const selected = slides.filter(({ isSelected }) => isSelected);
  const [taken, obstacles] = [new Cells<Badge>(), new Cells<NumberedSlide>()];
  if (numbered.length > 0)
    for (const slide of slides)
      if (!slide.isBlank && area(slide.outline) < HUGE_PX2) obstacles.add(slide.bounds, slide);

  const rows = new Map<string, { end: number; count: number }>();
  let badges: Badge[] = [];
  for (const slide of numbered) {
    const { x, y } = topLeftOf(slide.outline);
    const spot = `${Math.round(x / 12)} ${Math.round(y / 12)}`;
    const row = rows.get(spot);
    if (row && row.count >= MAX_IN_A_ROW) continue;
    // Small slides that stand close would vanish among their numbers.
    const roomPx = isSmall(slide) && !row ? 4 * GAP_PX : GAP_PX;
    const free = placesFor(slide, row?.end)
      .slice(0, isSmall(slide) ? 3 : undefined)
      .filter((place) => !taken.some(grown(place, roomPx), (other) => overlap(other, grown(place, roomPx))))
      .filter((place) => slide.isBlank || coveredShare(place, slide) === 0);
    const within = (share: number): Badge | undefined =>
      free.find((place) => !obstacles.some(place, (other) => coveredShare(place, other) > share));
    const badge = within(COVERED_SHARES[0]!) ?? within(COVERED_SHARES[1]!);
    if (!badge) continue;
    rows.set(spot, { end: badge.right, count: (row?.count ?? 0) + 1 });
    taken.add(badge, badge);
    badges.push(badge);
  }
  // This comes last, so that selecting a slide moves no badge from under the pointer.
  const [alone] = selected;
  if (alone && selected.length === 1 && !badges.some(({ key }) => key === alone.key)) {
    const badge = placesFor(alone)[1]!;
    badges = [...badges.filter((other) => !overlap(other, grown(badge, GAP_PX))), badge];
  }
  return badges;
}
