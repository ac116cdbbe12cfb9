import type { Pose } from '../../deck/placement/pose';
import { poseMatrix } from '../../deck/placement/space';
import { type Finding, mention, optsOut, type CheckedSlide, type Subject } from '../findings/finding';
import type { Check } from '../findings/rule';
import { areaOf, boundsOf, overlapOf } from '../measure/geometry';
import { alphaOf, bodyOf, type PaintedBox, measurePaintedBoxes } from '../measure/painted-box';

/** Corners on the screen of the step on show, in order around a convex shape. */
type Shape = DOMPoint[];

/** From this ratio of sizes on, one slide is a detail or a backdrop of the other. */
const DETAIL_RATIO = 2;
/** The cosine of the angle from which two slides are faces of a solid, not sheets in a pile. */
const PARALLEL = Math.cos((20 * Math.PI) / 180);
/** Slides whose distances from the camera differ by less than this share lie in one plane. */
const SAME_DEPTH = 0.1;
/** A slide that is dimmed further than this is only a ghost. */
const FAINTEST = 0.15;
/** How much of a line of text, a picture or a box must be overlaid for it to matter. */
const SHARE_THAT_MATTERS = 0.1;
/** Through anything fainter than this, what is behind can still be read. */
const OPAQUE = 0.85;
const SAMPLES_PER_SIDE = 12;

function cornersOf({ left, top, right, bottom }: DOMRect): Shape {
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ].map(([x, y]) => new DOMPoint(x, y));
}

function holds(shape: Shape, x: number, y: number): boolean {
  const sides = shape.map((from, index) => {
    const to = shape[(index + 1) % shape.length]!;
    return Math.sign((to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x));
  });
  return !(sides.includes(1) && sides.includes(-1));
}

/** The share of a box that lies under some shapes. */
function shareUnder(box: DOMRect, shapes: Shape[]): number {
  const near = shapes.filter((shape) => areaOf(overlapOf(box, boundsOf(shape))) > 0);
  let count = 0;
  for (let index = 0; near.length > 0 && index < SAMPLES_PER_SIDE ** 2; index++) {
    const x = box.x + (box.width * (index + 0.5)) / SAMPLES_PER_SIDE ** 2;
    const y = box.y + (box.height * ((index % SAMPLES_PER_SIDE) + 0.5)) / SAMPLES_PER_SIDE;
    if (near.some((shape) => holds(shape, x, y))) count++;
  }
  return count / SAMPLES_PER_SIDE ** 2;
}

const isContent = ({ kind }: PaintedBox): boolean => kind !== 'surface';

/** An overview, or another stop of the camera. It may still have the background that the deck gives every step. */
function isEmpty(slide: CheckedSlide, paintedBoxes: PaintedBox[]): boolean {
  return paintedBoxes.every(({ kind, element }) => kind === 'surface' && element === slide.element);
}

function isOpaque({ kind, element, opacity }: PaintedBox): boolean {
  const style = getComputedStyle(element);
  const isPlainBox = kind === 'surface' && style.backgroundImage === 'none';
  return opacity * (isPlainBox ? alphaOf(style.backgroundColor) : 1) > OPAQUE;
}

function repeats(first: PaintedBox, second: PaintedBox): boolean {
  const words = ({ node }: PaintedBox): string => (node instanceof Text ? node.data.trim() : node.outerHTML);
  return (
    Math.hypot(first.box.x - second.box.x, first.box.y - second.box.y) < 2 &&
    isContent(second) &&
    words(first) === words(second)
  );
}

/** Looks, from each step in turn, for other steps that get in its way. */
class StackFinder {
  readonly #places = new Map<CheckedSlide, { pose: Pose; matrix: DOMMatrix; reachPx: number }>();
  readonly #findings = new Map<CheckedSlide, Finding>();

  /** `perspectivePx` is the camera's distance from a step of scale 1. */
  constructor(
    private readonly subject: Subject,
    private readonly frame: DOMRect,
    private readonly perspectivePx: number,
  ) {
    for (const slide of subject.slides) {
      const { element } = slide;
      if (optsOut(element, 'stacked')) continue;
      const pose = subject.stage.pose(element);
      const reachPx = Math.hypot(
        element.scrollWidth - element.offsetWidth / 2,
        element.scrollHeight - element.offsetHeight / 2,
      );
      this.#places.set(slide, {
        pose,
        matrix: new DOMMatrix([...poseMatrix(pose)]),
        reachPx: reachPx * Math.abs(pose.scale),
      });
    }
  }

  get found(): Finding[] {
    return [...this.#findings.values()];
  }

  /** To be called while `slide` is on show, with what it paints. */
  lookFrom(slide: CheckedSlide, paintedBoxes: PaintedBox[]): void {
    const own = this.#places.get(slide);
    const seen = paintedBoxes.filter((painted) => areaOf(overlapOf(painted.shown, this.frame)) > 0);
    if (!own || isEmpty(slide, seen)) return;
    const toOwn = own.matrix.inverse();
    const cameraPx = this.perspectivePx * own.pose.scale;
    const { slides } = this.subject;

    for (const [other, { pose, matrix, reachPx }] of this.#places) {
      const apartPx = Math.hypot(pose.x - own.pose.x, pose.y - own.pose.y, pose.z - own.pose.z);
      if (other === slide || apartPx > Math.max(own.reachPx, cameraPx) + reachPx) continue;
      if (other.element.contains(slide.element) || slide.element.contains(other.element)) continue;
      const relative = toOwn.multiply(matrix);
      const isLevel = Math.abs(relative.m43) < cameraPx * SAME_DEPTH && Math.abs(relative.m33) > PARALLEL;
      // The same pair is met from both sides, and the later of the two is the likelier to be misplaced.
      const [blamed, partner] =
        isLevel && slides.indexOf(other) > slides.indexOf(slide) ? [other, slide] : [slide, other];
      if (this.#findings.has(blamed) || (!isLevel && relative.m43 <= 0)) continue;
      const fault = this.#compare(seen, other, relative, cameraPx, isLevel);
      if (!fault) continue;
      const message = {
        same: `It is on the same spot as ${mention(partner)}. Give it a position of its own.`,
        level: `It overlaps ${mention(partner)}. Move one of them aside.`,
        front: `${mention(partner)} stands between it and the camera. Move one of them, or hide steps that are not active.`,
      }[fault];
      const culprits = [blamed.element, partner.element];
      this.#findings.set(blamed, { rule: 'stacked', slide: blamed, message, culprits });
    }
  }

  /** `relative` takes the other step's own pixels to those of the step on show. */
  #compare(
    seen: PaintedBox[],
    other: CheckedSlide,
    relative: DOMMatrix,
    cameraPx: number,
    isLevel: boolean,
  ): 'same' | 'level' | 'front' | undefined {
    const nearness = (z: number): number => cameraPx / (cameraPx - z);
    const size = Math.hypot(relative.m11, relative.m12) * nearness(relative.m43);
    if (size <= 1 / DETAIL_RATIO || (isLevel && size >= DETAIL_RATIO)) return undefined;
    const style = getComputedStyle(other.element);
    if (Number(style.opacity) < FAINTEST) return undefined;
    if (relative.m33 < 0 && style.backfaceVisibility === 'hidden') return undefined;

    const project = (box: DOMRect): Shape[] => {
      const corners = cornersOf(box).map((corner) => relative.transformPoint(corner));
      if (areaOf(box) === 0 || corners.some(({ z }) => z >= cameraPx)) return [];
      return [corners.map(({ x, y, z }) => new DOMPoint(x * nearness(z), y * nearness(z)))];
    };
    const ownBounds = boundsOf(seen.map(({ shown }) => shown));
    const { scrollWidth, scrollHeight, offsetWidth, offsetHeight } = other.element;
    const [extent] = project(new DOMRect(-offsetWidth / 2, -offsetHeight / 2, scrollWidth, scrollHeight));
    if (extent && areaOf(overlapOf(boundsOf(extent), ownBounds)) === 0) return undefined;

    const theirs = measurePaintedBoxes(this.subject.stage, other.element).filter(
      ({ opacity }) => opacity >= FAINTEST,
    );
    if (isEmpty(other, theirs)) return undefined;
    const overlays = (lower: PaintedBox[], upper: PaintedBox[]): boolean => {
      const shapes = upper.flatMap((painted) => project(bodyOf(painted)));
      return lower.some(
        (painted) => shareUnder(overlapOf(bodyOf(painted), this.frame), shapes) > SHARE_THAT_MATTERS,
      );
    };
    const content = seen.filter(isContent);
    if (!isLevel) return overlays(content, theirs.filter(isOpaque)) ? 'front' : undefined;

    const theirBounds = boundsOf(theirs.flatMap(({ shown }) => project(shown)).flat());
    const sharedArea = areaOf(overlapOf(ownBounds, theirBounds));
    if (sharedArea === 0) return undefined;
    const isAlike = Math.abs(size - 1) < 0.05;
    if (isAlike && Math.hypot(relative.m41, relative.m42, relative.m43) < 2) {
      // Slides that repeat some lines in the same place, and add or drop others, build one picture together.
      const differing = (paintedBoxes: PaintedBox[], others: PaintedBox[]): PaintedBox[] =>
        paintedBoxes.filter((painted) => !others.some((each) => repeats(painted, each)));
      const [added, dropped] = [differing(content, theirs), differing(theirs.filter(isContent), seen)];
      const buildsUp = added.length < content.length && added.length + dropped.length > 0;
      return buildsUp && !overlays(added, [...dropped, ...theirs.filter(isOpaque)]) ? undefined : 'same';
    }
    const [smallArea, largeArea] = [areaOf(ownBounds), areaOf(theirBounds)].sort((one, two) => one - two);
    const isInset = !isAlike && smallArea! < 0.6 * largeArea! && sharedArea > 0.9 * smallArea!;
    return !isInset && overlays(seen, theirs) ? 'level' : undefined;
  }
}

export const check: Check = (subject, { frame, window }) => {
  const stacks = new StackFinder(
    subject,
    frame,
    (subject.stage.config.perspective * frame.width) / window.width,
  );
  return {
    visit({ slide, paintedBoxes }) {
      if (paintedBoxes) stacks.lookFrom(slide, paintedBoxes);
    },
    finish: () => stacks.found,
  };
};
