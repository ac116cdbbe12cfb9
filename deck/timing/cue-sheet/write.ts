import type { NumberField } from '../../placement/pose';
import { buildTimeline, type Timeline, type TimingDeck } from '../timeline';
import { secondsText } from '../time-text';
import { type Column, COLUMNS, type Separator } from './columns';
import { formatCsv } from './csv';

export interface SheetFormat {
  readonly columns?: readonly Column[];
  readonly separator?: Separator;
  readonly header?: boolean;
  readonly decimalComma?: boolean;
}

/** A field as a sheet shows it. Reading this number back counts as no change. */
export function shownValue(field: NumberField, value: number): number {
  return Number(value.toFixed(field === 'scale' ? 6 : 4)) + 0;
}

/** The times of every step. One that does not play has no start, and the duration that it would have alone. */
export function stepTimes(deck: TimingDeck, timeline: Timeline): { startMs?: number; durationMs: number }[] {
  const slides = new Map(timeline.slides.map((slide) => [slide.stepIndex, slide]));
  return deck.steps.map(
    (step, index) => slides.get(index) ?? { durationMs: buildTimeline({ ...deck, steps: [step] }).totalMs },
  );
}

/** An apostrophe in front keeps a spreadsheet from running text as a formula. */
function asText(text: string): string {
  return /^(?:\s*[-=+@＝＋－＠]|[\t\r])/.test(text) ? `'${text}` : text;
}

/** The deck as CSV with a byte-order mark, a row a step. `titles` go with the steps by index. */
export function writeSheet(
  deck: TimingDeck,
  titles: readonly string[],
  format: SheetFormat = {},
  timeline = buildTimeline(deck),
): string {
  const { columns = COLUMNS, separator = ',', header = true, decimalComma = false } = format;
  const asNumber = (digits: string): string => (decimalComma ? digits.replace('.', ',') : digits);
  const rows = stepTimes(deck, timeline).map(({ startMs, durationMs }, index) => {
    const { id, pose } = deck.steps[index]!;
    return columns.map((column) => {
      if (column === 'id') return asText(id);
      if (column === 'title') return asText(titles[index] ?? '');
      if (column === 'start') return startMs === undefined ? '' : asNumber(secondsText(startMs));
      return asNumber(
        column === 'duration' ? secondsText(durationMs) : String(shownValue(column, pose[column])),
      );
    });
  });
  return `\ufeff${formatCsv(header ? [columns, ...rows] : rows, separator)}`;
}
