/** Room for shadows, outlines and blur, as a share of the window's height. */
const MARGIN = 0.25;
const MAX_MEASURED_ELEMENTS = 200;

function isOutsideWindow(element: Element): boolean {
  const { left, right, top, bottom, width, height } = element.getBoundingClientRect();
  const marginPx = MARGIN * innerHeight;
  const isBoxless = width === 0 && height === 0 && left === 0 && top === 0;
  return (
    isBoxless ||
    right < -marginPx ||
    bottom < -marginPx ||
    left > innerWidth + marginPx ||
    top > innerHeight + marginPx
  );
}

function isStepOutOfSight(step: Element): boolean {
  if (!step.checkVisibility({ opacityProperty: true })) return getComputedStyle(step).display !== 'contents';
  if (!isOutsideWindow(step)) return false;
  const inside = step.querySelectorAll('*');
  return inside.length <= MAX_MEASURED_ELEMENTS && [...inside].every(isOutsideWindow);
}

/**
 * Whether nothing that happens inside `element` can show: it is within a slide that is transparent, or that lies
 * outside the window with all that it holds. In doubt the answer is no. `verdicts` keeps those on slides.
 */
export function isOutOfSight(element: Element, verdicts = new Map<Element, boolean>()): boolean {
  const step = element.ownerDocument === document ? element.parentElement?.closest('.step') : undefined;
  // Others can show what is defined here, from anywhere.
  if (!step || element.closest('svg')?.querySelector('[id]')) return false;
  if (!verdicts.has(step)) verdicts.set(step, isStepOutOfSight(step));
  return verdicts.get(step)!;
}
