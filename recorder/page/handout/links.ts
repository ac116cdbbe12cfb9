import { areaOf, boxAround, overlapOf } from '../../handout/boxes';
import type { Box, Link } from '../../handout/protocol';
import { type Part, windowBox } from './shown-parts';

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

function addressOf(anchor: Element): URL | undefined {
  const href = anchor.getAttribute('href') ?? anchor.getAttribute('xlink:href');
  return href !== null && URL.canParse(href, anchor.baseURI) ? new URL(href, anchor.baseURI) : undefined;
}

/** Where a link leads a reader who has only the exported file. One to a file beside a local deck leads nowhere. */
export function outsideAddress(anchor: Element): string | undefined {
  const url = addressOf(anchor);
  if (!url || (url.origin === location.origin && LOOPBACK.test(url.hostname))) return undefined;
  return /^(https?|ftp|mailto|tel):$/.test(url.protocol) ? url.href : undefined;
}

function elementNamed(name: string): Element | null {
  try {
    return document.getElementById(name) ?? document.getElementById(decodeURIComponent(name));
  } catch {
    // A lone % is no escape.
    return null;
  }
}

function targetOf(anchor: Element, steps: Element[]): { url: string } | { stepIndex: number } | undefined {
  const url = addressOf(anchor);
  const page = ({ origin, pathname }: URL | Location): string =>
    origin + pathname.replace(/index\.html?$/, '');
  const isHere = anchor.getAttribute('href')?.startsWith('#') || (url && page(url) === page(location));
  if (!url || !isHere) {
    const outside = outsideAddress(anchor);
    return outside ? { url: outside } : undefined;
  }
  const step = elementNamed(url.hash.replace(/^#\/?/, ''))?.closest('.step');
  return step ? { stepIndex: steps.indexOf(step) } : undefined;
}

/** The corners of an `<area>`, on the picture that uses its map. */
function areaBox({ shape, coords }: HTMLAreaElement, picture: HTMLImageElement): Box {
  const around = picture.getBoundingClientRect();
  const scale = around.width / picture.offsetWidth;
  const numbers = coords.split(/[\s,]+/).map((each) => parseFloat(each) * scale);
  if (shape === 'default') return around;
  const radius = /^circ/i.test(shape) ? numbers.splice(2)[0]! : 0;
  const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, at) => at % 2 === axis)) as [number[], number[]];
  return {
    left: around.left + Math.min(...xs) - radius,
    top: around.top + Math.min(...ys) - radius,
    right: around.left + Math.max(...xs) + radius,
    bottom: around.top + Math.max(...ys) + radius,
  };
}

/** The anchors that an element stands for, each with the places where it can be clicked. */
function anchorsOf(element: Element): [Element, Box[]][] {
  if (element instanceof HTMLImageElement && element.useMap) {
    const areas = document.querySelectorAll<HTMLAreaElement>(
      `map[name="${CSS.escape(element.useMap.slice(1))}"] area`,
    );
    return [...areas].map((area) => [area, [areaBox(area, element)]]);
  }
  if (element.localName !== 'a') return [];
  const lines: Box[] = [...element.getClientRects()];
  // A picture stands out of the line box of the link around it.
  const pictures = [...element.querySelectorAll('img, svg, canvas, video')].map((each) =>
    each.getBoundingClientRect(),
  );
  const all = [...lines, ...pictures].filter((box) => areaOf(box) > 0);
  return [[element, pictures.length > 0 && all.length > 0 ? [all.reduce(boxAround)] : lines]];
}

/** The links among some parts that can be seen in the window. */
export function linksOf(parts: readonly Part[], steps: Element[]): Link[] {
  return parts
    .filter(({ kind, isVisible }) => kind === 'element' && isVisible)
    .flatMap(({ node, clip }) =>
      anchorsOf(node as Element).flatMap(([anchor, boxes]) => {
        const target = targetOf(anchor, steps);
        const seen = boxes.map((box) => overlapOf(overlapOf(box, clip), windowBox()));
        return target ? seen.filter((box) => areaOf(box) > 0).map((box) => ({ ...target, box })) : [];
      }),
    );
}
