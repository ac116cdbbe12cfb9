import { nearestTurn } from '../../deck/placement/relative-frame';
import { DEGREE } from '../../deck/placement/space';
import { between, distance, type Point } from '../view/plane';
import type { Pointer } from './gesture';

export type FingerPair = readonly [Point, Point];

/** A finger has to move this far before it drags, pinches or twists. */
export const FINGER_THRESHOLD_PX = 6;
const NO_KEYS = { shift: false, alt: false, mod: false };

interface PairListener {
  /** Called once a finger has moved, with the points that the gesture counts from. */
  begin(start: FingerPair): void;
  move(middle: Pointer): void;
  end(): void;
  cancel(): void;
}

const pointOf = (event: PointerEvent): Point => ({ x: event.clientX, y: event.clientY });
const angleOf = ([one, other]: FingerPair): number => Math.atan2(other.y - one.y, other.x - one.x) / DEGREE;

/** The point between two fingers, as a pointer. */
export const middleOf = (pair: FingerPair): Pointer => ({ ...between(...pair), ...NO_KEYS });

/**
 * Follows the fingers on the canvas, and reports what two of them do together. interactjs is of no use for this: it
 * watches only the point between the fingers, which stands still in a pinch or a twist.
 */
export class Fingers {
  readonly #points = new Map<number, Point>();
  #pair?: { readonly ids: number[]; readonly start: FingerPair; hasBegun: boolean; twist: number };
  #listening?: AbortController;

  constructor(private readonly listener: PairListener) {}

  /** Takes a finger that has come down. Gives whether it makes a pair with another; a third finger does not. */
  add(event: PointerEvent): boolean {
    if (event.isPrimary) this.forget();
    if (this.#points.size === 0) this.#listen();
    this.#points.set(event.pointerId, pointOf(event));
    return this.#points.size === 2 && !this.#pair;
  }

  /**
   * Starts to follow the two fingers as a pair. Where the first has been dragging something since `draggedFrom`, the
   * gesture begins at once and includes that drag.
   */
  pairUp(draggedFrom?: Point): void {
    const [first, second] = [...this.#points.values()] as [Point, Point];
    const from = draggedFrom ?? first;
    const start = [from, { x: from.x + second.x - first.x, y: from.y + second.y - first.y }] as const;
    this.#pair = { ids: [...this.#points.keys()], start, hasBegun: false, twist: 0 };
    this.#report();
  }

  forget(): void {
    this.#listening?.abort();
    this.#points.clear();
    this.#pair = undefined;
  }

  /** On the window, since a finger that came down on a handle loses its target when the handles are hidden. */
  #listen(): void {
    const options = { capture: true, signal: (this.#listening = new AbortController()).signal };
    addEventListener('pointermove', (event) => this.#onMove(event), options);
    addEventListener('pointerup', (event) => this.#onLift(event, 'end'), options);
    addEventListener('pointercancel', (event) => this.#onLift(event, 'cancel'), options);
  }

  #onMove(event: PointerEvent): void {
    if (!this.#points.has(event.pointerId)) return;
    this.#points.set(event.pointerId, pointOf(event));
    this.#report();
  }

  #report(): void {
    const pair = this.#pair;
    if (!pair) return;
    const { start } = pair;
    const now = pair.ids.map((id) => this.#points.get(id)) as never as FingerPair;
    if (!pair.hasBegun) {
      if (now.every((point, index) => distance(point, start[index]!) <= FINGER_THRESHOLD_PX)) return;
      pair.hasBegun = true;
      this.listener.begin(start);
    }
    pair.twist = nearestTurn(angleOf(now) - angleOf(start), pair.twist);
    const spread = Math.max(distance(...now), 1) / Math.max(distance(...start), 1);
    this.listener.move({ ...middleOf(now), spread, twist: pair.twist });
  }

  #onLift({ pointerId }: PointerEvent, outcome: 'end' | 'cancel'): void {
    if (!this.#points.delete(pointerId)) return;
    if (this.#pair?.ids.includes(pointerId)) {
      this.#pair = undefined;
      this.listener[outcome]();
    }
    if (this.#points.size === 0) this.forget();
  }
}
