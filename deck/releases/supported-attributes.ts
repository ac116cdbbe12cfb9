import type { Attributes } from '../source/attributes';
import type { Release } from '../placement/release';

/** What impress.js reads from an attribute, and from which release on. */
interface Known {
  readonly value?: RegExp | 'number' | 'length';
  readonly needs?: readonly [feature: keyof Release, release: string];
}
export type AttributeTable = ReadonlyMap<string, Known>;

const PLUGINS = ['plugins', '1.0'] as const;
const FRAMES = ['relativeFrames', '2.0'] as const;
const WITH_UNIT = /^[+-]*[\d.]+[wh]$/;

const table = (...rows: [names: string, known: Known][]): AttributeTable =>
  new Map(rows.flatMap(([names, known]) => names.split(' ').map((name) => [`data-${name}`, known])));

export const ON_STEPS = table(
  ['x y z', { value: 'length' }],
  ['rotate rotate-x rotate-y rotate-z scale duration', { value: 'number' }],
  ['scale-x scale-y scale-z', { value: 'number', needs: ['scalesByAxis', '0.1 alone'] }],
  ['rel-x rel-y rel-z', { value: 'length', needs: PLUGINS }],
  ['transition-duration autoplay', { value: 'number', needs: PLUGINS }],
  ['rotate-order', { value: /^(?!.*(.).*\1)[xyz]*$/, needs: PLUGINS }],
  ['goto goto-next goto-prev goto-key-list goto-next-list', { needs: PLUGINS }],
  ['rel-to', { needs: ['relTo', '1.1'] }],
  ['rel-rotate-x rel-rotate-y rel-rotate-z', { value: 'number', needs: FRAMES }],
  ['rel-position', { value: /^(relative|absolute|)$/, needs: FRAMES }],
  ['rel-reset', { needs: FRAMES }],
);
export const ON_ROOT = table(
  [
    'width height min-scale max-scale perspective transition-duration',
    { value: 'number', needs: ['configurable', '0.4'] },
  ],
  ['autoplay', { value: 'number', needs: PLUGINS }],
  ['duration', { value: 'number' }],
);

/** A deck or a stage. */
interface Running {
  readonly release: Release;
}

/** The release that it would take, where this deck's impress.js passes over an attribute. */
export function releaseNeeded({ release }: Running, name: string, known = ON_STEPS): string | undefined {
  const needs = known.get(name)?.needs;
  return needs && !release[needs[0]] ? needs[1] : undefined;
}

/** Whether this deck's impress.js can read an attribute of a step, such as `data-goto`. */
export function supports(deck: Running, name: string): boolean {
  return releaseNeeded(deck, name) === undefined;
}

/** Why an attribute does nothing in this deck's impress.js, to follow its name in a message. */
export function whyUnsupported(deck: Running, name: string, known: AttributeTable): string | undefined {
  const needed = releaseNeeded(deck, name, known);
  return (
    needed &&
    `is unknown to this deck's impress.js (like ${deck.release.name}). It works in ${needed}: remove it, or change release.`
  );
}

/** What to write instead of a value that impress.js cannot read. */
export function valueFault(
  name: string,
  value: string,
  { value: kind }: Known,
  { release }: Running,
): string | undefined {
  if (kind instanceof RegExp) {
    if (kind.test(value)) return undefined;
    return `Write ${name === 'data-rel-position' ? '"relative" or "absolute"' : 'each of x, y and z once'}.`;
  }
  if (!kind || Number.isFinite(Number(value))) return undefined;
  if (kind === 'length' && WITH_UNIT.test(value)) {
    const takesUnits = name.startsWith('data-rel') || release.unitsInCoordinates;
    return takesUnits ? undefined : `Before impress.js 2.0 it takes no w or h: write pixels.`;
  }
  const [, digits, unit] = /^\s*(-?\d*\.?\d+)\s*(px|deg|ms|s)\s*$/.exec(value) ?? [];
  const isInSeconds = name === 'data-autoplay';
  const factor = unit === 's' && !isInSeconds ? 1000 : unit === 'ms' && isInSeconds ? 0.001 : 1;
  return `Write a plain number${digits ? `: "${Number((Number(digits) * factor).toPrecision(12))}"` : ''}.`;
}

/** The attribute that takes away another's effect. */
export function overriderOf(name: string, attributes: Attributes, { release }: Running): string | undefined {
  const [, kind, axis = 'z'] = /^data-(rel|rotate)(?:-([xyz]))?$/.exec(name) ?? [];
  if (!kind || Number(attributes[name]) === 0) return undefined;
  if (kind === 'rel') return `data-${axis}` in attributes ? `data-${axis}` : undefined;
  const turn = attributes['data-rotate-z'];
  if (name === 'data-rotate' && turn && Number(turn) !== Number(attributes[name])) return 'data-rotate-z';
  const order = (release.plugins && attributes['data-rotate-order']) || '';
  return /[xyz]/.test(order) && !order.includes(axis) ? 'data-rotate-order' : undefined;
}
