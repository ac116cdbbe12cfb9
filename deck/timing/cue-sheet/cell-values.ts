import type { Field } from '../../fields/fields';
import { parseAttribute, readNumber } from '../../fields/values';
import { InputError } from '../../input-error';
import { type DecimalMark, evidentMark, type Settle, splitUnit, twoWaysError } from '../../number-text';
import { AXES } from '../../placement/pose';
import { parseDurationMs, readTimeMs } from '../../time-text';
import type { Column } from './columns';
import { quoted, type Table } from './table';

const WITH_HOURS = /^\d+:\d\d:(\d\d(?:[.,]\d+)?)$/;

/** Reads cells as numbers and times, with the whole sheet as evidence of how it writes them. */
export class CellValues {
  readonly #marks = new Set<DecimalMark | undefined>();
  readonly #separator: string;
  /** Whether some `h:mm:ss` has seconds, which one that a spreadsheet made out of `m:ss` would not. */
  #hoursAreReal = false;

  constructor({ headings, rows, separator }: Table) {
    this.#separator = separator;
    for (const { column, index } of headings.values()) {
      if (column === 'id' || column === 'title' || column.startsWith('data-')) continue;
      for (const { cells } of rows) {
        const [digits] = splitUnit(cells[index] ?? '');
        this.#marks.add(evidentMark(digits));
        this.#hoursAreReal ||= /[1-9]/.test(WITH_HOURS.exec(digits)?.[1] ?? '');
      }
    }
  }

  /** A field of a pose. `current` settles a number that can be read two ways, if it is one of them. */
  number(cell: string, field: Field, current: number): number {
    const value = readNumber(field, cell, this.#settle(field.name, current));
    if (value === undefined) throw new InputError(`${quoted(cell)} is not a number`);
    return value;
  }

  /** What to write into an attribute that is no part of the pose. */
  attribute(cell: string, field: Field): string | null {
    const unitMs = field.kind === 'ms' ? 1 : 1000;
    return parseAttribute(field, cell.replace(/^'/, ''), { unitMs, settle: this.#settle(field.name, NaN) });
  }

  timeMs(
    cell: string,
    column: Column,
    unitMs: number,
    currentMs: number,
    onRemark?: (remark: string) => void,
  ): number {
    const reading = { name: column, unitMs, settle: this.#settle(column, currentMs / unitMs) };
    const ms = readTimeMs(cell, reading);
    if (ms === undefined) {
      const forms = unitMs === 1 ? 'milliseconds (2500)' : 'seconds (2.5)';
      throw new InputError(`${quoted(cell)} is not a time: write ${forms} or m:ss`);
    }
    if (WITH_HOURS.test(splitUnit(cell)[0]) && !this.#hoursAreReal && ms && ms !== currentMs) {
      throw new InputError(
        `${quoted(cell)} may be m:ss that a spreadsheet took for hours: write it in seconds, ${ms / 60_000} or ${ms / 1000}`,
      );
    }
    return parseDurationMs(cell, { ...reading, onRemark: ms === currentMs ? undefined : onRemark });
  }

  #settle(column: string, current: number): Settle {
    return (readings, digits) => {
      const { mark, small, large } = readings;
      const unchanged = [small, large].find((value) => Math.abs(value - current) < 0.0005);
      if (unchanged !== undefined) return unchanged;
      const isLength = (AXES as readonly string[]).includes(column);
      const isDecimal = this.#marks.has(mark);
      const isGrouping = this.#marks.has(mark === '.' ? ',' : '.');
      if (isDecimal && !isGrouping) return small;
      if (isGrouping && !isDecimal && (isLength || column === 'start' || column === 'end' || current >= 1000))
        return large;
      // With nothing else to go by: spreadsheets separate with semicolons where the comma is the decimal mark.
      const semicolons = this.#separator === ';';
      if (!isDecimal && !isGrouping && (mark === ',' ? semicolons : !(semicolons && isLength))) return small;
      throw twoWaysError(readings, digits);
    };
  }
}
