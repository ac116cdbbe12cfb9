/** Judges whether adding slides spoiled a deck. It samples points, and shares no geometry with the editor. */
import type { Page } from '@playwright/test';
import { mat4, vec3 } from 'gl-matrix';

/** A step as a browser draws it. */
export interface Drawn {
  readonly name: string;
  /** From its own pixels, counted from its centre, to the deck's. */
  readonly matrix: readonly number[];
  readonly width: number;
  readonly height: number;
  readonly isView: boolean;
}

/** The deck's canvas, which is also the window. */
export interface Canvas {
  readonly width: number;
  readonly height: number;
}

type Point = [number, number, number];

const SHARES = Array.from({ length: 13 }, (_, at) => (at / 12 - 0.5) * 0.98);
const PERSPECTIVE = 1000;

const scaleOf = ({ matrix }: Drawn) => Math.hypot(...matrix.slice(0, 3));

/** A lattice of points on `step`, row by row, in the pixels of `from`. */
function lattice(step: Drawn, from: Drawn): Point[] {
  const relative = mat4.multiply([], mat4.invert([], from.matrix as number[])!, step.matrix as number[]);
  const scale = scaleOf(from);
  return SHARES.flatMap((down) =>
    SHARES.map((across) => {
      const [x, y, z] = vec3.transformMat4(
        [],
        [across * step.width, down * step.height, 0],
        relative,
      ) as Point;
      return [x, y, z / scale] as Point;
    }),
  );
}

function touches(step: Drawn, other: Drawn): boolean {
  const over = lattice(step, other).filter(
    ([x, y]) => Math.abs(x) < other.width / 2 && Math.abs(y) < other.height / 2,
  );
  const nearPx = Math.min(other.height, (step.height * scaleOf(step)) / scaleOf(other)) / 20;
  return over.some(([, , z]) => z < nearPx) && over.some(([, , z]) => z > -nearPx);
}

export const lieOnEachOther = (one: Drawn, other: Drawn) => touches(one, other) || touches(other, one);

/** Where the points of a slide are in the window while a view is presented; those outside it are left out. */
function onScreen(slide: Drawn, view: Drawn, canvas: Canvas): [number, number][] {
  const points = lattice(slide, view).flatMap(([x, y, z]): [number, number][] => {
    const nearness = PERSPECTIVE / (PERSPECTIVE - z);
    return z < PERSPECTIVE ? [[x * nearness, y * nearness]] : [];
  });
  return points.filter(([x, y]) => Math.abs(x) < canvas.width * 0.49 && Math.abs(y) < canvas.height * 0.49);
}

function viewFaults(view: Drawn, before: Drawn[], after: Map<string, Drawn>, canvas: Canvas): string[] {
  const now = after.get(view.name)!;
  const wider = { width: canvas.width * 1.03, height: canvas.height * 1.03 };
  const was = new Map(
    before.filter(({ isView }) => !isView).map((slide) => [slide.name, onScreen(slide, view, canvas)]),
  );
  const slides = [...after.values()].filter(({ isView }) => !isView);
  if (view.name.startsWith('overview')) {
    return slides.flatMap((slide) => {
      const [had, has] = [was.get(slide.name)?.length ?? 0, onScreen(slide, now, wider).length];
      return has < had ? [`${view.name} no longer shows ${slide.name}`] : [];
    });
  }
  return slides.flatMap((slide) => {
    const [had, has] = [was.get(slide.name) ?? [], onScreen(slide, now, canvas)];
    const isAt =
      (points: [number, number][]) =>
      ([x, y]: [number, number]) =>
        points.some((point) => Math.hypot(point[0] - x, point[1] - y) < 2);
    const isSame = had.length > 0 ? had.every(isAt(onScreen(slide, now, wider))) : has.length === 0;
    return isSame ? [] : [`${view.name} shows ${slide.name} otherwise`];
  });
}

/**
 * A line for each new overlap, and for each view that does not show what it showed. A view whose name starts with
 * `overview` may show more, and smaller; any other must show the very same picture.
 */
export function spoilage(before: Drawn[], after: Drawn[], canvas: Canvas): string[] {
  const [old, now] = [before, after].map((steps) => new Map(steps.map((step) => [step.name, step])));
  const slides = after.filter(({ isView }) => !isView);
  const isStill = ({ name, matrix }: Drawn) =>
    old!.get(name)?.matrix.every((cell, at) => Math.abs(cell - matrix[at]!) < 1e-3);
  const overlaps = slides.flatMap((slide, at) =>
    slides.slice(0, at).flatMap((other) => {
      if ((isStill(slide) && isStill(other)) || !lieOnEachOther(slide, other)) return [];
      const [was, otherWas] = [old!.get(slide.name), old!.get(other.name)];
      return was && otherWas && lieOnEachOther(was, otherWas) ? [] : [`${slide.name} lies on ${other.name}`];
    }),
  );
  const views = before
    .filter(({ isView }) => isView)
    .flatMap((view) => viewFaults(view, before, now!, canvas));
  return [...overlaps, ...views];
}

/** The steps of a page, in order. Each keeps its name when its id changes. A view has no words but notes, and no picture. */
export function drawnSteps(page: Page): Promise<Drawn[]> {
  return page.$$eval('.step', (steps) =>
    (steps as (HTMLElement & { drawnAs?: string })[]).map((step) => {
      const shown = step.cloneNode(true) as HTMLElement;
      for (const notes of shown.querySelectorAll('.notes')) notes.remove();
      const own = new DOMMatrix(step.style.transform.replace(/translate\(.*?\)/, ''));
      return {
        name: (step.drawnAs ??= `${step.id}:${Math.random().toFixed(6).slice(2)}`),
        matrix: [
          ...new DOMMatrix().translate(step.offsetLeft, step.offsetTop).multiply(own).toFloat64Array(),
        ],
        width: step.offsetWidth,
        height: step.offsetHeight,
        isView: !shown.textContent.trim() && !shown.querySelector('img, svg, video, canvas, iframe'),
      };
    }),
  );
}
