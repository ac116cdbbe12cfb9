import { clockText } from '../../deck/timing/time-text';
import { printable } from '../../host/printable';
import type { Progress } from '../../node/task/options';

const REDRAW_MS = 100;
const MAX_BAR_COLUMNS = 30;
const CLEAR_LINE = '\r\x1b[K';

/** A line on standard error that shows how far the work is. It draws nothing unless that is a terminal. */
export class ProgressBar {
  private drawnMs = -Infinity;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'> = process.stderr,
  ) {}

  show({ done, message, leftMs }: Progress, nowMs = performance.now()): void {
    if (!this.stream.isTTY || nowMs - this.drawnMs < REDRAW_MS) return;
    this.drawnMs = nowMs;
    const words = `${Math.floor(done * 100)}%  ${printable(message)}${leftMs === undefined ? '' : `  ${clockText(leftMs)} left`}`;
    const columns = (this.stream.columns || 80) - 1;
    const width = Math.max(0, Math.min(MAX_BAR_COLUMNS, columns - words.length - 1));
    const bar = '█'.repeat(Math.round(done * width)).padEnd(width, '░');
    this.stream.write(CLEAR_LINE + `${bar} ${words}`.slice(0, columns));
  }

  /** Prints a line that stays. */
  say(message: string): void {
    this.clear();
    this.stream.write(`impresario: ${printable(message)}\n`);
  }

  clear(): void {
    if (this.stream.isTTY) this.stream.write(CLEAR_LINE);
  }
}
