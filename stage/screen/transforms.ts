/** The matrices by which the browser places an element, worked out from its computed style. */

const AXES: Record<string, string> = { x: '1,0,0', y: '0,1,0', z: '0,0,1' };
const MAX_PARSED = 5000;

/** Most slides have the same transform in every frame. */
const parsed = new Map<string, DOMMatrixReadOnly>();

function around(origin: string, matrix: DOMMatrix): DOMMatrix {
  const [x = 0, y = 0, z = 0] = origin.split(' ').map(parseFloat);
  return new DOMMatrix().translateSelf(x, y, z).multiplySelf(matrix).translateSelf(-x, -y, -z);
}

function translation(value: string, sizes: number[]): string {
  const [x, y = '0', z = '0'] = value
    .split(' ')
    .map((part, axis) => (part.endsWith('%') ? `${(parseFloat(part) * sizes[axis]!) / 100}px` : part));
  return `translate3d(${x},${y},${z})`;
}

function rotation(value: string): string {
  const parts = value.split(' ');
  const angle = parts.pop();
  return `rotate3d(${parts.length === 3 ? parts.join() : AXES[parts[0] ?? 'z']},${angle})`;
}

function scaling(value: string): string {
  const [x, y = x, z = '1'] = value.split(' ');
  return `scale3d(${x},${y},${z})`;
}

/** `transform` with `translate`, `rotate` and `scale`, or nothing without any. Throws for a `calc()` in those. */
export function ownTransform(style: CSSStyleDeclaration): DOMMatrixReadOnly | undefined {
  const { translate, rotate, scale, transform } = style;
  const functions = [
    translate !== 'none' && translation(translate, [parseFloat(style.width), parseFloat(style.height)]),
    rotate !== 'none' && rotation(rotate),
    scale !== 'none' && scaling(scale),
    transform !== 'none' && transform,
  ].filter(Boolean);
  if (functions.length === 0) return undefined;
  const key = `${style.transformOrigin};${functions.join(' ')}`;
  if (parsed.size > MAX_PARSED) parsed.clear();
  if (!parsed.has(key)) parsed.set(key, around(style.transformOrigin, new DOMMatrix(functions.join(' '))));
  return parsed.get(key);
}

/** The perspective that an element gives its children, in its own pixels. */
export function perspectiveOf(style: CSSStyleDeclaration): DOMMatrix | undefined {
  if (style.perspective === 'none') return undefined;
  return around(style.perspectiveOrigin, new DOMMatrix(`perspective(${style.perspective})`));
}

/** Whether an element's children keep their depth. Whatever makes the browser draw them as a group flattens them. */
export function keepsDepth(style: CSSStyleDeclaration): boolean {
  return (
    style.transformStyle === 'preserve-3d' &&
    style.opacity === '1' &&
    style.overflow === 'visible' &&
    style.filter === 'none'
  );
}

/** Where an element's corner is within its offset parent's, before any transform. */
export function offsetOf(element: HTMLElement, parent: HTMLElement): [x: number, y: number] {
  return [element.offsetLeft + parent.clientLeft, element.offsetTop + parent.clientTop];
}

/** Where an element lies in its offset parent. */
export interface Place {
  parent: HTMLElement;
  matrix: DOMMatrixReadOnly;
}

/** Nothing for an element that the body or the window places. */
export function placeOf(element: HTMLElement): Place | undefined {
  const parent = element.offsetParent;
  if (!(parent instanceof HTMLElement) || parent === document.body) return undefined;
  const own = ownTransform(getComputedStyle(element));
  return { parent, matrix: new DOMMatrix().translateSelf(...offsetOf(element, parent)).multiplySelf(own) };
}

/** From each element's own pixels to the window's, for one moment. Parents are worked out once. */
export class ScreenMatrices {
  readonly #forChildren = new Map<Element, DOMMatrix>();

  of(element: HTMLElement, place = placeOf(element)): DOMMatrix {
    if (place) return this.#inside(place.parent).multiply(place.matrix);
    const own = ownTransform(getComputedStyle(element));
    // The body's offsets have rules of their own, so ask where the corner of the box would be.
    const { left, top } = element.getBoundingClientRect();
    const corners = cornersOf(
      [0, 0, 0, element.offsetWidth, element.offsetHeight, 0],
      own ?? new DOMMatrix(),
    );
    const least = (axis: 'x' | 'y'): number => Math.min(...corners.map((point) => point[axis] / point.w));
    return new DOMMatrix().translateSelf(left - least('x'), top - least('y')).multiplySelf(own);
  }

  #inside(parent: HTMLElement): DOMMatrix {
    let matrix = this.#forChildren.get(parent);
    if (matrix) return matrix;
    const style = getComputedStyle(parent);
    matrix = this.of(parent);
    if (!keepsDepth(style)) Object.assign(matrix, { m13: 0, m23: 0, m43: 0, m31: 0, m32: 0, m34: 0, m33: 1 });
    this.#forChildren.set(parent, matrix.multiplySelf(perspectiveOf(style)));
    return matrix;
  }
}

/** The least x, y and z, and the greatest. */
export type Box = [number, number, number, number, number, number];

export interface Point {
  x: number;
  y: number;
  z: number;
  w: number;
}

/** A box's corners under a matrix. `DOMPoint`s would do, at ten times the cost. */
export function cornersOf([left, top, back, right, bottom, front]: Box, matrix: DOMMatrixReadOnly): Point[] {
  const cells = matrix.toFloat64Array();
  const corner = (x: number, y: number, z: number): Point => {
    const row = (at: number): number =>
      cells[at]! * x + cells[at + 4]! * y + cells[at + 8]! * z + cells[at + 12]!;
    return { x: row(0), y: row(1), z: row(2), w: row(3) };
  };
  return (back === front ? [back] : [back, front]).flatMap((z) => [
    corner(left, top, z),
    corner(right, top, z),
    corner(left, bottom, z),
    corner(right, bottom, z),
  ]);
}

/** The box around a box under a matrix, or nothing if a part of it passes behind the eye. */
export function mapBox(box: Box, matrix: DOMMatrixReadOnly): Box | undefined {
  const points = cornersOf(box, matrix);
  if (!points.every(({ w }) => w > 0)) return undefined;
  const values = (['x', 'y', 'z'] as const).map((axis) => points.map((point) => point[axis] / point.w));
  return [...values.map((each) => Math.min(...each)), ...values.map((each) => Math.max(...each))] as Box;
}
