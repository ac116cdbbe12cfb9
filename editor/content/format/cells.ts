import { closestIn } from './nodes';

/** For a caret in a table, what Tab does there: it selects the words of the next or the previous cell. */
export function cellMove(root: HTMLElement, { startContainer }: Range, by: 1 | -1): (() => void) | undefined {
  const cell = closestIn(root, startContainer, 'td, th');
  if (!cell) return undefined;
  const cells = [...cell.closest('table')!.querySelectorAll('td, th')];
  // In the last cell it stays, since the next keys are meant for the table and would press the bar's buttons.
  const next = cells[cells.indexOf(cell) + by];
  return () => next && getSelection()!.selectAllChildren(next);
}
