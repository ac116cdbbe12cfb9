import { windowScale } from '../placement/config';
import { hasClass } from '../source/attributes';
import { configOf, type Deck, setPoses, type Step, type StepKey, stepTitle } from '../model/deck';
import { InputError } from '../input-error';
import { tagsInside } from '../source/markup';
import { median, roundWithin } from '../numbers';
import { ORIGIN, type Pose, type Size } from '../placement/pose';
import {
  boundsOf,
  boxCorners,
  invert,
  poseMatrix,
  rotationMatrix,
  transformPoint,
  type Vector,
} from '../placement/space';
import { addStep } from '../structure/add';
import type { StructureOptions } from '../structure/references';

/** A step's size before it is scaled, and what else a browser can tell. Without one, the source is gone by. */
export interface Measured extends Size {
  readonly isBlank?: boolean;
  /** Where it is drawn, which margins and wrappers can shift from its pose. */
  readonly corners?: readonly Vector[];
  /** That shift: from its pose's position to the centre of its box. */
  readonly offset?: Vector;
}

export type SizeOf = (step: Step) => Measured;

const MARGIN = 1.06;
/** A smaller window has a flatter perspective, which draws far slides larger. They fit down to this share. */
const SMALLEST_WINDOW = 0.5;

/** Whether a step shows nothing, and so is only a place for the camera. */
export function isView(deck: Deck, step: Step, sizeOf?: SizeOf): boolean {
  const isBlank = sizeOf?.(step).isBlank;
  if (isBlank !== undefined) return isBlank;
  if (!step.tag) return false;
  const children = tagsInside(deck.markup, step.tag).filter(({ parent }) => parent === step.tag);
  const untitled = { ...step, tag: { ...step.tag, attributes: {} } };
  return children.every((child) => hasClass(child, 'notes')) && stepTitle(deck, untitled) === '';
}

/** The scale above which a step takes in several of the deck's usual slides. */
export const wideScale = ({ steps }: Deck): number => 2 * median(steps.map(({ pose }) => pose.scale));

/**
 * The steps that are only places for the camera. Besides the blank ones, these are the wide steps with nothing in
 * them, which a deck that paints every step does not leave blank.
 */
export function viewsOf(deck: Deck, sizeOf?: SizeOf): Set<Step> {
  const [overview, wide] = [overviewOf(deck), wideScale(deck)];
  const isWide = (step: Step): boolean => step === overview || step.pose.scale > wide;
  return new Set(
    deck.steps.filter((step) => isView(deck, step, sizeOf) || (isWide(step) && isView(deck, step))),
  );
}

/** The step called `overview`, unless that is an ordinary slide, such as an agenda. */
export function overviewOf(deck: Deck): Step | undefined {
  const wide = wideScale(deck);
  return deck.steps.findLast(
    (step) => /^overview(-\d+)?$/i.test(step.id) && (isView(deck, step) || step.pose.scale > wide),
  );
}

/** The pose, turned as `from` is, at which the audience sees all of these corners. */
export function framingPose(deck: Deck, corners: readonly Vector[], from: Pose = ORIGIN): Pose {
  const config = configOf(deck);
  const shown = windowScale(config, deck.window);
  const frame = [
    Math.min(config.width, deck.window.width / shown) / MARGIN,
    Math.min(config.height, deck.window.height / shown) / MARGIN,
  ];
  const eyeDistance = config.perspective / (shown * SMALLEST_WINDOW) || Infinity;
  const rotation = rotationMatrix(from);
  const unturn = invert(rotation);
  const points = corners.map((corner) => transformPoint(unturn, corner));
  const front = boundsOf(points).max[2];

  // A point at `offset` from the middle and `depth` behind the front fits from a scale of
  // 2 × offset / frame − depth / eyeDistance on. Each side asks for the most that any point does.
  const [across, down] = frame.map((length, axis) => {
    const [more, less] = [1, -1].map((side) =>
      points.reduce(
        (most, point) =>
          Math.max(most, (2 * side * point[axis]!) / length - (front - point[2]) / eyeDistance),
        -Infinity,
      ),
    ) as [number, number];
    return { middle: ((more - less) * length) / 4, scale: (more + less) / 2 };
  });
  const scale = Number(Math.max(across!.scale, down!.scale, 1e-4).toPrecision(3));
  const [x, y, z] = transformPoint(rotation, [across!.middle, down!.middle, front]).map((value) =>
    roundWithin(value, Math.min(scale, 1) / 2),
  ) as [number, number, number];
  return { ...from, x, y, z, scale };
}

/** The steps that an overview has to show: all that are more than a view, or all if none is. */
export function shownSteps(deck: Deck, sizeOf: SizeOf): Step[] {
  const overview = overviewOf(deck);
  const others = deck.steps.filter((step) => step !== overview);
  const shown = others.filter((step) => !isView(deck, step, sizeOf));
  return shown.length > 0 ? shown : others;
}

/** Makes the deck's overview frame every slide, and adds one at the end if it has none. */
export function fitOverview(
  deck: Deck,
  sizeOf: SizeOf,
  options?: StructureOptions,
): { deck: Deck; key: StepKey } {
  const overview = overviewOf(deck);
  const corners = shownSteps(deck, sizeOf).flatMap(
    (step) => sizeOf(step).corners ?? boxCorners(poseMatrix(step.pose), sizeOf(step)),
  );
  if (corners.length === 0) throw new InputError('There is no slide for an overview to show.');
  const pose = framingPose(deck, corners, overview?.pose);
  if (overview) return { deck: setPoses(deck, new Map([[overview.key, pose]])), key: overview.key };
  const added = addStep(deck, { ...options, pose, id: 'overview' });
  return { deck: added.deck, key: added.keys[0]! };
}
