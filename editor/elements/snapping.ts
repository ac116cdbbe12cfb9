import type { Editor } from '../core/editor';
import { SNAP_DISTANCE_PX } from '../gestures/move';
import { type Box, shiftBox, SnapTargets } from '../gestures/snapping';
import { type Point, type Rectangle, rectangleAround } from '../view/plane';
import { cornersInSlide, pointOf } from './geometry';
import { isInline, isInsideSvg, measureElements } from './measure';
import { selectablesIn } from './picking';
import type { Selected } from './selected';

const MAX_TARGETS = 100;
/** A snapped edge is met this closely, in the slide's pixels, however far out the camera is. */
export const ALIGNED_PX = 0.5;

export const spansOf = ({ left, top, right, bottom }: Rectangle): Box => [
  [left, right],
  [top, bottom],
];

/** Snaps moving elements, along their slide's axes, to it and its padding, and to its other elements. */
export class ElementSnapping {
  readonly #targets: SnapTargets;

  constructor(
    { settings, stage, stepElements }: Editor,
    private readonly selected: Selected,
  ) {
    const { snaps, showsGrid, gridSize } = settings.values;
    const step = stepElements.elementOf(selected.key);
    const moving = selected.members.map(({ element }) => element);
    const isSibling = (other: Element): boolean =>
      moving.some(({ parentElement }) => parentElement === other.parentElement);
    const others = (snaps ? selectablesIn(step) : [])
      .filter((other) => !moving.some((element) => element.contains(other)))
      .filter((other) => !isInline(other) && (!isInsideSvg(other) || isSibling(other)))
      .slice(0, MAX_TARGETS);
    const boxes = measureElements(stage.root, step, others).boxes.map((box) =>
      rectangleAround(cornersInSlide(box).map(pointOf)),
    );
    const slide = selected.space.bounds;
    const style = getComputedStyle(step);
    const inset = (side: string): number =>
      parseFloat(style.getPropertyValue(`padding-${side}`)) +
      parseFloat(style.getPropertyValue(`border-${side}-width`));
    const content = {
      left: slide.left + inset('left'),
      top: slide.top + inset('top'),
      right: slide.right - inset('right'),
      bottom: slide.bottom - inset('bottom'),
    };
    this.#targets = new SnapTargets(
      (snaps ? [slide, content, ...boxes] : []).map(spansOf),
      showsGrid ? gridSize : undefined,
    );
  }

  /** The shift to make in place of `wanted`, how exactly to make it, and the guides to draw on the screen. */
  snap(
    wanted: Point,
    isOn: boolean,
    locked?: 'x' | 'y',
  ): { shift: Point; tolerance: number; guides: Point[][] } {
    const { bounds, frame, space } = this.selected;
    const [x, y, z] = frame.centre;
    const scale = space.scaleAt([x + wanted.x, y + wanted.y, z]);
    const box = shiftBox(spansOf(bounds), wanted.x, wanted.y);
    const snaps = ([0, 1] as const).map((direction) =>
      isOn && locked !== 'xy'[direction]
        ? this.#targets.snap(box, direction, SNAP_DISTANCE_PX / scale)
        : undefined,
    );
    const [right, down] = [snaps[0]?.shift ?? 0, snaps[1]?.shift ?? 0];
    const lines = snaps.flatMap((snap) => snap?.guides(shiftBox(box, right, down)) ?? []);
    const tolerance = space.toleranceAt([x + wanted.x, y + wanted.y, z]);
    return {
      shift: { x: wanted.x + right, y: wanted.y + down },
      tolerance: lines.length > 0 ? Math.min(tolerance, ALIGNED_PX) : tolerance,
      guides: lines.map((line) => line.map((point) => space.toScreen([...point, z]))),
    };
  }
}
