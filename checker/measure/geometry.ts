import { windowScale } from '../../deck/placement/config';
import type { Size } from '../../deck/placement/pose';
import type { Stage } from '../../stage/stage';

export const FULL_HD: Size = { width: 1920, height: 1080 };

/** What a window shows of a step, in the step's own pixels, around the point that the camera looks at. */
export function frameIn(window: Size, stage: Stage): DOMRect {
  const { config } = stage;
  // A patched copy of impress.js may fit the window by other defaults than its release's.
  const patch = stage.windowScale() / windowScale(config, { width: innerWidth, height: innerHeight });
  const scale = windowScale(config, window) * patch;
  const width = window.width / scale;
  const height = window.height / scale;
  return new DOMRect(-width / 2, -height / 2, width, height);
}

export function areaOf({ width, height }: Size): number {
  return width * height;
}

/** The part that two rectangles share. It has no area if there is none. */
export function overlapOf(first: DOMRect, second: DOMRect): DOMRect {
  const left = Math.max(first.left, second.left);
  const top = Math.max(first.top, second.top);
  const width = Math.min(first.right, second.right) - left;
  const height = Math.min(first.bottom, second.bottom) - top;
  return new DOMRect(left, top, Math.max(0, width), Math.max(0, height));
}

/** The smallest rectangle around some rectangles or points. */
export function boundsOf(
  parts: readonly { x: number; y: number; width?: number; height?: number }[],
): DOMRect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of parts) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return parts.length > 0 ? new DOMRect(left, top, right - left, bottom - top) : new DOMRect();
}
