/** What the presentation's camera sees from a step. */
import { configOf, type Deck } from '../model/deck';
import { windowScale } from '../placement/config';
import type { Pose, Size } from '../placement/pose';
import {
  add,
  boundsOf,
  boxCorners,
  cross,
  dot,
  normalise,
  poseMatrix,
  positionOf,
  rotationMatrix,
  subtract,
  times,
  transformPoint,
  type Vector,
} from '../placement/space';
import type { SlideBox } from './boxes';
import { clipPolygon } from './overlap';

/** One side of a convex space. `normal` has length 1 and points into the space. */
interface Wall {
  readonly normal: Vector;
  /** How far along `normal` the wall is from the origin. */
  readonly offset: number;
}

/** What a window shows of a step of scale 1, and how far from the step the eye is. */
export interface Lens {
  readonly frame: Size;
  readonly eyeDistance: number;
}

export type Share = 'none' | 'part' | 'whole';

const PROJECTOR = { width: 1920, height: 1080 };
/** The eye's distance in a deck that has no perspective. */
const FAR_AWAY_PX = 1e7;
/** A slide that crosses a wall by less than this share of its size only touches it. */
const TOUCHING = 0.003;

export function lensOf(deck: Deck, window: Size): Lens {
  const config = configOf(deck);
  const shown = windowScale(config, window);
  return {
    frame: { width: window.width / shown, height: window.height / shown },
    eyeDistance: config.perspective / shown || FAR_AWAY_PX,
  };
}

/** The lenses of the windows that a deck is likely to be shown in: its canvas, the present one and a projector's. */
export const likelyLenses = (deck: Deck): Lens[] =>
  [configOf(deck), deck.window, PROJECTOR].map((window) => lensOf(deck, window));

/** Where the eye is while a step at `pose` is presented. */
export const eyeOf = (pose: Pose, { eyeDistance }: Lens): Vector =>
  add(positionOf(pose), transformPoint(rotationMatrix(pose), [0, 0, eyeDistance * Math.abs(pose.scale)]));

const depthOf = ({ normal, offset }: Wall, point: Vector): number => dot(normal, point) - offset;

function wallThrough(first: Vector, second: Vector, third: Vector, inside: Vector): Wall {
  const normal = normalise(cross(subtract(second, first), subtract(third, first)));
  const inwards = dot(normal, subtract(inside, first)) < 0 ? times(normal, -1) : normal;
  return { normal: inwards, offset: dot(inwards, first) };
}

/** A convex space that spreads from an eye. */
export class Sight {
  private constructor(
    private readonly walls: readonly Wall[],
    private readonly radius: number,
  ) {}

  static #sides(eye: Vector, corners: readonly Vector[]): Wall[] {
    const { centre } = boundsOf(corners);
    return corners.map((corner, at) => wallThrough(corner, corners[(at + 1) % corners.length]!, eye, centre));
  }

  /** All that is in the window while a step at `pose` is presented. */
  static from(pose: Pose, lens: Lens): Sight {
    const { width, height } = lens.frame;
    const walls = Sight.#sides(eyeOf(pose, lens), boxCorners(poseMatrix(pose), lens.frame));
    return new Sight(walls, (Math.hypot(width, height) * Math.abs(pose.scale)) / 2);
  }

  /** The space between an eye and a slide. What is in it hides a part of that slide. */
  static towards(eye: Vector, { corners, radius }: SlideBox): Sight {
    const base = wallThrough(corners[0]!, corners[1]!, corners[2]!, eye);
    return new Sight([base, ...Sight.#sides(eye, corners)], radius);
  }

  /** How much of a slide is in this space. */
  shareOf({ pose, corners, radius }: SlideBox): Share {
    const centre = positionOf(pose);
    if (this.walls.some((wall) => depthOf(wall, centre) < -radius)) return 'none';
    const margin = Math.min(radius, this.radius) * TOUCHING;
    let inside = corners;
    for (const wall of this.walls) inside = clipPolygon(inside, (point) => depthOf(wall, point) - margin);
    if (inside.length === 0) return 'none';
    const isWhole = this.walls.every((wall) => corners.every((corner) => depthOf(wall, corner) >= -margin));
    return isWhole ? 'whole' : 'part';
  }

  sees(box: SlideBox): boolean {
    return this.shareOf(box) !== 'none';
  }
}
