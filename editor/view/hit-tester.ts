import type { StepKey } from '../../deck/model/deck';
import { cross, dot, normalise, subtract, type Vector } from '../../deck/placement/space';
import {
  area,
  contains,
  cornersOf,
  distance,
  distanceToOutline,
  intersect,
  overlap,
  type Point,
  type Rectangle,
  rectangleAround,
} from './plane';
import type { Projection } from './projection';
import type { Scene, Shape } from './scene';
import type { Viewport } from './viewport';

/** A slide on the screen. */
export interface ProjectedSlide {
  readonly shape: Shape;
  /** Empty for a slide behind the eye. */
  readonly outline: readonly Point[];
  readonly bounds: Rectangle;
}

export interface Hit extends ProjectedSlide {
  /** The point of the slide that is under the pointer. */
  readonly world: Vector;
}

/** How near to its outline counts as on a slide, which is all there is to a blank or an edge-on one. */
const OUTLINE_REACH_PX = 5;

export function normalOf({ corners }: Pick<Shape, 'corners'>): Vector {
  return normalise(cross(subtract(corners[1]!, corners[0]!), subtract(corners[3]!, corners[0]!)));
}

/** What the camera shows of the scene, and what is under the pointer. */
export class HitTester {
  /** Slides that the pointer and the marquee pass through. */
  ignored: ReadonlySet<StepKey> = new Set();
  readonly #known = new Map<StepKey, { projection: Projection; seen: ProjectedSlide }>();

  constructor(
    private readonly scene: Scene,
    private readonly viewport: Viewport,
  ) {}

  see(shape: Shape): ProjectedSlide {
    const { projection } = this.viewport;
    const known = this.#known.get(shape.key);
    if (known?.projection === projection && known.seen.shape === shape) return known.seen;
    const outline = projection.outline(shape.corners);
    const seen = { shape, outline, bounds: rectangleAround(outline) };
    this.#known.set(shape.key, { projection, seen });
    return seen;
  }

  /** The slides that reach into the window, or to within `marginPx` of it, in the deck's order. */
  inView(marginPx = 0): ProjectedSlide[] {
    const window = {
      left: -marginPx,
      top: -marginPx,
      right: innerWidth + marginPx,
      bottom: innerHeight + marginPx,
    };
    return this.scene
      .all()
      .map((shape) => this.see(shape))
      .filter(({ bounds }) => overlap(bounds, window));
  }

  /** Every slide under a point, the one that a person would mean first. */
  hits(point: Point): Hit[] {
    const { projection } = this.viewport;
    const inView = this.inView();
    const reach = OUTLINE_REACH_PX;
    const around = {
      left: point.x - reach,
      top: point.y - reach,
      right: point.x + reach,
      bottom: point.y + reach,
    };
    const isOn = (seen: ProjectedSlide): boolean =>
      contains(seen.outline, point) && !(seen.shape.isBlank && this.#framesOthers(seen, inView));
    const near = inView.filter(
      ({ bounds, shape }) => overlap(bounds, around) && !this.ignored.has(shape.key),
    );
    const isAtEdge = (seen: ProjectedSlide): boolean => distanceToOutline(seen.outline, point) <= reach;
    const toHit = (seen: ProjectedSlide): Hit => ({
      ...seen,
      world: projection.onPlane(point, seen.shape.centre, normalOf(seen.shape)),
    });
    const depthPx = (hit: Hit): number => projection.depthPx(hit.world);
    const bySize = (one: Hit, other: Hit): number =>
      Math.round(area(one.outline) - area(other.outline)) ||
      near.indexOf(this.see(other.shape)) - near.indexOf(this.see(one.shape));

    // A small slide on a large one is meant first, unless something solid stands in front of it.
    const under = near.filter(isOn).map(toHit);
    const wall = Math.max(...under.filter((hit) => hit.shape.colour).map(depthPx)) - 0.5;
    const visible = under.filter((hit) => depthPx(hit) >= wall).sort(bySize);
    const hidden = under.filter((hit) => depthPx(hit) < wall).sort(bySize);
    const edges = near.filter((seen) => !isOn(seen) && isAtEdge(seen)).map(toHit);
    const isLine = (hit: Hit): boolean =>
      area(hit.outline) < 4 * reach * reach ||
      Math.abs(dot(normalOf(hit.shape), projection.towardsEye(hit.world))) < 0.05;
    // Where lines meet, the one that the pointer is most in the middle of.
    const remoteness = (hit: Hit): number =>
      distanceToOutline(hit.outline, point) + distance(projection.toScreen(hit.shape.centre), point) / 100;
    return [
      ...edges.filter(isLine).sort((one, other) => remoteness(one) - remoteness(other)),
      ...visible,
      ...hidden,
      ...edges.filter((hit) => !isLine(hit)).sort(bySize),
    ];
  }

  /** The slides that a marquee touches. A blank one must be inside it. */
  within(marquee: Rectangle): StepKey[] {
    const corners = cornersOf(marquee);
    const isTouched = ({ shape, outline, bounds }: ProjectedSlide): boolean => {
      if (!overlap(bounds, marquee) || this.ignored.has(shape.key)) return false;
      if (shape.isBlank) return outline.every((point) => contains(corners, point));
      return intersect(outline, corners);
    };
    return this.inView()
      .filter(isTouched)
      .map(({ shape }) => shape.key);
  }

  #framesOthers(frame: ProjectedSlide, inView: ProjectedSlide[]): boolean {
    return inView.some(({ shape, bounds }) => !shape.isBlank && overlap(bounds, frame.bounds));
  }
}
