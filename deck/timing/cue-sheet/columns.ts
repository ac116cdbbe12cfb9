import { fieldNamed } from '../../fields/fields';
import { InputError } from '../../input-error';
import { NUMBER_FIELDS } from '../../placement/pose';

export const COLUMNS = ['id', 'title', ...NUMBER_FIELDS, 'start', 'duration'] as const;
/** One of the usual columns, a slide's end, or the attribute of another field. */
export type Column = (typeof COLUMNS)[number] | 'end' | `data-${string}`;

export const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t' } as const;
export type Separator = (typeof SEPARATORS)[keyof typeof SEPARATORS];

export interface Heading {
  readonly column: Column;
  /** What a bare number in a column of times counts in. */
  readonly unitMs: number;
}

const UNIT = /^(.+?)(?:in)?(ms|milliseconds|s|secs?|seconds|mins?|minutes|m?mss|hh?mmss|px|deg|degrees)$/;
const OWN_COLUMNS = new Map<string, Column>([
  ['id', 'id'],
  ['stepid', 'id'],
  ['slideid', 'id'],
  ['title', 'title'],
  ['start', 'start'],
  ['starttime', 'start'],
  ['end', 'end'],
  ['endtime', 'end'],
]);

/** A column by its name without a unit. Fields beyond the usual columns go only by their attributes' names. */
function headingNamed(name: string): Heading | undefined {
  const own = OWN_COLUMNS.get(name.replace(/^data/, ''));
  if (own) return { column: own, unitMs: 1000 };
  const { field, isAttribute } = fieldNamed(name) ?? {};
  if (!field) return undefined;
  const unitMs = isAttribute && field.kind === 'ms' ? 1 : 1000;
  const usual = COLUMNS.find((column) => column === field.name);
  if (usual) return { column: usual, unitMs };
  return isAttribute && !field.places ? { column: field.attribute as Column, unitMs } : undefined;
}

/** Understands a header cell in any letter case and spacing, with or without a unit: `Rotate X`, `duration (ms)`. */
export function readHeading(text: string): Heading | undefined {
  const name = text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const [, bareName = '', unit = ''] = UNIT.exec(name) ?? [];
  const heading = headingNamed(name);
  const column = heading ? undefined : headingNamed(bareName)?.column;
  if (!column || column.startsWith('data-')) return heading;
  return { column, unitMs: /^(ms$|milli)/.test(unit) ? 1 : unit.startsWith('min') ? 60_000 : 1000 };
}

/** The name that we write for a column. `readHeading` reads it back. */
function headingText({ column, unitMs }: Heading): string {
  if (unitMs === 1000 || !['start', 'end', 'duration'].includes(column)) return column;
  return column === 'duration' && unitMs === 1
    ? 'data-duration'
    : `${column} (${unitMs === 1 ? 'ms' : 'min'})`;
}

/** Reads a list such as `id,duration`, and throws an error that names an unknown or repeated column. */
export function parseColumns(list: string): string[] {
  const headings = list.split(',').map((name) => {
    const heading = readHeading(name);
    if (!heading) throw new InputError(`unknown column "${name.trim()}": use ${COLUMNS.join(', ')}`);
    return heading;
  });
  const columns = headings.map(({ column }) => column);
  const repeated = columns.find((column, index) => columns.indexOf(column) < index);
  if (repeated) throw new InputError(`the column "${repeated}" is named twice`);
  return headings.map(headingText);
}
