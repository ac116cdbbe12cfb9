import type { Size } from '../../deck/placement/pose';
import { compose, type Matrix, transformPoint, translation, type Vector } from '../../deck/placement/space';
import { ROUNDING_PX } from '../gestures/transforms';
import type { Point, Rectangle } from '../view/plane';
import type { Projection } from '../view/projection';
import type { Shape } from '../view/scene';
import { apply, slopesAt, solve } from './geometry';

/** A slide's own pixels, counted from the top left of its element, as one camera shows them. */
export class SlideSpace {
  /** The slide's box, which for an empty one is the audience's frame. */
  readonly bounds: Rectangle;
  readonly #toDeck: Matrix;

  /** `laidOut` is the size of its element. */
  constructor(
    shape: Shape,
    laidOut: Size,
    private readonly projection: Projection,
  ) {
    const { width, height } = shape.size;
    const isOwnSize = Math.abs(width - laidOut.width) < 1 && Math.abs(height - laidOut.height) < 1;
    const around = isOwnSize || shape.isBlank ? laidOut : shape.size;
    const size = isOwnSize ? laidOut : shape.size;
    this.#toDeck = compose(shape.matrix, translation([-around.width / 2, -around.height / 2, 0]));
    const [left, top] = [(around.width - size.width) / 2, (around.height - size.height) / 2];
    this.bounds = { left, top, right: left + size.width, bottom: top + size.height };
  }

  toScreen(point: Vector): Point {
    return this.projection.toScreen(transformPoint(this.#toDeck, point));
  }

  isInFront(point: Vector): boolean {
    return this.projection.isInFront(transformPoint(this.#toDeck, point));
  }

  outline(corners: readonly Vector[]): Point[] {
    return this.projection.outline(corners.map((corner) => transformPoint(this.#toDeck, corner)));
  }

  /** The point under `screen` of a plane, given by its matrix to the slide's pixels. The search starts at `near`. */
  onPlane(plane: Matrix, screen: Point, near: Point): Point {
    return solve((point) => this.toScreen(apply(plane, point)), screen, near);
  }

  /** Screen pixels for one of the slide's at a point, in the direction in which that is most. */
  scaleAt([x, y, z]: Vector): number {
    const slopes = slopesAt((point) => this.toScreen([point.x, point.y, z]), { x, y });
    return Math.max(...slopes.map((slope) => Math.hypot(slope.x, slope.y))) || 1;
  }

  /** How far a length may be rounded there without it showing. */
  toleranceAt(point: Vector): number {
    return ROUNDING_PX / this.scaleAt(point);
  }
}
