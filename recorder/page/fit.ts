/** A little air around a slide that had to shrink. */
const FILL = 0.97;
const SLACK_PX = 2;
/** Words further out than this were put there to hide them. */
const LEAST_FACTOR = 0.3;

function isClipped(element: Element, step: Element): boolean {
  const isScrollBox = getComputedStyle(element).overflow !== 'visible';
  return isScrollBox || (element !== step && isClipped(element.parentElement!, step));
}

/** Where the words of a slide are drawn. */
function wordBoxes(step: Element): DOMRect[] {
  const boxes: DOMRect[] = [];
  const texts = document.createTreeWalker(step, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (texts.nextNode()) {
    const parent = texts.currentNode.parentElement!;
    const isShown = parent.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    if (!isShown || !texts.currentNode.nodeValue!.trim() || isClipped(parent, step)) continue;
    range.selectNodeContents(texts.currentNode);
    boxes.push(range.getBoundingClientRect());
  }
  return boxes;
}

/** The factor, at most 1, by which the view must shrink about its centre for a slide and its words to be in it. */
export function fittingFactor(step: HTMLElement): number {
  const [centreX, centreY] = [innerWidth / 2, innerHeight / 2];
  // An empty step is only a place for the camera.
  const own = step.innerText?.trim() || step.querySelector('img, svg') ? [step.getBoundingClientRect()] : [];
  const factors = [...own, ...wordBoxes(step)].map(({ left, right, top, bottom }) =>
    Math.min(
      (centreX + SLACK_PX) / Math.max(centreX - left, right - centreX),
      (centreY + SLACK_PX) / Math.max(centreY - top, bottom - centreY),
    ),
  );
  const factor = Math.min(1, ...factors.filter((each) => each >= LEAST_FACTOR));
  return factor < 1 ? factor * FILL : 1;
}
