import type { DeckCopy } from './deck-copy';

/**
 * Chromium draws each frame into its window too, though nobody sees that. This leaves the page its size and shrinks
 * the window to one row of it. With no row, the page would be slowed to a frame a second.
 */
export async function shrinkWindow(copy: DeckCopy): Promise<void> {
  const { width, height } = copy.options.size;
  try {
    const { windowId } = await copy.send('Browser.getWindowForTarget');
    await copy.send('Browser.setContentsSize', { windowId, height: 1 });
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
