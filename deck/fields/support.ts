/** What a deck's own impress.js makes of an attribute, for the editor and for `check`. */
import type { Release } from '../placement/release';
import type { Attributes } from '../source/attributes';
import { type Field, isSupported, ROOT_FIELDS, STEP_FIELDS } from './fields';
import { isNumeric } from './values';

export type AttributeTable = ReadonlyMap<string, Field>;

const WITH_UNIT = /^[+-]*[\d.]+[wh]$/;

const byAttribute = (fields: readonly Field[]): AttributeTable =>
  new Map(fields.map((field) => [field.attribute, field]));

export const ON_STEPS = byAttribute(STEP_FIELDS);
export const ON_ROOT = byAttribute(ROOT_FIELDS);

/** A deck or a stage. */
interface Running {
  readonly release: Release;
}

/** The release that it would take, where this deck's impress.js passes over an attribute. */
export function releaseNeeded({ release }: Running, name: string, known = ON_STEPS): string | undefined {
  const field = known.get(name);
  return !field || isSupported(field, release) ? undefined : field.needs![1];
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
export function valueFault(value: string, field: Field, { release }: Running): string | undefined {
  const { choices, takesUnits } = field;
  if (choices) return choices[0].test(value) ? undefined : `Write ${choices[1]}.`;
  if (!isNumeric(field) || Number.isFinite(Number(value))) return undefined;
  if (takesUnits && WITH_UNIT.test(value))
    return takesUnits === true || release[takesUnits]
      ? undefined
      : `Before impress.js 2.0 it takes no w or h: write pixels.`;
  const [, digits, unit] = /^\s*(-?\d*\.?\d+)\s*(px|deg|ms|s)\s*$/.exec(value) ?? [];
  const isInSeconds = field.kind === 'seconds';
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
