import type { Stage } from '../stage/stage';
import type { Finding } from './findings/finding';
import { boundsOf } from './measure/geometry';

const RED = '#e5173f';
const SMALLEST_ZOOM = 0.2;
const MARGIN_PX = 24;

/** Where an element or a piece of text is on the screen. */
export function screenBox(culprit: Element | Text): DOMRect {
  if (culprit instanceof Element) return culprit.getBoundingClientRect();
  const range = new Range();
  range.selectNodeContents(culprit);
  return range.getBoundingClientRect();
}

/**
 * Outlines the faults of the step on show, for a picture. Where they reach past the window it steps back, and
 * shades what the audience does not see. Gives the way to undo it.
 */
export function outlineFaults({ root }: Stage, step: Element, findings: readonly Finding[]): () => void {
  const marks = findings.flatMap(({ rule, culprits = [step] }) =>
    culprits.map((culprit, index) => ({ culprit, label: index === 0 ? rule : '' })),
  );
  const cut = findings.flatMap(({ rule, culprits }) => (rule === 'cut-off' ? culprits! : []));
  const { left, top, right, bottom } = boundsOf(cut.map(screenBox));
  const room = (half: number, from: number, to: number): number =>
    (half - MARGIN_PX) / Math.max(half - from, to - half, half);
  const fit = Math.min(room(innerWidth / 2, left, right), room(innerHeight / 2, top, bottom));
  const zoom = cut.length > 0 ? Math.max(SMALLEST_ZOOM, fit) : 1;
  const { cssText } = root.style;
  if (zoom < 1) root.style.cssText += `;transition:none!important;scale:${zoom}`;

  const host = document.documentElement.appendChild(document.createElement('impresario-outline'));
  host.style.cssText = 'all:initial!important;position:fixed!important;z-index:2147483647!important';
  const layer = host.attachShadow({ mode: 'open' });
  const draw = ({ x, y, width, height }: DOMRect, look: string): HTMLElement => {
    const box = layer.appendChild(document.createElement('div'));
    box.style.cssText = `position:fixed;left:${x}px;top:${y}px;width:${width}px;height:${height}px;${look}`;
    return box;
  };
  if (zoom < 1) {
    const [width, height] = [innerWidth * zoom, innerHeight * zoom];
    const frame = new DOMRect((innerWidth - width) / 2, (innerHeight - height) / 2, width, height);
    draw(frame, 'outline:2px dashed #fff;box-shadow:0 0 0 100vmax #0006');
  }
  const labelled = new Map<Node, HTMLElement>();
  for (const { culprit, label } of marks) {
    const found = screenBox(culprit);
    // What has no place on the screen, such as a sound, is marked by the edge of the picture.
    const whole = new DOMRect(6, 6, innerWidth - 12, innerHeight - 12);
    const box = found.width + found.height > 0 ? found : whole;
    draw(box, `outline:3px solid ${RED};box-shadow:0 0 0 5px #fff`);
    if (!label) continue;
    const corner = new DOMRect(Math.max(0, box.x - 3), Math.min(Math.max(0, box.y - 25), innerHeight - 22));
    const look = `width:auto;height:auto;padding:0 6px;font:bold 14px/22px sans-serif;color:#fff;background:${RED};z-index:1`;
    if (!labelled.has(culprit)) labelled.set(culprit, draw(corner, look));
    labelled.get(culprit)!.append(`${label} `);
  }
  return () => {
    host.remove();
    root.style.cssText = cssText;
  };
}
