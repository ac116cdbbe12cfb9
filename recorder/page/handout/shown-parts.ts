import { overlapOf } from '../../handout/boxes';
import type { Box } from '../../handout/protocol';

/** An element or a text that is laid out, or the end of an element. */
export interface Part {
  kind: 'element' | 'text' | 'end';
  node: Node;
  /** The element's style, or that of the element around a text. */
  style: CSSStyleDeclaration;
  /** What the elements around it leave to be seen. */
  clip: Box;
  isVisible: boolean;
  /** How far it is turned within the slide, clockwise. */
  degrees: number;
}

interface Surroundings extends Pick<Part, 'style' | 'clip' | 'degrees'> {
  /** The clip of an element that is positioned absolutely, which escapes those up to its containing block. */
  positionedClip: Box;
  isTransparent: boolean;
  isInSubstep: boolean;
}

const EVERYWHERE: Box = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
/** Their children are not drawn where they stand. */
const CLOSED =
  'video, audio, canvas, iframe, object, select, textarea, defs, symbol, clipPath, mask, pattern';

export function windowBox(): Box {
  return { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
}

function childrenOf(element: Element): Node[] {
  if (element.matches(CLOSED)) return [];
  if (element.matches('details:not([open])')) return [...element.querySelectorAll(':scope > summary')];
  const assigned = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
  return assigned.length > 0 ? assigned : [...(element.shadowRoot ?? element).childNodes];
}

function clipOf(element: Element, style: CSSStyleDeclaration): Box {
  const hasBox = element.localName === 'svg' || !/^(inline|contents)$/.test(style.display);
  const isShaped = style.clipPath !== 'none' || /paint|strict|content/.test(style.contain);
  const clipsX = isShaped || (hasBox && style.overflowX !== 'visible');
  const clipsY = isShaped || (hasBox && style.overflowY !== 'visible');
  if (!clipsX && !clipsY) return EVERYWHERE;
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return { ...EVERYWHERE, ...(clipsX && { left, right }), ...(clipsY && { top, bottom }) };
}

function degreesOf({ transform, rotate }: CSSStyleDeclaration): number {
  const [cos = 1, sin = 0] = /^matrix\((.*)\)/.exec(transform)?.[1]!.split(',').map(Number) ?? [];
  return (Math.atan2(sin, cos) * 180) / Math.PI + Number(/^(-?[\d.]+)deg$/.exec(rotate)?.[1] ?? 0);
}

/** The two usual ways to leave something to screen readers alone. */
function isClippedAway({ clip, clipPath, position }: CSSStyleDeclaration): boolean {
  return (position === 'absolute' && /^rect\(([01]px,? ?){4}\)$/.test(clip)) || clipPath === 'inset(50%)';
}

/**
 * What a slide draws, in reading order, shadow trees included and other steps left out. With `withLaterSubsteps`,
 * a substep counts as visible before its turn.
 */
export function shownParts(step: Element, withLaterSubsteps = false): Part[] {
  const parts: Part[] = [];
  const start = { clip: EVERYWHERE, positionedClip: EVERYWHERE, isTransparent: false, isInSubstep: false };
  // Not recursive, since a script can nest a page deeper than the stack.
  const pending: ([Node, Surroundings] | Part)[] = [
    [step, { ...start, style: getComputedStyle(step), degrees: 0 }],
  ];
  const isVisible = ({ style, isTransparent, isInSubstep }: Surroundings): boolean =>
    isInSubstep || (!isTransparent && style.visibility === 'visible');

  for (let next = pending.pop(); next; next = pending.pop()) {
    if (!Array.isArray(next)) {
      parts.push(next);
      continue;
    }
    const [node, outer] = next;
    if (node instanceof Text) parts.push({ ...outer, kind: 'text', node, isVisible: isVisible(outer) });
    if (!(node instanceof Element) || (node !== step && node.matches('.step'))) continue;
    const style = getComputedStyle(node);
    if (style.display === 'none' || isClippedAway(style)) continue;
    const clip = /absolute|fixed/.test(style.position) ? outer.positionedClip : outer.clip;
    const innerClip = overlapOf(clip, clipOf(node, style));
    const isContainingBlock = style.position !== 'static' || style.transform !== 'none';
    const inner: Surroundings = {
      style,
      clip: innerClip,
      positionedClip: isContainingBlock ? innerClip : outer.positionedClip,
      isTransparent: outer.isTransparent || style.opacity === '0',
      isInSubstep: outer.isInSubstep || (withLaterSubsteps && node.matches('.substep:not(.substep-visible)')),
      degrees: node === step ? 0 : outer.degrees + degreesOf(style),
    };
    const part = { node, style, clip, isVisible: isVisible(inner), degrees: inner.degrees };
    parts.push({ ...part, kind: 'element' });
    pending.push({ ...part, kind: 'end' });
    for (const child of childrenOf(node).reverse()) pending.push([child, inner]);
  }
  return parts;
}
