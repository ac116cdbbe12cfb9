import { InputError } from '../../input-error';
import { NUMBER_FIELDS } from '../../placement/pose';

export const COLUMNS = ['id', 'title', ...NUMBER_FIELDS, 'start', 'duration'] as const;
export type Column = (typeof COLUMNS)[number];

export const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t' } as const;
export type Separator = (typeof SEPARATORS)[keyof typeof SEPARATORS];

export interface Heading {
  readonly column: Column;
  /** What a bare number in a column of times counts in. */
  readonly unitMs: number;
}

const UNIT = /^(.+?)(?:in)?(ms|milliseconds|s|secs?|seconds|mins?|minutes|m?mss|hh?mmss|px|deg|degrees)$/;
const BY_NAME = new Map<string, Column>([
  ...COLUMNS.map((column) => [column.toLowerCase(), column] as const),
  ['rotate', 'rotateZ'],
  ['stepid', 'id'],
  ['slideid', 'id'],
  ['starttime', 'start'],
]);

/** Understands a header cell in any letter case and spacing, with or without a unit: `Rotate X`, `duration (ms)`. */
export function readHeading(text: string): Heading | undefined {
  const name = text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/^data/, '');
  const [, bareName = '', unit = ''] = BY_NAME.has(name) ? ['', name] : (UNIT.exec(name) ?? []);
  const column = BY_NAME.get(bareName);
  return column && { column, unitMs: /^(ms$|milli)/.test(unit) ? 1 : unit.startsWith('min') ? 60_000 : 1000 };
}

/** Reads a list such as `id,duration`, and throws an error that names an unknown or repeated column. */
export function parseColumns(list: string): Column[] {
  const columns = list.split(',').map((name) => {
    const column = readHeading(name)?.column;
    if (!column) throw new InputError(`unknown column "${name.trim()}": use ${COLUMNS.join(', ')}`);
    return column;
  });
  const repeated = columns.find((column, index) => columns.indexOf(column) < index);
  if (repeated) throw new InputError(`the column "${repeated}" is named twice`);
  return columns;
}
