import { clockText } from '../../deck/time-text';
import { printable } from '../../host/printable';
import type { Progress } from '../../node/task/options';

const REDRAW_MS = 100;
const MAX_BAR_COLUMNS = 30;
const CLEAR_LINE = '\r\x1b[K';

/** Where there is no room, a message loses the count before its semicolon, and then its end. */
function fitted(message: string, columns: number): string {
  if (message.length <= columns) return message;
  const rest = message.replace(/^.*?; /, '');
  return rest.length <= columns ? rest : `${rest.slice(0, Math.max(0, columns - 1))}…`;
}

/** A line on standard error that shows how far the work is. It draws nothing unless that is a terminal. */
export class ProgressBar {
  private drawnMs = -Infinity;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'> = process.stderr,
  ) {}

  show({ done, message, leftMs }: Progress, nowMs = performance.now()): void {
    if (!this.stream.isTTY || nowMs - this.drawnMs < REDRAW_MS) return;
    this.drawnMs = nowMs;
    const columns = (this.stream.columns || 80) - 1;
    const share = `${Math.floor(done * 100)}%  `;
    const left = leftMs === undefined ? '' : `  ${clockText(leftMs)} left`;
    const words = share + fitted(printable(message), columns - 1 - share.length - left.length) + left;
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
