import { InputError, messageOf } from '../../input-error';
import { type Column, COLUMNS, type Heading, readHeading, SEPARATORS } from './columns';
import { parseCsv } from './csv';

/** How many rows may stand above the header. */
const HEADER_SEARCH_ROWS = 50;
const LAYOUT_SAMPLE_LENGTH = 200_000;

export interface Row {
  /** From 1, as in a spreadsheet. */
  readonly number: number;
  readonly cells: readonly string[];
}

/** A sheet's cells, with the columns that mean something found. */
export interface Table {
  readonly separator: string;
  readonly headings: ReadonlyMap<Column, Heading & { readonly index: number }>;
  /** The header's other cells by index. */
  readonly unknown: ReadonlyMap<number, string>;
  /** Those below the header, empty ones included. */
  readonly rows: readonly Row[];
}

export const isEmpty = ({ cells }: Row): boolean => cells.every((cell) => !cell);

/** An error at a cell, named as a spreadsheet would: `row 3, column C (duration): …`. */
export function cellError(row: number, index: number, name: string | undefined, cause: string): InputError {
  let letters = '';
  for (let rest = index + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return new InputError(`row ${row}, column ${letters}${name ? ` (${name})` : ''}: ${cause}`);
}

/** Runs `use` on a cell that is not empty, and puts the cell's place before anything that it throws. */
export function withCell(
  table: Table,
  row: Row | undefined,
  column: Column,
  use: (cell: string, unitMs: number) => void,
): void {
  const heading = table.headings.get(column);
  const cell = heading && row?.cells[heading.index];
  if (!cell) return;
  try {
    use(cell, heading.unitMs);
  } catch (error) {
    throw cellError(row!.number, heading.index, column, messageOf(error));
  }
}

/** A cell's text for a message of one line. */
export function quoted(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, ' ')}"`;
}

/** How much a row looks like a header. Numbers count against it, since a slide may well be called "start". */
function headerScore(cells: readonly string[], columns?: readonly string[]): number {
  const named = new Set(cells.map((cell) => readHeading(cell)?.column).filter(Boolean));
  if (columns && !named.has('id') && cells.join() !== columns.join()) return 0;
  return named.size - cells.filter((cell) => /^[-+]?[\d.,:]+$/.test(cell)).length;
}

const widthOf = (cells: readonly string[]): number => cells.findLastIndex(Boolean) + 1;

/** Tries each separator, and prefers the best header, then the fewest rows that do not fit under it. */
function findLayout(
  text: string,
  separators: string[],
  columns?: readonly string[],
): { separator: string; header: number } {
  const layouts = separators.map((separator) => {
    const { rows } = parseCsv(text, separator, HEADER_SEARCH_ROWS);
    const scores = rows.map((cells) => headerScore(cells, columns));
    const score = Math.max(0, ...scores);
    const header = score ? scores.indexOf(score) : -1;
    const wanted = rows[header]?.length ?? (columns ?? COLUMNS).length;
    const misfits = rows
      .slice(header + 1)
      .filter((cells) => widthOf(cells) && cells.length !== wanted).length;
    return { separator, header, score, misfits };
  });
  return layouts.sort((first, second) => second.score - first.score || first.misfits - second.misfits)[0]!;
}

/** Finds the separator and the header. A sheet without a header has `columns`, or else all columns in order. */
export function readTable(sheet: string, columns?: readonly string[]): Table {
  const [hint = '', declared] = /^\ufeff*(?:"?sep=([,;\t|])"?[,;\t]*(?:\r\n?|\n))?/i.exec(sheet)!;
  const text = sheet.slice(hint.length);
  // The comma loses a tie, since it may be a decimal mark.
  const separators = declared ? [declared] : [SEPARATORS.tab, SEPARATORS.semicolon, SEPARATORS.comma, '|'];
  const { separator, header } = findLayout(text.slice(0, LAYOUT_SAMPLE_LENGTH), separators, columns);
  const csv = parseCsv(text, separator);
  const all = csv.rows.map((cells, index) => ({ number: index + 1, cells }));
  const first = all.find((row) => !isEmpty(row));
  if (!first) throw new InputError('the sheet is empty');
  if (csv.broken) {
    const { row, column } = csv.broken;
    throw cellError(row + 1, column, csv.rows[header]?.[column], 'a quotation mark is not closed');
  }
  const names = csv.rows[header] ?? columns ?? COLUMNS;
  if (header < 0 && first.cells.length !== names.length && widthOf(first.cells) !== names.length) {
    throw new InputError(
      `row ${first.number}: there is no header, and the row does not have the columns ${names.join(',')}: ` +
        'add a row of column names such as id,duration',
    );
  }

  const headings = new Map<Column, Heading & { index: number }>();
  const unknown = new Map<number, string>();
  names.forEach((name, index) => {
    const heading = readHeading(name);
    if (!heading) unknown.set(index, name);
    else if (!headings.has(heading.column)) headings.set(heading.column, { ...heading, index });
    else if (heading.column !== 'title') {
      throw cellError(header + 1, index, name, `there is a column for ${heading.column} already`);
    }
  });
  const rows = all.slice(header + 1);
  const overflowing = rows.find(({ cells }) => widthOf(cells) > names.length);
  if (overflowing) {
    const index = widthOf(overflowing.cells) - 1;
    const cause = `${quoted(overflowing.cells[index]!)} is under no header; a value with "${separator}" in it needs quotes`;
    throw cellError(overflowing.number, index, undefined, cause);
  }
  return { separator, headings, unknown, rows };
}
