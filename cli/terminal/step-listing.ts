import { tidy } from '../../deck/numbers';
import { NUMBER_FIELDS } from '../../deck/placement/pose';
import { printable } from '../../host/printable';
import type { OpenedDeck } from '../../node/deck/options';

/** A table for people, with numbers set to the right. */
export function stepTable(deck: OpenedDeck): string {
  const header = ['#', 'id', ...NUMBER_FIELDS, 'order', 'line', 'title'];
  const outline = deck.outline();
  const rows = deck
    .steps()
    .map((step, index) =>
      [
        index + 1,
        step.id,
        ...NUMBER_FIELDS.map((field) => tidy(step[field], 4)),
        step.rotateOrder,
        outline[index]!.line ?? '',
        outline[index]!.title,
      ].map((cell) => printable(String(cell))),
    );
  const widths = header.map((name, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]!.length), name.length),
  );
  const pad = (cell: string, column: number): string =>
    ['id', 'order', 'title'].includes(header[column]!)
      ? cell.padEnd(widths[column]!)
      : cell.padStart(widths[column]!);
  return [header, ...rows].map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
