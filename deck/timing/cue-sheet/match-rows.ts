import { InputError } from '../../input-error';
import { cellError, isEmpty, quoted, type Row, type Table } from './table';

/** The row of each step that has one, by the step's index. */
export type Matches = Map<number, Row>;

/** An id without what keeps it text in a spreadsheet, in one Unicode form. */
function plainId(cell: string): string {
  return cell
    .replace(/^="(.*)"$/, '$1')
    .replace(/^'+/, '')
    .trim()
    .normalize();
}

function indexesById(ids: readonly string[]): Map<string, number[]> {
  const indexes = new Map<string, number[]>();
  ids.map(plainId).forEach((id, index) => indexes.set(id, [...(indexes.get(id) ?? []), index]));
  return indexes;
}

/** The `id` column, or one under another name, such as "Slide", that holds ids. */
export function idColumn(table: Table, ids: readonly string[]): number | undefined {
  const known = indexesById(ids);
  const holdsIds = (index: number): boolean =>
    table.rows.some(({ cells }) => /\D/.test(cells[index] ?? '') && known.has(plainId(cells[index]!)));
  const mayNameSteps = ([index, name]: [number, string]): boolean =>
    /^(slide|step|name|)$/i.test(name) && holdsIds(index);
  return table.headings.get('id')?.index ?? [...table.unknown].find(mayNameSteps)?.[0];
}

/** How many rows name no step. The code page that leaves the fewest is the sheet's. */
export function countUnknownIds(table: Table, ids: readonly string[]): number {
  const column = idColumn(table, ids);
  if (column === undefined) return 0;
  const known = indexesById(ids);
  return table.rows.filter(({ cells }) => cells[column] && !known.has(plainId(cells[column]))).length;
}

function matchById(table: Table, column: number, ids: readonly string[]): Matches {
  const known = indexesById(ids);
  const valueIndexes = [...table.headings.values()]
    .filter((each) => each.column !== 'title')
    .map((each) => each.index);
  const matches: Matches = new Map();
  for (const row of table.rows) {
    const id = plainId(row.cells[column] ?? '');
    const fail = (cause: string): InputError => cellError(row.number, column, 'id', cause);
    if (!id && valueIndexes.some((index) => row.cells[index])) throw fail('the row has values but no id');
    if (!id) continue;
    const indexes = known.get(id);
    if (!indexes) {
      const near = ids.find(
        (other) => other.toLowerCase() === id.toLowerCase() || Number(other) === Number(id),
      );
      throw fail(`the deck has no step ${quoted(id)}${near ? `; it has ${quoted(near)}` : ''}`);
    }
    // A deck may use an id twice, and then so does its sheet.
    const index = indexes.find((each) => !matches.has(each));
    if (index === undefined)
      throw fail(`${quoted(id)} is in row ${matches.get(indexes[0]!)!.number} already`);
    matches.set(index, row);
  }
  return matches;
}

function matchByOrder(table: Table, stepCount: number): Matches {
  const filled = table.rows.filter((row) => !isEmpty(row));
  const spanned = table.rows.slice(0, table.rows.indexOf(filled.at(-1)!) + 1);
  const [{ index, column } = { index: 0, column: undefined }] = table.headings.values();
  if (filled.length > stepCount) {
    throw cellError(filled[stepCount]!.number, index, column, `the deck has only ${stepCount} steps`);
  }
  // An empty row is a gap or a step that keeps its values. Only the count can tell.
  const rows = [filled, spanned, table.rows].find(({ length }) => length === stepCount);
  const gap = spanned.find(isEmpty);
  if (!rows && gap) {
    const cause = 'an empty row may or may not stand for a step: take it out, or add an id column';
    throw cellError(gap.number, index, column, cause);
  }
  return new Map((rows ?? filled).entries());
}

/** Pairs rows with steps by id, or by order where the sheet has no ids. */
export function matchRows(table: Table, ids: readonly string[]): Matches {
  const column = idColumn(table, ids);
  return column === undefined ? matchByOrder(table, ids.length) : matchById(table, column, ids);
}
