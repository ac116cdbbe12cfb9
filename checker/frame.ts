import { impressNumber } from '../deck/placement/config';
import type { Size } from '../deck/placement/pose';
import type { Attributes } from '../deck/source/attributes';

/** The smallest screen in common use. It shows impress.js's classic 1024 × 768 canvas at full size. */
const WIDE_SCREEN: Size = { width: 1366, height: 768 };
export const MAX_WINDOW_PX = 8192;

/** The window to check a deck in: the size that its root asks for, or else a wide screen. */
export function audienceWindow(root: Attributes): Size {
  const width = impressNumber(root['data-width']);
  const height = impressNumber(root['data-height']);
  if (!(width >= 1 && height >= 1 && width + height < Infinity)) return WIDE_SCREEN;
  const shrink = Math.min(1, MAX_WINDOW_PX / Math.max(width, height));
  return { width: Math.ceil(width * shrink), height: Math.ceil(height * shrink) };
}
