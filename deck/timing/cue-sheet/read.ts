import { SETTABLE_FIELDS } from '../../fields/fields';
import { InputError } from '../../input-error';
import { changePose, NUMBER_FIELDS, type NumberField, type Pose } from '../../placement/pose';
import type { AttributeEdits } from '../../source/attributes';
import { buildTimeline, type Timeline, type TimingDeck } from '../timeline';
import { CellValues } from './cell-values';
import type { Column } from './columns';
import { checkSheetSize, possibleTexts } from './decode';
import { countUnknownIds, idColumn, matchRows } from './match-rows';
import { readTimes, type SheetTimes } from './sheet-times';
import { cellError, quoted, readTable, type Table, withCell } from './table';
import { shownValue, stepTimes } from './write';

/** What a cue sheet asks for. Steps are given by index. */
export interface SheetValues extends Pick<SheetTimes, 'timeChoice' | 'choiceNote'> {
  /** Only of the steps that it moves. */
  readonly poses: ReadonlyMap<number, Pose>;
  /** Whether it has columns for both `x` and `y`, as a sheet has unless its columns were picked. */
  readonly hasPlaces: boolean;
  /** Every duration that it states or that follows from its starts and ends, changed or not. */
  readonly durationsMs: ReadonlyMap<number, number>;
  /** The other attributes that it states. */
  readonly edits: ReadonlyMap<number, AttributeEdits>;
  /** What was left unused, for the person to know. */
  readonly notes: readonly string[];
}

export interface ReadOptions {
  /** Those of a sheet without a header. */
  readonly columns?: readonly string[];
  readonly timeline?: Timeline;
  /**
   * Whether this sheet may have been applied to the deck before, so that starts which differ from the deck's may
   * only be out of date. Leave it out where that is not known.
   */
  readonly mayBeApplied?: boolean;
}

/** Only ids matter of a sheet's text, so of the possible code pages the one in which they are the deck's is taken. */
function decodeTable(bytes: Uint8Array, ids: readonly string[], columns?: readonly string[]): Table {
  const idsAreAscii = ids.every((id) => /^[ -~]*$/.test(id));
  const readings: { table: Table; unknown: number }[] = [];
  for (const text of possibleTexts(bytes)) {
    const table = readTable(text, columns);
    if (idsAreAscii) return table;
    readings.push({ table, unknown: countUnknownIds(table, ids) });
  }
  const { table } = readings.sort((first, second) => first.unknown - second.unknown)[0]!;
  const index = idColumn(table, ids);
  for (const other of index === undefined ? [] : readings.filter(({ unknown }) => !unknown)) {
    const idIn = (reading: Table, place: number): string =>
      reading.rows[place]?.cells[index!]?.normalize() ?? '';
    const place = table.rows.findIndex((_row, each) => idIn(table, each) !== idIn(other.table, each));
    if (place < 0) continue;
    const choices = `${quoted(idIn(table, place))} or ${quoted(idIn(other.table, place))}`;
    throw cellError(table.rows[place]!.number, index!, 'id', `this is ${choices}: save the sheet as UTF-8`);
  }
  return table;
}

function unusedColumnNotes(table: Table, ids: readonly string[]): string[] {
  const idIndex = idColumn(table, ids);
  const names = [...table.unknown]
    .filter(([index]) => index !== idIndex && table.rows.some(({ cells }) => cells[index]))
    .map(([, name]) => quoted(name))
    .join(', ');
  if (names && [...table.headings.keys()].every((column) => column === 'id' || column === 'title')) {
    const wanted = `${NUMBER_FIELDS.join(', ')}, start or duration`;
    throw new InputError(`row ${table.rows[0]!.number - 1}: unknown column ${names}: use ${wanted}`);
  }
  return names ? [`ignored the column ${names}`] : [];
}

/**
 * Reads a cue sheet, as bytes from a file or as pasted text, against a deck.
 * Throws an error that names the row and column of the first thing that is wrong or ambiguous.
 */
export function readSheet(
  sheet: Uint8Array | string,
  deck: TimingDeck,
  { columns, timeline = buildTimeline(deck), mayBeApplied }: ReadOptions = {},
): SheetValues {
  checkSheetSize(sheet.length);
  const ids = deck.steps.map((step) => step.id);
  const table = typeof sheet === 'string' ? readTable(sheet, columns) : decodeTable(sheet, ids, columns);
  const notes = unusedColumnNotes(table, ids);
  const rows = matchRows(table, ids);
  const values = new CellValues(table);
  const times = stepTimes(deck, timeline);
  const poses = new Map<number, Pose>();
  const statedMs = new Map<number, number>();
  const edits = new Map<number, AttributeEdits>();
  const remarks: string[] = [];

  for (const [index, row] of rows) {
    const { pose } = deck.steps[index]!;
    for (const field of SETTABLE_FIELDS) {
      const name = field.name as NumberField;
      if (!field.places) {
        withCell(table, row, field.attribute as Column, (cell) => {
          edits.set(index, { ...edits.get(index), [field.attribute]: values.attribute(cell, field) });
        });
      } else {
        withCell(table, row, name, (cell) => {
          const value = values.number(cell, field, pose[name]);
          if (value === pose[name] || value === shownValue(name, pose[name])) return;
          poses.set(index, changePose(poses.get(index) ?? pose, { [name]: value }));
        });
      }
    }
    withCell(table, row, 'duration', (cell, unitMs) => {
      const onRemark = (remark: string): unknown => remarks.push(`row ${row.number}: ${remark}`);
      statedMs.set(index, values.timeMs(cell, 'duration', unitMs, times[index]!.durationMs, onRemark));
    });
  }
  if (remarks.length > 0) {
    const others = remarks.length > 1 ? `, as are ${remarks.length - 1} more` : '';
    notes.push(`${remarks[0]!.replace(/;.*/, others)}; head the column data-duration for milliseconds`);
  }
  const timed = readTimes({
    table,
    rows,
    values,
    deck,
    timeline,
    statedMs,
    mayBeApplied,
    moves: poses.size > 0,
  });
  const hasPlaces = table.headings.has('x') && table.headings.has('y');
  return { ...timed, poses, hasPlaces, edits, notes: [...notes, ...timed.notes] };
}
