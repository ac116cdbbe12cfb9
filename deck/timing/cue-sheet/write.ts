import { fieldNamed } from '../../fields/fields';
import type { NumberField } from '../../placement/pose';
import { buildTimeline, type Timeline, type TimingDeck } from '../timeline';
import { COLUMNS, readHeading, type Separator } from './columns';
import { formatCsv } from './csv';

export interface SheetFormat {
  readonly columns?: readonly string[];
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
  const headings = columns.map((name) => readHeading(name)!);
  const rows = stepTimes(deck, timeline).map(({ startMs, durationMs }, index) => {
    const { id, pose, attributes } = deck.steps[index]!;
    return headings.map(({ column, unitMs }) => {
      const time = (ms?: number): string =>
        ms === undefined ? '' : asNumber(String(Number((ms / unitMs).toFixed(6))));
      if (column === 'id') return asText(id);
      if (column === 'title') return asText(titles[index] ?? '');
      if (column === 'start') return time(startMs);
      if (column === 'end') return time(startMs === undefined ? undefined : startMs + durationMs);
      if (column === 'duration') return time(durationMs);
      if (column in pose)
        return asNumber(String(shownValue(column as NumberField, pose[column as NumberField])));
      const value = attributes[column];
      return value !== undefined && fieldNamed(column)!.field.kind === 'switch' ? 'yes' : asText(value ?? '');
    });
  });
  return `\ufeff${formatCsv(header ? [columns, ...rows] : rows, separator)}`;
}
