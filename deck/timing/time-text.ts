import { InputError } from '../input-error';
import { MAX_DURATION_MS } from './timeline';

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, sec: 1000, min: 60_000, m: 60_000, h: 3_600_000 };

/**
 * Reads `2.5`, `2,5`, `m:ss`, `h:mm:ss` or a number with `ms`, `s`, `min` or `h` as whole milliseconds. A bare
 * number counts in `unitMs`. Gives `undefined` for anything else.
 */
export function readTimeMs(text: string, unitMs = 1000): number | undefined {
  const plain = text.trim().toLowerCase().replace(',', '.');
  const clock = /^(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]\d(?:\.\d+)?)$/.exec(plain);
  if (clock)
    return Math.round(((Number(clock[1] ?? 0) * 60 + Number(clock[2])) * 60 + Number(clock[3])) * 1000);
  const amount = /^\+?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(ms|sec|s|min|m|h)?$/.exec(plain);
  return amount ? Math.round(Number(amount[1]) * (UNIT_MS[amount[2] ?? ''] ?? unitMs)) : undefined;
}

/** As `readTimeMs`, for a duration that a person typed. Throws an error that says what is wrong with it. */
export function parseDurationMs(text: string, unitMs = 1000): number {
  const ms = readTimeMs(text, unitMs);
  if (ms === undefined) {
    throw new InputError(`duration must be a time such as 2.5 (seconds), 1:30 or 800ms, not "${text}"`);
  }
  if (ms > MAX_DURATION_MS) throw new InputError(`duration must be at most 24 hours, not "${text}"`);
  return ms;
}

/** `2.5` for 2500, with at most this many decimals. */
export function secondsText(ms: number, decimals = 3): string {
  return String(Number((ms / 1000).toFixed(decimals)));
}

/** `1:05`, `1:05.3` with one decimal, or `1:02:05`. */
export function clockText(ms: number, decimals = 0): string {
  const seconds = Number((ms / 1000).toFixed(decimals));
  const minutes = Math.floor(seconds / 60);
  const rest = (seconds % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0');
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}
