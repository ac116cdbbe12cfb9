/** The styles, other than transforms, for which a browser gives an element a compositor layer, and their stand-ins. */
import { cssOf } from './affine';

const SCROLLS = /auto|scroll/;

/** Declarations that leave an element looking the same with no layer of its own. */
export function stillingStyles(style: CSSStyleDeclaration): string {
  let styles = '';
  if (style.backfaceVisibility === 'hidden') styles += 'backface-visibility:visible;';
  if (SCROLLS.test(style.overflow)) styles += 'overflow:clip;contain:paint;';
  // Chromium keeps words on an opaque colour in a layer apart from other words, to smooth them by subpixels.
  if (style.backgroundColor.startsWith('rgb('))
    styles += `background-color:${style.backgroundColor.replace(')', ', 0.997)')};`;
  // An endless animation has a layer even while it is paused.
  if (style.animationIterationCount.includes('infinite')) {
    const counts = style.animationIterationCount.replaceAll('infinite', '1');
    styles += `animation-iteration-count:${counts};opacity:${style.opacity};filter:${style.filter};`;
  }
  return styles;
}

/** The same for an element's `::before` and `::after`, whose 3D transforms lose their depth. */
export function stillPseudoElements(element: Element): [styles: string, pseudoElement: string][] {
  return ['::before', '::after'].flatMap((name) => {
    const style = getComputedStyle(element, name);
    if (style.content === 'none' || style.content === 'normal') return [];
    let styles = stillingStyles(style);
    if (style.transform.startsWith('matrix'))
      styles += `transform:${cssOf([...new DOMMatrix(style.transform).toFloat64Array()])}`;
    return styles ? [[styles, name]] : [];
  });
}
