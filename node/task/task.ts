import { withoutTokens } from '../../host/server/own-servers';
import type { TaskOptions } from './options';

/** Before this share is done, a guess at the time left would be wild. */
const LEAST_SHARE = 0.03;

/** The time that is left if the rest goes as fast, or nothing while it is too early to say. */
export function timeLeftMs(done: number, elapsedMs: number): number | undefined {
  return done >= LEAST_SHARE && elapsedMs >= 1000 ? (elapsedMs * (1 - done)) / done : undefined;
}

/** One long call: its signal, its progress and its warnings. */
export class Task {
  readonly signal: AbortSignal;
  readonly warnings: string[] = [];
  private startMs?: number;

  /** Throws the signal's reason if the call is cancelled already. */
  constructor(private readonly options: TaskOptions) {
    this.signal = options.signal ?? new AbortController().signal;
    this.signal.throwIfAborted();
  }

  /** Gives a warning, unless it has been given. */
  readonly warn = (sentence: string): void => {
    const warning = withoutTokens(sentence);
    if (this.warnings.includes(warning)) return;
    this.warnings.push(warning);
    this.options.onWarning?.(warning);
  };

  /** `done` runs from 0 to 1. `details` reach the caller beside it. */
  readonly report = (done: number, message: string, details: object = {}): void => {
    const nowMs = performance.now();
    const leftMs = timeLeftMs(done, nowMs - (this.startMs ??= nowMs));
    this.options.onProgress?.({ ...details, done, message, leftMs });
  };
}
