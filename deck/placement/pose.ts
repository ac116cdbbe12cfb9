import { InputError } from '../input-error';

/** Where a step is, with everything relative worked out. Lengths are CSS pixels, angles degrees. */
export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly rotateX: number;
  readonly rotateY: number;
  readonly rotateZ: number;
  /** The axes in the order in which they turn. One that is left out does not turn. */
  readonly rotateOrder: string;
  readonly scale: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const AXES = ['x', 'y', 'z'] as const;
export type Axis = (typeof AXES)[number];

export const ROTATION_FIELD = { x: 'rotateX', y: 'rotateY', z: 'rotateZ' } as const;

export const NUMBER_FIELDS = ['x', 'y', 'z', 'rotateX', 'rotateY', 'rotateZ', 'scale'] as const;
export type NumberField = (typeof NUMBER_FIELDS)[number];

export const ORIGIN: Pose = {
  x: 0,
  y: 0,
  z: 0,
  rotateX: 0,
  rotateY: 0,
  rotateZ: 0,
  rotateOrder: 'xyz',
  scale: 1,
};

/** The largest size of any field, and the smallest scale. Browsers lose the picture well before either. */
export const MAX_VALUE = 1e9;
const MIN_SCALE = 1e-6;

/** Whether two poses agree within `tolerance` in every field. */
export function samePose(first: Pose, second: Pose, tolerance = 0): boolean {
  return (
    first.rotateOrder === second.rotateOrder &&
    NUMBER_FIELDS.every((field) => Math.abs(first[field] - second[field]) <= tolerance)
  );
}

/** The `rotateX(…) …` functions of a pose, or of the camera that looks at it. */
function rotationCss(pose: Pose, inverse = false): string {
  let css = '';
  for (let at = 0; at < pose.rotateOrder.length; at++) {
    const field = ROTATION_FIELD[pose.rotateOrder[inverse ? pose.rotateOrder.length - 1 - at : at] as Axis];
    // A field has the name of its CSS function.
    css += `${at > 0 ? ' ' : ''}${field}(${inverse ? -pose[field] : pose[field]}deg)`;
  }
  return css;
}

/** The CSS transform that impress.js gives a step, after the part that centres it. */
export function stepTransform(pose: Pose): string {
  return `translate3d(${pose.x}px,${pose.y}px,${pose.z}px) ${rotationCss(pose)} scale(${pose.scale})`;
}

/** The CSS transform that impress.js gives its canvas to look at a step. */
export function canvasTransform(pose: Pose): string {
  return `${rotationCss(pose, true)} translate3d(${-pose.x}px,${-pose.y}px,${-pose.z}px)`;
}

/**
 * Gives `pose` with some fields changed, and throws an error that names a wrong one. Turning about an axis
 * that the order leaves out adds that axis; an order that leaves out an axis stops it turning.
 */
export function changePose(pose: Pose, change: Partial<Pose>, canReorder = true): Pose {
  if (typeof change !== 'object' || change === null) {
    throw new InputError(`pose must be an object such as { x: 100 }, not ${String(change)}`);
  }
  const changed = { ...pose };
  for (const [field, value] of Object.entries(change) as [string, unknown][]) {
    // An entry of `steps()` may be passed back whole.
    if (value === undefined || field === 'id' || field === 'index') continue;
    if (field === 'rotateOrder') {
      if (typeof value !== 'string' || !/^(?!.*(.).*\1)[xyz]{1,3}$/.test(value)) {
        throw new InputError(`rotateOrder must hold each of x, y and z at most once, not "${String(value)}"`);
      }
      if (!canReorder && value !== 'xyz') throw new InputError('rotateOrder needs impress.js 1.0 or later');
      changed.rotateOrder = value;
    } else if (!NUMBER_FIELDS.includes(field as NumberField)) {
      throw new InputError(`unknown field "${field}": use ${NUMBER_FIELDS.join(', ')} or rotateOrder`);
    } else if (typeof value !== 'number' || !(Math.abs(value) <= MAX_VALUE)) {
      throw new InputError(`${field} must be a number within ±${MAX_VALUE}, not ${String(value)}`);
    } else if (field === 'scale' && value < MIN_SCALE && value !== pose.scale) {
      throw new InputError(`scale must be above 0 (at least ${MIN_SCALE}), not ${value}`);
    } else {
      changed[field as NumberField] = value + 0;
    }
  }
  for (const axis of AXES) {
    if (changed.rotateOrder.includes(axis)) continue;
    if (change[ROTATION_FIELD[axis]]) changed.rotateOrder += axis;
    else changed[ROTATION_FIELD[axis]] = 0;
  }
  return changed;
}
