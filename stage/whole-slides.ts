const TILTED = /rotate[XY]\((?!0deg)/;

const sheet = new CSSStyleSheet();
let selectors = '';

/** Whether something stands out of an element's plane. */
function hasDepth(element: Element): boolean {
  return [...element.children].some((child) => {
    const { transform, transformStyle } = getComputedStyle(child);
    return transform.startsWith('matrix3d') || (transformStyle === 'preserve-3d' && hasDepth(child));
  });
}

/**
 * With no GPU, Chromium leaves out the parts of a slide that the plane of another slide passes through, unless it
 * draws that slide on a surface of its own. `will-change: filter` asks for one. It also flattens, so a slide goes
 * without while its content has depth. Call this before each picture.
 */
export function keepSlidesWhole(): void {
  const steps = [...document.querySelectorAll<HTMLElement>('.step[id]')];
  const flat = steps.some(({ style }) => TILTED.test(style.transform))
    ? steps.filter((step) => !hasDepth(step))
    : [];
  const wanted = flat.map(({ id }) => `.step#${CSS.escape(id)}`).join();
  if (wanted === selectors) return;
  selectors = wanted;
  sheet.replaceSync(`${selectors} { will-change: filter !important }`);
  if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
}
