import { isOutOfSight } from './visibility';

const SHOWN = { opacityProperty: true, visibilityProperty: true };

/** The element, and the frames that it lies in, from the inside out. */
function withFrames(element: Element): Element[] {
  const frame = element.ownerDocument.defaultView?.frameElement;
  return frame ? [element, ...withFrames(frame)] : [element];
}

/** Their backgrounds cover the window, wherever their boxes are. */
function isPage(element: Element): boolean {
  return element === element.ownerDocument.body || element === element.ownerDocument.documentElement;
}

function isInWindow(element: Element): boolean {
  const view = element.ownerDocument.defaultView;
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return !!view && right > 0 && bottom > 0 && left < view.innerWidth && top < view.innerHeight;
}

/** Whether an element would be seen if the camera looked at it. */
export function isShown(element: Element): boolean {
  return withFrames(element).every((each) => each.checkVisibility(SHOWN));
}

/** Whether an element's own box can be seen. A pseudo-element may be anywhere on its slide. */
export function isInSight(element: Element, isPseudo = false): boolean {
  const [, ...frames] = withFrames(element);
  if (!element.isConnected || !frames.every((frame) => frame.checkVisibility(SHOWN) && isInWindow(frame)))
    return false;
  if (isPage(element)) return true;
  // A picture in SVG can also show through a pattern or a `<use>`.
  if (element.closest('defs, pattern, symbol, mask')) return !isOutOfSight(element);
  if (!isPseudo) return element.checkVisibility(SHOWN) && isInWindow(element);
  const isDrawn = element.checkVisibility({ opacityProperty: true });
  return (
    isDrawn &&
    (isInWindow(element) ||
      !isOutOfSight(element.matches('.step') ? (element.firstElementChild ?? element) : element))
  );
}
