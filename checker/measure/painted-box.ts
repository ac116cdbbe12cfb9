import { canvasTransform } from '../../deck/placement/pose';
import type { Stage } from '../../stage/stage';
import { areaOf, overlapOf } from './geometry';

/** Something that a step paints: a line of text, a picture or other embedded thing, or a filled or framed box. */
export interface PaintedBox {
  readonly kind: 'text' | 'picture' | 'surface';
  readonly node: Element | Text;
  /** The node itself, or the element that holds the text. */
  readonly element: Element;
  /** In the step's own pixels, from the point that the camera looks at. */
  readonly box: DOMRect;
  /** What is left of `box` by the elements around it that hide or scroll their overflow. */
  readonly shown: DOMRect;
  /** The innermost of those elements that cuts it. */
  readonly clipper?: Element;
  /** With that of the elements around it, up to the step. */
  readonly opacity: number;
}

interface Clip {
  readonly element: Element;
  readonly box: DOMRect;
}

const PICTURES = /^(img|svg|video|canvas|iframe|object|embed|input|textarea|select|math)$/;
const INVISIBLE_BELOW = 0.02;
const FAR_PX = 1e7;

/** How much a computed colour hides of what is behind it, from 0 to 1. */
export function alphaOf(colour: string): number {
  return Number(/(?:^rgba\(.*,|\/) *([\d.]+)\)$/.exec(colour)?.[1] ?? 1);
}

function paintsBox(style: CSSStyleDeclaration): boolean {
  return (
    alphaOf(style.backgroundColor) > 0.1 ||
    style.backgroundImage !== 'none' ||
    (!/(^| )0px/.test(style.borderWidth) && alphaOf(style.borderTopColor) > 0.1)
  );
}

/** Runs `measure` with the camera straight in front of a step at full size, and puts the camera back. */
function facing<Result>(stage: Stage, step: HTMLElement, measure: (origin: DOMRect) => Result): Result {
  const { root, canvas, config } = stage;
  const pose = stage.pose(step);
  const cameras = [
    { style: root.style, transform: `scale(${1 / (pose.scale || 1)})` },
    { style: canvas.style, transform: canvasTransform(pose) },
  ].map((camera) => ({ ...camera, cssText: camera.style.cssText }));
  for (const { style, transform } of cameras) {
    style.setProperty('transition', 'none', 'important');
    style.setProperty('transform', transform, 'important');
  }
  root.style.setProperty('perspective', `${config.perspective * Math.abs(pose.scale)}px`, 'important');
  try {
    return measure(root.getBoundingClientRect());
  } finally {
    // The way back must not be a transition either.
    for (const { style, cssText } of cameras) style.cssText = `${cssText};transition:none!important`;
    root.getBoundingClientRect();
    for (const { style, cssText } of cameras) style.cssText = cssText;
  }
}

/** Everything that a step paints just now, wherever the camera is. Steps inside it are not part of it. */
export function measurePaintedBoxes(stage: Stage, step: HTMLElement): PaintedBox[] {
  return facing(stage, step, (origin) => {
    const paintedBoxes: PaintedBox[] = [];
    const range = new Range();
    const local = ({ x, y, width, height }: DOMRect): DOMRect =>
      new DOMRect(x - origin.x, y - origin.y, width, height);

    const walk = (element: Element, outerOpacity: number, outerClips: Clip[]): void => {
      const style = getComputedStyle(element);
      const opacity = outerOpacity * Number(style.opacity);
      if (style.display === 'none' || opacity < INVISIBLE_BELOW) return;
      // These are the usual ways to keep text for screen readers only.
      if (style.clip !== 'auto' || style.clipPath !== 'none') return;

      // An element that is taken out of the flow escapes the boxes between it and the one that it is placed in.
      const placedIn = /absolute|fixed/.test(style.position) && (element as HTMLElement).offsetParent;
      let clips = placedIn ? outerClips.filter((clip) => clip.element.contains(placedIn)) : outerClips;
      const add = (kind: PaintedBox['kind'], node: Element | Text, rectangle: DOMRect): void => {
        const box = local(rectangle);
        if (style.visibility !== 'visible' || box.width < 1 || box.height < 1) return;
        const shown = clips.reduce((left, clip) => overlapOf(left, clip.box), box);
        const clipper = clips.findLast((clip) => areaOf(overlapOf(box, clip.box)) < areaOf(box) - 1)?.element;
        paintedBoxes.push({ kind, node, element, box, shown, clipper, opacity });
      };

      if (PICTURES.test(element.localName)) return add('picture', element, element.getBoundingClientRect());
      if (paintsBox(style)) add('surface', element, element.getBoundingClientRect());
      if (style.overflow !== 'visible' && !/^(inline|contents)$/.test(style.display)) {
        const box = local(element.getBoundingClientRect());
        if (style.overflowX === 'visible') Object.assign(box, { x: -FAR_PX, width: 2 * FAR_PX });
        if (style.overflowY === 'visible') Object.assign(box, { y: -FAR_PX, height: 2 * FAR_PX });
        clips = [...clips, { element, box }];
      }
      const paintsText = alphaOf(style.color) > 0 || style.backgroundClip === 'text';
      const isFolded = element.matches('details:not([open])');
      for (const child of element.childNodes) {
        if (isFolded && child.nodeName !== 'SUMMARY') continue;
        if (child instanceof Element) {
          if (!child.classList.contains('step')) walk(child, opacity, clips);
        } else if (child instanceof Text && paintsText) {
          // Preformatted white space takes room but shows nothing.
          const words = style.whiteSpace === 'normal' ? /\S[^]*\S|\S/g : /\S.*\S|\S/g;
          for (const { index, 0: text } of child.data.matchAll(words)) {
            range.setStart(child, index);
            range.setEnd(child, index + text.length);
            for (const line of range.getClientRects()) add('text', child, line);
          }
        }
      }
    };
    walk(step, 1, []);
    return paintedBoxes;
  });
}

/** The middle of a line of text, where its letters are; the whole of anything else. */
export function bodyOf(painted: PaintedBox, box = painted.shown): DOMRect {
  if (painted.kind !== 'text') return box;
  const { x, y, width, height } = painted.box;
  return overlapOf(box, new DOMRect(x, y + height / 4, width, height / 2));
}

/** What to call a painted box in a message. */
export function describePaintedBox({ kind, node, element }: PaintedBox): string {
  if (kind === 'text') {
    const letters = [...node.textContent!.trim().replace(/\s+/g, ' ')];
    return `The text "${letters.slice(0, 40).join('')}${letters.length > 40 ? '…' : ''}"`;
  }
  const source = element.getAttribute('src')?.replace(/^data:[^]*|^.*\//, '');
  return `The <${element.localName}>${source ? ` ${source}` : ''}`;
}
