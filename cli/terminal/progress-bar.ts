import { clockText } from '../../deck/timing/time-text';
import { printable } from '../../host/printable';

const REDRAW_MS = 100;
const MAX_BAR_COLUMNS = 30;
const CLEAR_LINE = '\r\x1b[K';
/** Before this share is done, a guess at the time left would be wild. */
const LEAST_SHARE = 0.03;

/** The time that is left if the rest goes as fast, or nothing while it is too early to say. */
export function timeLeftMs(done: number, elapsedMs: number): number | undefined {
  return done >= LEAST_SHARE && elapsedMs >= 1000 ? (elapsedMs * (1 - done)) / done : undefined;
}

/** A line on standard error that shows how far the work is. It draws nothing unless that is a terminal. */
export class ProgressBar {
  private startMs?: number;
  private drawnMs = -Infinity;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'> = process.stderr,
  ) {}

  /** `done` runs from 0 to 1. */
  show(done: number, detail: string, nowMs = performance.now()): void {
    this.startMs ??= nowMs;
    if (!this.stream.isTTY || nowMs - this.drawnMs < REDRAW_MS) return;
    this.drawnMs = nowMs;
    const leftMs = timeLeftMs(done, nowMs - this.startMs);
    const words = `${Math.floor(done * 100)}%  ${detail}${leftMs === undefined ? '' : `  ${clockText(leftMs)} left`}`;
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
