import { ScreenView } from './screen/screen-view';
import { StepRule } from './screen/step-rule';
import { type Box, cornersOf, keepsDepth } from './screen/transforms';

const TILTED = /rotate[XY]\((?!0deg)/;
/** Nearer to a plane than this is on it. */
const ON_PLANE_PX = 0.01;

export const ownSurfaces = new StepRule('will-change: filter !important');

/** Whether any of the steps is turned out of the canvas's plane. */
export function hasTiltedStep(steps: readonly HTMLElement[]): boolean {
  return steps.some(({ style }) => TILTED.test(style.transform));
}

/** Whether something stands out of an element's plane. */
export function hasDepth(element: Element): boolean {
  return (
    keepsDepth(getComputedStyle(element)) &&
    [...element.children].some(
      (child) => getComputedStyle(child).transform.startsWith('matrix3d') || hasDepth(child),
    )
  );
}

/** The browser gives a translucent slide a surface in order to flatten it. Asking would make that two. */
function hasSurface(step: Element): boolean {
  const { opacity, transformStyle } = getComputedStyle(step);
  return Number(opacity) < 1 && transformStyle === 'preserve-3d';
}

/** What lies on the canvas beside the steps, such as a backdrop. */
function sceneryBeside(steps: readonly HTMLElement[]): HTMLElement[] {
  return [...new Set(steps.map(({ parentElement }) => parentElement!))]
    .flatMap((parent) => [...parent.querySelectorAll<HTMLElement>(':scope > :not(.step)')])
    .filter((element) => element.checkVisibility() && !element.closest('.step'));
}

/** Gives a test of whether the plane of `cutter`, or one of its content, passes through a box under a matrix. */
function planesOf(cutter: HTMLElement, screenView: ScreenView): (box: Box, matrix: DOMMatrix) => boolean {
  const fromScreen = screenView.matrixOf(cutter)?.inverse();
  const extent = hasDepth(cutter)
    ? screenView.extents.of(cutter)
    : { box: [0, 0, 0, 0, 0, 0], hasTilt: false };
  if (!fromScreen || !extent || extent.hasTilt) return () => true;
  return (box, matrix) => {
    const depths = cornersOf(box, fromScreen.multiply(matrix)).map(({ z }) => z);
    const [back, front] = [Math.min(...depths), Math.max(...depths)];
    const isParallel = front - back < ON_PLANE_PX;
    return !(isParallel || front < extent.box[2]! + ON_PLANE_PX || back > extent.box[5]! - ON_PLANE_PX);
  };
}

function cutSteps(steps: readonly HTMLElement[], screenView: ScreenView): HTMLElement[] {
  const shown = steps.filter((step) => screenView.shows(step));
  const cutters = [...shown, ...sceneryBeside(steps)].map((element) => ({
    element,
    cuts: planesOf(element, screenView),
  }));
  return shown.filter((step) => {
    if (hasDepth(step) || hasSurface(step)) return false;
    const matrix = screenView.matrixOf(step);
    const extent = screenView.extents.of(step);
    if (!matrix || !extent) return cutters.length > 1;
    const flat: Box = [extent.box[0], extent.box[1], 0, extent.box[3], extent.box[4], 0];
    return cutters.some(({ element, cuts }) => element !== step && cuts(flat, matrix));
  });
}

/**
 * With no GPU, Chromium leaves out the parts of a slide that the plane of another slide passes through, unless it
 * draws that slide on a surface of its own. `will-change: filter` asks for one. A surface is slow, so a slide has one
 * only while it is cut; and it flattens, so a slide goes without while its content has depth. Call this before each
 * picture.
 */
export function keepSlidesWhole(screenView = new ScreenView()): void {
  const steps = [...document.querySelectorAll<HTMLElement>('.step')];
  ownSurfaces.applyTo(hasTiltedStep(steps) ? cutSteps(steps, screenView) : []);
}
