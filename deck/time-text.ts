import { InputError } from './input-error';
import { evidentMark, readDigits, type Settle, settleAlone, splitUnit } from './number-text';

export const MAX_DURATION_MS = 24 * 60 * 60 * 1000;

const UNIT_MS = new Map(Object.entries({ ms: 1, s: 1000, sec: 1000, min: 60_000, m: 60_000, h: 3_600_000 }));
const CLOCK = /^(?:(\d+):(?=[0-5]?\d:))?(\d+):([0-5]\d(?:[.,]\d+)?)$/;
/** Few slides stay this many seconds, so a bare number from here up may have been meant as milliseconds. */
const LEAST_DOUBTFUL = 500;

export interface TimeReading {
  /** What to call the value in an error. */
  readonly name?: string;
  /** What a bare number counts in: seconds by default. */
  readonly unitMs?: number;
  /** Takes a bare whole number from 500 up as milliseconds, not seconds. */
  readonly largeWholeIsMs?: boolean;
  /** Chooses where the digits can be read two ways. */
  readonly settle?: Settle;
  /** Hears how a doubtful text was taken. Without it, one whose comma can be read two ways is refused. */
  readonly onRemark?: (remark: string) => void;
}

/**
 * Reads `2.5`, `2,5`, `m:ss`, `h:mm:ss` or a number with `ms`, `s`, `min` or `h` as whole milliseconds. Gives
 * `undefined` for anything else.
 */
export function readTimeMs(text: string, reading: TimeReading = {}): number | undefined {
  const { unitMs = 1000, largeWholeIsMs, onRemark } = reading;
  const [digits, unit] = splitUnit(text);
  const [, hours = 0, minutes, seconds] = (!unit && CLOCK.exec(digits)) || [];
  if (seconds)
    return Math.round(
      ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds.replace(',', '.'))) * 1000,
    );
  const factor = unit ? UNIT_MS.get(unit) : unitMs;
  if (factor === undefined) return undefined;

  const settle: Settle = (readings) => {
    // Nobody counts thousandths of a millisecond.
    if (factor === 1) return readings.large;
    if (reading.settle) return reading.settle(readings, digits, unit);
    if (readings.mark === '.' || !onRemark) return settleAlone(readings, digits, unit);
    onRemark(
      `${text} is taken as ${readings.small}${unit || 's'}; write ${readings.large}${unit || 's'} for more`,
    );
    return readings.small;
  };
  const value = readDigits(digits, unit, settle);
  if (value === undefined || value < 0) return undefined;
  if (!unit && factor === 1000 && value >= LEAST_DOUBTFUL) {
    const isMs = largeWholeIsMs && Number.isInteger(value) && !evidentMark(digits);
    onRemark?.(
      isMs
        ? `${text} is taken as milliseconds; write ${value}s for seconds`
        : `${text} is taken as seconds (${clockText(value * 1000)}); write ${value}ms for milliseconds`,
    );
    if (isMs) return value;
  }
  return Math.round(value * factor) + 0;
}

/** As `readTimeMs`, for a duration that a person typed. Throws an error that says what is wrong with it. */
export function parseDurationMs(text: string, reading: TimeReading = {}): number {
  const { name = 'duration', unitMs = 1000 } = reading;
  const ms = readTimeMs(text, reading);
  if (ms === undefined) {
    const examples = unitMs === 1 ? '800 (milliseconds) or 2.5s' : '2.5 (seconds), 1:30 or 800ms';
    throw new InputError(`${name} must be a time such as ${examples}, not "${text}"`);
  }
  if (ms > MAX_DURATION_MS) throw new InputError(`${name} must be at most 24 hours, not "${text}"`);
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
