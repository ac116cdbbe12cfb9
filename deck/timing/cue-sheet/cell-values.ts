import { InputError } from '../../input-error';
import { AXES } from '../../placement/pose';
import { parseDurationMs, readTimeMs } from '../time-text';
import type { Column } from './columns';
import { quoted, type Table } from './table';

type Mark = '.' | ',';

/** One mark before exactly three digits: `1,250` is a thousand and more in London and little over one in Paris. */
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([., ])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d+)?$/;
const PLAIN = /^[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?$/i;
const WITH_HOURS = /^\d+:\d\d:(\d\d(?:[.,]\d+)?)$/;

/** Parts a cell into its number, in plain signs and digits, and its unit. */
function split(cell: string): [digits: string, unit: string] {
  const text = cell
    .normalize('NFKC')
    .replace(/^'/, '')
    .replace(/^[−–]/, '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/['’]/g, ' ');
  const unit = /[a-z%°]{0,12}$/i.exec(text)![0];
  return [text.slice(0, text.length - unit.length).trim(), unit.toLowerCase()];
}

/** The decimal mark that a number can only have been written with. */
function evidentMark(digits: string): Mark | undefined {
  if (TWO_WAYS.test(digits)) return undefined;
  const grouping = GROUPED.exec(digits)?.[1];
  if (grouping && grouping !== ' ') return grouping === ',' ? '.' : ',';
  return /[.,]/.exec(digits)?.[0] as Mark | undefined;
}

/** Reads cells as numbers and times, with the whole sheet as evidence of how it writes them. */
export class CellValues {
  readonly #marks = new Set<Mark | undefined>();
  readonly #separator: string;
  /** Whether some `h:mm:ss` has seconds, which one that a spreadsheet made out of `m:ss` would not. */
  #hoursAreReal = false;

  constructor({ headings, rows, separator }: Table) {
    this.#separator = separator;
    for (const { column, index } of headings.values()) {
      if (column === 'id' || column === 'title') continue;
      for (const { cells } of rows) {
        const [digits] = split(cells[index] ?? '');
        this.#marks.add(evidentMark(digits));
        this.#hoursAreReal ||= /[1-9]/.test(WITH_HOURS.exec(digits)?.[1] ?? '');
      }
    }
  }

  /** A field of a pose. `current` settles a number that can be read two ways, if it is one of them. */
  number(cell: string, column: Column, current: number): number {
    const [digits, unit] = split(cell);
    const units = column === 'scale' ? ['%', 'x'] : column.startsWith('rotate') ? ['°', 'deg'] : ['px'];
    const value = this.#read(digits, column, current);
    if (value === undefined || (unit && !units.includes(unit))) {
      throw new InputError(`${quoted(cell)} is not a number`);
    }
    return unit === '%' ? value / 100 : value;
  }

  timeMs(cell: string, column: Column, unitMs: number, currentMs: number): number {
    const [digits, unit] = split(cell);
    const text = `${this.#read(digits, column, currentMs / unitMs) ?? digits}${unit}`;
    const ms = readTimeMs(text, unitMs);
    if (ms === undefined) throw new InputError(`${quoted(cell)} is not a time: write seconds (2.5) or m:ss`);
    if (WITH_HOURS.test(digits) && !this.#hoursAreReal && ms && ms !== currentMs) {
      throw new InputError(
        `${quoted(cell)} may be m:ss that a spreadsheet took for hours: write it in seconds, ${ms / 60_000} or ${ms / 1000}`,
      );
    }
    return parseDurationMs(text, unitMs);
  }

  #read(digits: string, column: Column, current: number): number | undefined {
    const asDecimal = (text: string): number => Number(text.replace(',', '.'));
    const mark = TWO_WAYS.exec(digits)?.[1] as Mark | undefined;
    if (!mark) {
      const grouping = GROUPED.exec(digits)?.[1];
      if (grouping) return asDecimal(digits.replaceAll(grouping, ''));
      return PLAIN.test(digits) ? asDecimal(digits) : undefined;
    }
    const small = asDecimal(digits);
    const large = Number(digits.replace(mark, ''));
    const unchanged = [small, large].find((value) => Math.abs(value - current) < 0.0005);
    if (unchanged !== undefined) return unchanged;
    const isLength = (AXES as readonly string[]).includes(column);
    const isDecimal = this.#marks.has(mark);
    const isGrouping = this.#marks.has(mark === '.' ? ',' : '.');
    if (isDecimal && !isGrouping) return small;
    if (isGrouping && !isDecimal && (isLength || column === 'start' || current >= 1000)) return large;
    // With nothing else to go by: spreadsheets separate with semicolons where the comma is the decimal mark.
    const semicolons = this.#separator === ';';
    if (!isDecimal && !isGrouping && (mark === ',' ? semicolons : !(semicolons && isLength))) return small;
    throw new InputError(`${quoted(digits)} can mean ${small} or ${large}: write ${digits}0 or ${large}`);
  }
}
