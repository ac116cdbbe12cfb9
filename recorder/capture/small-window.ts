import type { DeckCopy } from './deck-copy';

/** More than a bar that the browser might put above the page would take. */
const STRIP_PX = 64;

/**
 * Chromium draws each frame into its window too, though nobody sees that. This leaves the page its size and shrinks
 * the window to a strip of it. With none of it in the window, the page would be slowed to a frame a second.
 */
export async function shrinkWindow(copy: DeckCopy): Promise<void> {
  const { width, height } = copy.options.size;
  try {
    const { windowId } = await copy.send('Browser.getWindowForTarget');
    await copy.send('Browser.setContentsSize', { windowId, height: Math.min(height, STRIP_PX) });
  } catch {
    // An older browser keeps its window.
    return;
  }
  const screen = { screenWidth: width, screenHeight: height };
  await copy.send('Emulation.setDeviceMetricsOverride', {
    width,
    height,
    ...screen,
    deviceScaleFactor: 1,
    mobile: false,
  });
}
