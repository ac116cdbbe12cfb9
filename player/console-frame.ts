/** Whether this page is one of the two copies of the deck in impress.js's speaker console. */
export function isConsoleFrame(): boolean {
  if (frameElement) return /^(preView|slideView)$/.test(frameElement.id);
  // On file:// a frame cannot see its element, only that it is one of two in a window that a page opened.
  return location.protocol === 'file:' && parent !== window && parent.length === 2 && Boolean(parent.opener);
}
