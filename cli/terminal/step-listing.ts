import { type Deck, stepTitle } from '../../deck/model/deck';
import { tidy } from '../../deck/numbers';
import { NUMBER_FIELDS } from '../../deck/placement/pose';
import { printable } from '../../host/printable';

/** The array that `ImpressJS.steps()` gives. */
export function stepJson(deck: Deck): string {
  const steps = deck.steps.map(({ id, pose }, index) => ({ id, index, ...pose }));
  return `${JSON.stringify(steps, (_name, value) => (typeof value === 'number' ? tidy(value, 9) : value), 2)}\n`;
}

/** A table for people, with numbers set to the right. */
export function stepTable(deck: Deck): string {
  const header = ['#', 'id', ...NUMBER_FIELDS, 'order', 'line', 'title'];
  const rows = deck.steps.map((step, index) =>
    [
      index + 1,
      step.id,
      ...NUMBER_FIELDS.map((field) => tidy(step.pose[field], 4)),
      step.pose.rotateOrder,
      step.tag?.line ?? '',
      stepTitle(deck, step),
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
