/** Reads and shows the values of fields. */
import { InputError } from '../input-error';
import { readDigits, type Settle, splitUnit } from '../number-text';
import { tidy } from '../numbers';
import { parseDurationMs, type TimeReading } from '../time-text';
import type { Field, FieldKind } from './fields';

/** What a number that is typed with each unit is multiplied by. */
const UNITS: Partial<Record<FieldKind, Record<string, number>>> = {
  length: { '': 1, px: 1 },
  angle: { '': 1, deg: 1, '°': 1 },
  factor: { '': 1, x: 1, '%': 0.01 },
};
const ON = /^(true|yes|on|1)$/i;
const OFF = /^(false|no|off|0)$/i;

export function isNumeric({ kind }: Field): boolean {
  return kind in UNITS || kind === 'ms' || kind === 'seconds';
}

/** What a bare number counts in where a person types it: seconds for a duration, else the attribute's own unit. */
export function typedUnitMs(field: Field): number {
  return field.kind === 'seconds' || field.name === 'duration' ? 1000 : 1;
}

/** A length, angle or factor, or `undefined` if the text is none. */
export function readNumber({ kind }: Field, text: string, settle?: Settle): number | undefined {
  const [digits, unit] = splitUnit(text);
  const factor = Object.hasOwn(UNITS[kind] ?? {}, unit) ? UNITS[kind]![unit] : undefined;
  const value = factor && readDigits(digits, unit, settle);
  return value === undefined ? undefined : factor === 1 ? value : tidy(value * factor!, 12);
}

/** A numeric field's value in its attribute's unit. Throws an error that says what is wrong with the text. */
export function parseNumber(field: Field, text: string, reading: TimeReading = {}): number {
  if (field.kind === 'ms' || field.kind === 'seconds') {
    const ms = parseDurationMs(text, { name: field.name, unitMs: typedUnitMs(field), ...reading });
    return field.kind === 'ms' ? ms : ms / 1000;
  }
  const value = readNumber(field, text, reading.settle);
  if (value === undefined) throw new InputError(`${field.name} must be a number, not "${text}"`);
  return value;
}

/** What to write into a field's attribute for a typed text. `null`, which an empty text gives, takes it away. */
export function parseAttribute(field: Field, text: string, reading: TimeReading = {}): string | null {
  const { name, kind, range } = field;
  const typed = text.trim();
  if (!typed || (kind === 'switch' && OFF.test(typed))) return null;
  if (kind === 'switch') {
    if (ON.test(typed)) return '';
    throw new InputError(`${name} must be yes or no, not "${text}"`);
  }
  if (!isNumeric(field)) return typed;
  const value = parseNumber(field, typed, reading);
  if (range && !(value >= range[0] && value <= range[1]))
    throw new InputError(`${name} must be from ${range[0]} to ${range[1]}, not "${text}"`);
  return String(value);
}

/** A number in its attribute's unit, as it would be typed. */
export function typedText(field: Field, value: number): string {
  return String(tidy(field.kind === 'ms' ? value / typedUnitMs(field) : value));
}
