import { AXES, type Axis } from '../placement/pose';
import { boundsOf, positionOf } from '../placement/space';
import type { SlideBox } from './boxes';

/** Finds the items that are near a box without trying each, so that a deck of thousands of slides stays quick. */
export class BoxIndex<Item> {
  /** Sorted along `#axis`, the one on which the boxes are spread furthest. */
  readonly #entries: { item: Item; box: SlideBox; reach: number }[];
  readonly #axis: Axis;
  readonly #longestReach: number;

  /** Two boxes are near if their centres are closer than the sum of their `reachOf`. */
  constructor(
    boxes: Iterable<readonly [Item, SlideBox]>,
    private readonly reachOf: (box: SlideBox) => number,
  ) {
    const entries = Array.from(boxes, ([item, box]) => ({ item, box, reach: reachOf(box) }));
    const { min, max } = boundsOf(entries.map(({ box }) => positionOf(box.pose)));
    const spreads = AXES.map((_, at) => max[at]! - min[at]!);
    const axis = (this.#axis = AXES[spreads.indexOf(Math.max(...spreads))] ?? 'x');
    this.#entries = entries.sort((one, other) => one.box.pose[axis] - other.box.pose[axis]);
    this.#longestReach = entries.reduce((most, { reach }) => Math.max(most, reach), 0);
  }

  /** Whether `test` holds for some item that is near this box. */
  someNear(near: SlideBox, test: (box: SlideBox, item: Item) => boolean): boolean {
    const [entries, axis, { pose }, own] = [this.#entries, this.#axis, near, this.reachOf(near)];
    const [from, to] = [pose[axis] - own - this.#longestReach, pose[axis] + own + this.#longestReach];
    let [first, end] = [0, entries.length];
    while (first < end) {
      const middle = (first + end) >> 1;
      if (entries[middle]!.box.pose[axis] < from) first = middle + 1;
      else end = middle;
    }
    for (let at = first; at < entries.length && entries[at]!.box.pose[axis] <= to; at++) {
      const { item, box, reach } = entries[at]!;
      const squared = (box.pose.x - pose.x) ** 2 + (box.pose.y - pose.y) ** 2 + (box.pose.z - pose.z) ** 2;
      if (squared < (own + reach) ** 2 && test(box, item)) return true;
    }
    return false;
  }
}
