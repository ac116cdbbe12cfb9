import type { Box } from './protocol';

export const widthOf = (box: Box): number => box.right - box.left;
export const heightOf = (box: Box): number => box.bottom - box.top;
export const areaOf = (box: Box): number => Math.max(0, widthOf(box)) * Math.max(0, heightOf(box));

/** What two boxes share. It has no area if they do not meet. */
export function overlapOf(one: Box, other: Box): Box {
  return {
    left: Math.max(one.left, other.left),
    top: Math.max(one.top, other.top),
    right: Math.min(one.right, other.right),
    bottom: Math.min(one.bottom, other.bottom),
  };
}

export function boxAround(one: Box, other: Box): Box {
  return {
    left: Math.min(one.left, other.left),
    top: Math.min(one.top, other.top),
    right: Math.max(one.right, other.right),
    bottom: Math.max(one.bottom, other.bottom),
  };
}

export function scaleBox({ left, top, right, bottom }: Box, byX: number, byY: number): Box {
  return { left: left * byX, top: top * byY, right: right * byX, bottom: bottom * byY };
}

/** Whether two words lie side by side on a horizontal line. */
export function shareLine(one: Box, other: Box): boolean {
  return heightOf(overlapOf(one, other)) > Math.min(heightOf(one), heightOf(other)) / 2;
}
