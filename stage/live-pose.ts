import { impressNumber } from '../deck/placement/config';
import {
  AXES,
  type NumberField,
  ORIGIN,
  type Pose,
  ROTATION_FIELD,
  stepTransform,
} from '../deck/placement/pose';

const NUMBER = '([-+.\\de]+)';
const TRANSLATION = new RegExp(`translate3d\\(${NUMBER}px, *${NUMBER}px, *${NUMBER}px`);
const TURNS = new RegExp(`rotate([XYZ]?)\\(${NUMBER}deg`, 'g');
const SCALE = new RegExp(`scaleX?\\(${NUMBER}`);
const STRETCH = new RegExp(`scaleX\\(${NUMBER}\\) scaleY\\(${NUMBER}`);

const stretches = new WeakMap<HTMLElement, number>();

/** The pose in a CSS transform of impress.js's making; what it lacks reads as at the origin. */
export function parseTransform(transform: string): Pose {
  const [, x = 0, y = 0, z = 0] = TRANSLATION.exec(transform) ?? [];
  const pose = { ...ORIGIN, x: +x, y: +y, z: +z, scale: +(SCALE.exec(transform)?.[1] ?? 1) };
  let order = '';
  for (const [, name, degrees] of transform.matchAll(TURNS)) {
    const axis = (name || 'z').toLowerCase() as 'x';
    pose[ROTATION_FIELD[axis]] = +degrees!;
    order += axis;
  }
  return { ...pose, rotateOrder: order || 'xyz' };
}

/** Where a step is shown. Browsers keep six digits of a transform, so an attribute that agrees gives the rest. */
export function readPose(step: HTMLElement): Pose {
  const pose = { ...parseTransform(step.style.transform) };
  const data: DOMStringMap = { ...step.dataset, rotateZ: step.dataset.rotateZ || step.dataset.rotate };
  for (const field of Object.keys(ORIGIN) as NumberField[]) {
    const exact = impressNumber(data[field], NaN);
    if (Math.abs(exact - pose[field]) <= Math.abs(exact) * 1e-5) pose[field] = exact;
  }
  return pose;
}

/** How much taller than wide impress.js 0.1 scales a step; 1 everywhere else. */
export function stretchOf(step: HTMLElement): number {
  if (!stretches.has(step)) {
    const [, across = 1, down = 1] = STRETCH.exec(step.style.transform) ?? [];
    stretches.set(step, +down / +across || 1);
  }
  return stretches.get(step)!;
}

let anchor: string | undefined;

/** What precedes the pose in every step's transform. It centres the step, except in some patched copies. */
export function anchorOfSteps(): string {
  return (anchor ??=
    document
      .querySelector<HTMLElement>('.step[style*=translate3d]')
      ?.style.transform.split('translate3d')[0] ?? '');
}

/** Shows a step at a pose by writing its transform alone, which is all that a drag can afford. */
export function showPose(step: HTMLElement, pose: Pose): void {
  const stretch = stretchOf(step);
  step.style.transform = anchorOfSteps() + stepTransform(pose) + (stretch === 1 ? '' : ` scaleY(${stretch})`);
}

/** Shows a step at a pose, and writes the attributes that impress.js 1.0 and later read on every move. */
export function writePose(step: HTMLElement, pose: Pose): void {
  const { dataset, style } = step;
  const write = (field: string, value: number | string, fallback: number | string): void => {
    if (field in dataset || value !== fallback) dataset[field] = String(value);
  };
  for (const axis of AXES) write(axis, pose[axis], 0);
  for (const field of ['rotateX', 'rotateY', 'scale', 'rotateOrder'] as const)
    write(field, pose[field], ORIGIN[field]);
  if ('rotate' in dataset) write('rotate', pose.rotateZ, 0);
  write('rotateZ', pose.rotateZ, 'rotate' in dataset ? pose.rotateZ : 0);
  style.position = 'absolute';
  style.transformStyle = 'preserve-3d';
  showPose(step, pose);
}
