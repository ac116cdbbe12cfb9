import type { StepKey } from '../../deck/model/deck';
import type { Size } from '../../deck/placement/pose';
import { magnitude, subtract } from '../../deck/placement/space';
import { overlap, rectangleAround } from '../view/plane';
import { Projection } from '../view/projection';
import type { Shape } from '../view/scene';
import type { ThumbnailParts } from './parts';

const ASPECT_RATIO = 16 / 9;
/** The other slides in a picture may hold this many elements. An overview is nothing without them. */
const MAX_ELEMENTS = { around: 1200, overview: 5000 };
const MAX_SLIDES = { around: 24, overview: 150 };

/** What the audience's window shows at one slide. */
export interface AudienceView {
  readonly screen: Size;
  readonly projection: Projection;
  /** The slide itself, and then the others in the picture, the largest first. */
  readonly shapes: readonly Shape[];
}

function othersInView(parts: ThumbnailParts, own: Shape, projection: Projection, screen: Size): Shape[] {
  const window = { left: 0, top: 0, right: screen.width, bottom: screen.height };
  const isFarOut = ({ centre, corners }: Shape): boolean => {
    const { x, y } = projection.toScreen(centre);
    const reachPx = 3 * magnitude(subtract(corners[0]!, centre)) * projection.scaleAt(centre);
    return Math.hypot(x - projection.centre.x, y - projection.centre.y) > reachPx + screen.width;
  };
  const seen = parts.scene
    .all()
    .filter((shape) => shape !== own && !shape.isBlank && !isFarOut(shape))
    .map((shape) => ({ shape, bounds: rectangleAround(projection.outline(shape.corners)) }))
    .filter(({ bounds }) => overlap(bounds, window))
    .map(({ shape, bounds: { left, top, right, bottom } }) => ({
      shape,
      area:
        (Math.min(right, screen.width) - Math.max(left, 0)) *
        (Math.min(bottom, screen.height) - Math.max(top, 0)),
    }))
    .sort((one, other) => other.area - one.area);
  // A slide that is mostly a frame around others is an overview too, whatever its heading.
  const kind = own.isBlank || (seen[0]?.area ?? 0) * 8 < screen.width * screen.height ? 'overview' : 'around';
  let left: number = MAX_ELEMENTS[kind];
  return seen
    .slice(0, MAX_SLIDES[kind])
    .map(({ shape }) => shape)
    .filter(({ key }) => (left -= parts.stepElements.elementOf(key).getElementsByTagName('*').length) >= 0);
}

/**
 * The view at a slide in a 16:9 window that the deck's canvas fills. That window lies within the real one, so that
 * what the deck sizes in `vw` and `vh` covers it.
 */
export function audienceView(parts: ThumbnailParts, key: StepKey): AudienceView {
  const { stage, scene } = parts;
  const width = Math.min(innerWidth, Math.round(innerHeight * ASPECT_RATIO));
  const screen = { width, height: Math.round(width / ASPECT_RATIO) };
  const own = scene.shape(key);
  // A slide that is larger than the canvas shows as far as the real window lets it.
  const fit = (side: keyof Size, windowPx: number): number =>
    screen[side] / Math.max(stage.config[side], Math.min(own.size[side], windowPx / stage.windowScale()));
  const { scale, ...pose } = own.pose;
  const zoom = Math.min(fit('width', innerWidth), fit('height', innerHeight)) / (Math.abs(scale) || 1);
  const projection = new Projection(
    { ...pose, zoom, isFlat: false },
    { x: screen.width / 2, y: screen.height / 2 },
    stage.config.perspective || 1000,
  );
  return { screen, projection, shapes: [own, ...othersInView(parts, own, projection, screen)] };
}
