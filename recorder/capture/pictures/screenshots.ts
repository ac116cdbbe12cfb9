import type { Size } from '../../../deck/placement/pose';
import type { Tab } from '../../../host/browser/devtools/tab';
import type { PictureSource } from './picture';

const JPEG_QUALITY = 95;
/** Enough for a loop of ten seconds of photographs at 1080p30. */
const ROOM_BYTES = 96 * 2 ** 20;
/** A window's own bars, and a strip of the page below them. */
const STRIP_WINDOW_PX = 210;

/**
 * Chromium draws each frame into its window too, though nobody sees that, so the window shows only a strip of the
 * page. With none of it in the window, a page that is not captured would be slowed to a frame a second.
 */
export function stripWindow({ width }: Size): Size {
  return { width, height: STRIP_WINDOW_PX };
}

/** It works in every browser. */
export function screenshotsOf(tab: Tab): PictureSource {
  return {
    kind: 'jpeg',
    roomBytes: ROOM_BYTES,
    canOverlap: false,
    async take() {
      const jpeg = await tab.screenshot({ format: 'jpeg', quality: JPEG_QUALITY, optimizeForSpeed: true });
      return { bytes: jpeg.length, read: () => jpeg, free: () => {} };
    },
  };
}
