/**
 * Works out durations from a sheet's `start`, `end` and `duration` columns. The three say the same thing when a sheet
 * is written, and a person then edits one of them, so the task is to tell which.
 */
import { InputError, messageOf } from '../../input-error';
import { secondsText } from '../../time-text';
import { ownDurationMs, type TimedSlide, type Timeline, type TimingDeck } from '../timeline';
import type { CellValues } from './cell-values';
import type { Matches } from './match-rows';
import { cellError, quoted, type Row, type Table, withCell } from './table';

/** Durations by step index. */
type Durations = ReadonlyMap<number, number>;

/** The two ways to read a sheet whose starts or ends were edited and do not fit its durations. */
export interface TimeChoice {
  /** Names the first cell that does not fit. */
  readonly reason: string;
  readonly column: Moment['column'];
  readonly byMoments: Durations;
  readonly byDurations: Durations;
}

export interface SheetTimes {
  readonly durationsMs: Durations;
  /** Where this is set, `durationsMs` is the likelier of its two readings. */
  readonly timeChoice?: TimeChoice;
  /** Says which reading was taken, and how to get the other. */
  readonly choiceNote?: string;
  readonly notes: readonly string[];
}

export interface TimedSheet {
  readonly table: Table;
  readonly rows: Matches;
  readonly values: CellValues;
  readonly deck: TimingDeck;
  readonly timeline: Timeline;
  /** What its `duration` column says. */
  readonly statedMs: Durations;
  /** Whether the deck may have got its present times from this very sheet. */
  readonly mayBeApplied?: boolean;
  /** Whether it moves a slide, and so has a reason to be applied other than its times. */
  readonly moves: boolean;
}

/** A filled cell of the `start` or the `end` column. */
interface Moment {
  readonly column: 'start' | 'end';
  readonly row: Row;
  readonly cell: string;
  readonly slide: TimedSlide;
  /** Which change of slide it times: 0 is the start of the talk, and N the end of the Nth slide that plays. */
  readonly boundary: number;
  readonly ms: number;
  /** When the deck has that change. */
  readonly deckMs: number;
}

const MOMENT_COLUMNS = ['start', 'end'] as const;
/** A spreadsheet adds up its durations before they are rounded to milliseconds. */
const ROUNDING_MS = 1;

/** In the order of play. */
function readMoments({ table, rows, values, timeline }: TimedSheet): Moment[] {
  const moments: Moment[] = [];
  timeline.slides.forEach((slide, place) => {
    const row = rows.get(slide.stepIndex);
    for (const column of MOMENT_COLUMNS) {
      withCell(table, row, column, (cell, unitMs) => {
        const isEnd = column === 'end';
        const deckMs = slide.startMs + (isEnd ? slide.durationMs : 0);
        const ms = values.timeMs(cell, column, unitMs, deckMs);
        moments.push({ column, row: row!, cell, slide, boundary: place + Number(isEnd), ms, deckMs });
      });
    }
  });
  return moments;
}

function errorAt({ table }: TimedSheet, { row, column }: Moment, cause: string): InputError {
  return cellError(row.number, table.headings.get(column)!.index, column, cause);
}

/** The durations that make the slides change at these moments. A slide whose end is not given keeps its duration. */
function durationsBetween(sheet: TimedSheet, moments: readonly Moment[]): Map<number, number> {
  const byBoundary = new Map<number, Moment>();
  for (const moment of moments) {
    // One slide's end is the next one's start. Of the two cells, the one that was edited counts.
    const twin = byBoundary.get(moment.boundary);
    if (!twin || twin.ms === twin.deckMs) byBoundary.set(moment.boundary, moment);
    else if (moment.ms !== moment.deckMs && moment.ms !== twin.ms) {
      const other = `the end in row ${twin.row.number}, ${quoted(twin.cell)}`;
      throw errorAt(sheet, moment, `${quoted(moment.cell)} is not ${other}: make them the same`);
    }
  }
  const durationsMs = new Map<number, number>();
  let startMs = 0;
  sheet.timeline.slides.forEach(({ id, stepIndex, durationMs }, place) => {
    const end = byBoundary.get(place + 1);
    if (end && end.ms < startMs) {
      const other = end.column === 'start' ? 'the slide before it' : 'the start of its slide';
      const cause = `${quoted(end.cell)} is earlier than ${other}, ${quoted(id)} at ${secondsText(startMs)}`;
      throw errorAt(sheet, end, cause);
    }
    if (end) durationsMs.set(stepIndex, end.ms - startMs);
    startMs = end?.ms ?? startMs + durationMs;
  });
  return durationsMs;
}

/** The time from one moment of a column to the next, which is the duration of `slide`. */
interface Gap {
  readonly moment: Moment;
  /** Nothing for the first moment of a sheet that leaves out the slides before it. */
  readonly slide?: TimedSlide;
  readonly ms: number;
}

/** Goes by the sheet's own order of time, since the deck's slides may have been reordered since it was written. */
function gapsOf(moments: readonly Moment[], column: Moment['column']): Gap[] {
  const sorted = moments.filter((each) => each.column === column).sort((one, other) => one.ms - other.ms);
  return sorted.flatMap((moment, index) => {
    const earlier = sorted[index - 1];
    if (column === 'start' && !earlier && (moment.boundary === 0 || moment.ms === 0)) return [];
    const slide = column === 'end' ? moment.slide : earlier?.slide;
    return { moment, slide, ms: moment.ms - (earlier?.ms ?? 0) };
  });
}

const fits = ({ ms }: Gap, durationMs = NaN): boolean => Math.abs(ms - durationMs) <= ROUNDING_MS;

const statedFor = ({ statedMs }: TimedSheet, slide?: TimedSlide): number | undefined =>
  slide && statedMs.get(slide.stepIndex);

function misfitReason(sheet: TimedSheet, { moment, slide, ms }: Gap): string {
  const durationMs = statedFor(sheet, slide) ?? slide?.durationMs ?? 0;
  const cause = slide
    ? `gives ${quoted(slide.id)} ${secondsText(ms)} s, but its duration is ${secondsText(durationMs)} s`
    : 'does not fit the durations before it';
  return errorAt(sheet, moment, `${quoted(moment.cell)} ${cause}`).message;
}

/** Any retiming leaves a `data-duration` on a slide, so one without it still has the time that it always had. */
const mayBeRetimed = ({ deck }: TimedSheet, { slide }: Gap): boolean =>
  Boolean(slide) && ownDurationMs(deck.steps[slide!.stepIndex]!.attributes) !== undefined;

/** Goes by the durations of a sheet whose moments were not edited, and remarks on what may come as a surprise. */
function byDurations(sheet: TimedSheet, moments: readonly Moment[], gaps: readonly Gap[]): SheetTimes {
  const times = { durationsMs: sheet.statedMs, notes: [] };
  const misfits = gaps.filter((gap) => gap.slide && !fits(gap, statedFor(sheet, gap.slide) ?? gap.ms));
  const early = moments.find(
    ({ column, ms }, index) => column === 'start' && ms < (moments[index - 1]?.ms ?? 0) - ROUNDING_MS,
  );
  if (early && misfits.length === 0) {
    const cause = 'the deck plays its slides in another order, which a sheet does not change';
    return { ...times, notes: [errorAt(sheet, early, cause).message] };
  }
  // A sheet whose starts were edited looks just like this once it has been applied.
  const isLikeDeck = moments.every(({ ms, deckMs }) => ms === deckMs);
  if (!misfits[0] || !sheet.mayBeApplied || !isLikeDeck || !misfits.every((gap) => mayBeRetimed(sheet, gap)))
    return times;
  const reason = misfitReason(sheet, misfits[0]);
  const { column } = misfits[0].moment;
  const byMoments = new Map([...sheet.statedMs, ...durationsBetween(sheet, moments)]);
  return {
    ...times,
    timeChoice: { reason, column, byMoments, byDurations: sheet.statedMs },
    choiceNote: `${reason}. The durations were used: delete that column to go by the ${column}s`,
  };
}

/** Decides between the moments and the durations of a sheet that has both. */
function reconcile(sheet: TimedSheet, moments: readonly Moment[]): SheetTimes {
  const { rows, timeline, statedMs, mayBeApplied, moves } = sheet;
  const gaps = MOMENT_COLUMNS.flatMap((column) => gapsOf(moments, column));
  const unlikeDeck = gaps.filter((gap) => !fits(gap, gap.slide?.durationMs));
  const fitsSheet = (gap: Gap): boolean => fits(gap, statedFor(sheet, gap.slide));
  // A moment that the deck has, or that follows from the sheet's durations or from the deck's, was not edited.
  const edited = unlikeDeck.find((gap) => gap.moment.ms !== gap.moment.deckMs && !fitsSheet(gap));
  if (!edited) return byDurations(sheet, moments, gaps);

  // The moments may instead be out of date, because the deck was retimed after they were written, perhaps by this
  // same sheet. That shifts every later moment, where an edit by hand mostly leaves the last one as it was.
  const { column } = edited.moment;
  const hasNewDurations = timeline.slides.some(
    (slide) => (statedFor(sheet, slide) ?? slide.durationMs) !== slide.durationMs,
  );
  const wasRetimed =
    unlikeDeck.every((gap) => mayBeRetimed(sheet, gap)) || (hasNewDurations && unlikeDeck.some(fitsSheet));
  const last = moments.findLast((each) => each.column === column)!;
  const isShifted = last.ms !== last.deckMs;
  const isOutOfDate = wasRetimed && (hasNewDurations ? isShifted : (mayBeApplied ?? (moves && isShifted)));
  const reason = misfitReason(sheet, edited);

  let byMoments: Durations | undefined;
  try {
    const betweenMs = durationsBetween(sheet, moments);
    const squeezed = timeline.slides.find(
      ({ stepIndex }) => !rows.has(stepIndex) && betweenMs.get(stepIndex) === 0,
    );
    if (squeezed)
      throw new InputError(`the ${column}s leave no time for ${quoted(squeezed.id)}, which has no row`);
    byMoments = new Map([...statedMs, ...betweenMs]);
  } catch (error) {
    // A sheet that has something else to say is still applied, without its moments.
    if (!isOutOfDate && !hasNewDurations && !moves) throw error;
  }
  const usesDurations = isOutOfDate || hasNewDurations || !byMoments;
  const why = isOutOfDate ? `The ${column}s look out of date` : `The ${column}s and the durations disagree`;
  return {
    durationsMs: usesDurations ? statedMs : byMoments!,
    timeChoice: byMoments && { reason, column, byMoments, byDurations: statedMs },
    choiceNote: usesDurations
      ? `${reason}. ${why}, so the durations were used: delete that column to go by the ${column}s`
      : `the ${column}s were used, since the durations were not changed. Delete the duration column before you use this sheet again`,
    notes: [],
  };
}

/** Remarks on the cells that no duration can satisfy. */
function unusedMomentNotes({ table, rows, timeline }: TimedSheet, moments: readonly Moment[]): string[] {
  const playing = new Set(timeline.slides.map(({ stepIndex }) => stepIndex));
  const hasMoment = ({ cells }: Row): boolean =>
    MOMENT_COLUMNS.some((column) => cells[table.headings.get(column)?.index ?? -1]);
  const idle = [...rows].find(([stepIndex, row]) => !playing.has(stepIndex) && hasMoment(row));
  const isFirstLate = moments.some(({ boundary, ms }) => boundary === 0 && ms > 0);
  return [
    ...(isFirstLate ? ['the first slide starts at 0, whatever its start says'] : []),
    ...(idle ? [`row ${idle[1].number}: this slide does not play, so it has no start or end`] : []),
  ];
}

/** Throws an error that names the cell where the columns contradict each other. */
export function readTimes(sheet: TimedSheet): SheetTimes {
  const { statedMs } = sheet;
  let moments: Moment[];
  try {
    moments = readMoments(sheet);
  } catch (error) {
    if (statedMs.size === 0) throw error;
    // Beside durations, such a column may well hold times of day.
    return { durationsMs: statedMs, notes: [`${messageOf(error)}. Only the durations were used`] };
  }
  const times: SheetTimes =
    statedMs.size > 0
      ? reconcile(sheet, moments)
      : { durationsMs: durationsBetween(sheet, moments), notes: [] };
  return times.notes.length > 0 ? times : { ...times, notes: unusedMomentNotes(sheet, moments) };
}
