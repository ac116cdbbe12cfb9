import { tidy } from '../numbers';
import { declarationsOf, type StyleEdits } from '../styles/declarations';

/** How far an element is from where its slide's layout puts it: CSS's `translate`, `rotate` and `scale`. */
export interface Offset {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly degrees: number;
  readonly scaleX: number;
  readonly scaleY: number;
}

export const NO_OFFSET: Offset = { x: 0, y: 0, z: 0, degrees: 0, scaleX: 1, scaleY: 1 };

export const OFFSET_PROPERTIES = ['translate', 'rotate', 'scale'] as const;
export type OffsetProperty = (typeof OFFSET_PROPERTIES)[number];

/** An inline element takes no offset. Each of these makes it a box, and the later ones mend what that upsets. */
export function inlineBoxStyles(paddingPx: readonly [top: number, bottom: number]): StyleEdits[] {
  const box = { display: 'inline-block' };
  const [top, bottom] = paddingPx.map((length) => pixels(-length));
  const flat = { ...box, 'margin-block': top === bottom ? top! : `${top} ${bottom}` };
  return [box, flat, { ...box, 'white-space': 'pre' }, { ...flat, 'white-space': 'pre' }];
}

const pixels = (length: number): string => (tidy(length, 3) === 0 ? '0' : `${tidy(length, 3)}px`);

export function offsetValues({ x, y, z, degrees, scaleX, scaleY }: Offset): Record<OffsetProperty, string> {
  const scales = new Set([scaleX, scaleY].map((scale) => tidy(scale, 4)));
  return {
    translate: (z ? [x, y, z] : [x, y]).map(pixels).join(' '),
    rotate: `${tidy(degrees, 3)}deg`,
    scale: [...scales].join(' '),
  };
}

/**
 * The edits that take off an element's offset. What made an inline element a box goes too: that stands after the
 * offset, where nothing of the author's does, since new declarations go last.
 */
export function resetEdits(style: string): StyleEdits {
  const declarations = declarationsOf(style);
  const isOffset = (property: string): boolean => OFFSET_PROPERTIES.includes(property as OffsetProperty);
  const first = declarations.findIndex(({ property }) => isOffset(property));
  if (first < 0) return {};
  const later = declarations.slice(first);
  const isBoxed = later.some(({ property, value }) => property === 'display' && value === 'inline-block');
  const gone = later.filter(
    ({ property }) =>
      isOffset(property) || (isBoxed && /^(display|margin-block|white-space)$/.test(property)),
  );
  return Object.fromEntries(gone.map(({ property }) => [property, null]));
}

/**
 * The edits to `style` that change an element's offset, with only the properties that differ. `unstyled` is the
 * offset that style sheets alone give it: a property that comes back to that is taken out.
 */
export function offsetEdits(style: string, old: Offset, wanted: Offset, unstyled = NO_OFFSET): StyleEdits {
  const [was, is, plain] = [offsetValues(old), offsetValues(wanted), offsetValues(unstyled)];
  const changed = OFFSET_PROPERTIES.filter((property) => was[property] !== is[property]);
  if (changed.length === 0) return {};
  if (OFFSET_PROPERTIES.every((property) => is[property] === plain[property])) return resetEdits(style);
  // The first offset marks where our declarations start, so it stays while an inline element is a box.
  const written = Object.keys(resetEdits(style));
  const mark = written.includes('display') ? written[0] : undefined;
  const isNeeded = (property: OffsetProperty): boolean =>
    is[property] !== plain[property] || property === mark;
  return Object.fromEntries(changed.map((property) => [property, isNeeded(property) ? is[property] : null]));
}
