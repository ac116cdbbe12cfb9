import { clamp } from '../../deck/numbers';
import type { Pose } from '../../deck/placement/pose';
import {
  add,
  coordinates,
  dot,
  type Matrix,
  normalise,
  positionOf,
  rotationMatrix,
  subtract,
  times,
  transformPoint,
  type Vector,
} from '../../deck/placement/space';
import type { Point, Rectangle } from './plane';

/** What the editor looks at: a point in the middle of the window, seen as a step with these angles would be. */
export interface EditorCamera extends Omit<Pose, 'scale'> {
  /** Screen pixels for one of the deck's, at that point's depth. */
  readonly zoom: number;
  /** Without perspective, as in the front, top and side views. */
  readonly isFlat: boolean;
}

const MIN_ZOOM = 1e-6;
const MAX_ZOOM = 1e4;
/** What is nearer to the eye than this share of its distance is cut away. */
const NEAR_SHARE = 0.02;

/** Maps between the deck and the screen for one camera, with the perspective that impress.js uses. */
export class Projection {
  readonly rotation: Matrix;
  /** The camera's axes in the deck: rightwards and downwards on the screen, and out of it. */
  readonly right: Vector;
  readonly down: Vector;
  readonly outward: Vector;
  readonly eyeDistance: number;
  readonly #focus: Vector;

  constructor(
    readonly camera: EditorCamera,
    readonly centre: Point,
    readonly perspective: number,
  ) {
    this.rotation = rotationMatrix(camera);
    const column = (index: number): Vector => this.rotation.slice(index * 4, index * 4 + 3) as never;
    [this.right, this.down, this.outward] = [column(0), column(1), column(2)];
    this.eyeDistance = camera.isFlat ? Infinity : perspective / camera.zoom;
    this.#focus = this.toView(positionOf(camera));
  }

  /** A point or a direction of the deck, along the camera's axes. */
  toView(world: Vector): Vector {
    return [dot(world, this.right), dot(world, this.down), dot(world, this.outward)];
  }

  fromView(view: Vector): Vector {
    return transformPoint(this.rotation, view);
  }

  /** 1 at the camera's own depth, and 0 at the eye. */
  #farness(world: Vector): number {
    return 1 - (dot(world, this.outward) - this.#focus[2]) / this.eyeDistance;
  }

  /** Screen pixels for one of the deck's at this point. */
  scaleAt(world: Vector): number {
    return this.camera.zoom / Math.max(this.#farness(world), NEAR_SHARE);
  }

  /** How far a point is towards the eye, in screen pixels. Only differences mean anything. */
  depthPx(world: Vector): number {
    return dot(world, this.outward) * this.camera.zoom;
  }

  isInFront(world: Vector): boolean {
    return this.#farness(world) >= NEAR_SHARE;
  }

  toScreen(world: Vector): Point {
    const scale = this.scaleAt(world);
    return {
      x: this.centre.x + (dot(world, this.right) - this.#focus[0]) * scale,
      y: this.centre.y + (dot(world, this.down) - this.#focus[1]) * scale,
    };
  }

  /** A polygon or a line on the screen, less the part behind the eye. */
  outline(corners: readonly Vector[]): Point[] {
    const points: Point[] = [];
    for (let at = 0; at < corners.length; at++) {
      const corner = corners[at]!;
      const next = corners[(at + 1) % corners.length]!;
      const here = this.#farness(corner) - NEAR_SHARE;
      const there = this.#farness(next) - NEAR_SHARE;
      if (here >= 0) points.push(this.toScreen(corner));
      if (here * there < 0)
        points.push(this.toScreen(add(corner, times(subtract(next, corner), here / (here - there)))));
    }
    return points;
  }

  /** The point under `screen` that is as deep as `reference`. */
  atDepthOf(screen: Point, reference: Vector): Vector {
    const scale = this.scaleAt(reference);
    return this.fromView([
      this.#focus[0] + (screen.x - this.centre.x) / scale,
      this.#focus[1] + (screen.y - this.centre.y) / scale,
      dot(reference, this.outward),
    ]);
  }

  /** The unit vector from a point to the eye. */
  towardsEye(world: Vector): Vector {
    if (this.camera.isFlat) return this.outward;
    return normalise(subtract(add(positionOf(this.camera), times(this.outward, this.eyeDistance)), world));
  }

  /** The point under `screen` on a plane; one as deep as `onPlane` where the plane is seen edge-on. */
  onPlane(screen: Point, onPlane: Vector, normal: Vector): Vector {
    const start = this.atDepthOf(screen, onPlane);
    const ray = this.towardsEye(start);
    const slope = dot(ray, normal);
    return Math.abs(slope) < 0.01
      ? start
      : add(start, times(ray, dot(subtract(onPlane, start), normal) / slope));
  }

  /** The camera with this zoom that shows `world` at `screen`. */
  pinning(world: Vector, screen: Point, wantedZoom: number): EditorCamera {
    const zoom = clamp(wantedZoom, MIN_ZOOM, MAX_ZOOM);
    const shift = this.fromView([(screen.x - this.centre.x) / zoom, (screen.y - this.centre.y) / zoom, 0]);
    return { ...this.camera, ...coordinates(subtract(world, shift)), zoom };
  }

  /** The nearest camera with these angles that shows all the points inside `area`. */
  fitting(points: readonly Vector[], area: Rectangle): EditorCamera {
    const views = points.map((point) => this.toView(point));
    const depth = views.reduce((sum, view) => sum + view[2], 0) / views.length;
    // A point is inside an edge when the camera is past a line that moves with its distance; these are the tightest.
    const reach = (axis: 0 | 1, edgePx: number, pick: (one: number, other: number) => number): number =>
      views
        .map(
          (view) => view[axis] + (this.camera.isFlat ? 0 : (edgePx * (view[2] - depth)) / this.perspective),
        )
        .reduce((one, other) => pick(one, other));
    const spans = (
      [
        [0, area.left - this.centre.x, area.right - this.centre.x],
        [1, area.top - this.centre.y, area.bottom - this.centre.y],
      ] as const
    ).map(([axis, lowPx, highPx]) => ({
      lowPx,
      highPx,
      low: reach(axis, lowPx, Math.min),
      high: reach(axis, highPx, Math.max),
    }));
    const zoom = clamp(
      Math.min(...spans.map((span) => (span.highPx - span.lowPx) / (span.high - span.low))),
      MIN_ZOOM,
      MAX_ZOOM,
    );
    const [across, downwards] = spans.map(
      (span) => (span.low + span.high - (span.lowPx + span.highPx) / zoom) / 2,
    );
    return { ...this.camera, ...coordinates(this.fromView([across!, downwards!, depth])), zoom };
  }
}
