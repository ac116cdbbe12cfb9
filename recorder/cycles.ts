/** When an animation runs, for telling which moments of it look alike. */
export interface Cycle {
  beginMs: number;
  /** When it comes to rest, if it does. */
  endMs: number | null;
  /** After this long it looks the same again, if it ever does. */
  periodMs: number | null;
}

/** Times that differ by less are the same time, worked out in two ways. */
const STEPS_PER_MS = 100;

/** Equal at two times only if all the animations look the same at both. */
export function phaseAt(cycles: readonly Cycle[], timeMs: number): string {
  const steps = (ms: number): number => Math.round(ms * STEPS_PER_MS);
  return cycles
    .map(({ beginMs, endMs, periodMs }) => {
      const runSteps = steps(timeMs - beginMs);
      if (runSteps < 0) return 'before';
      if (endMs !== null && steps(timeMs - endMs) > 0) return 'over';
      const isEnding = endMs !== null && steps(timeMs - endMs) === 0;
      return periodMs && steps(periodMs) > 0 && !isEnding ? runSteps % steps(periodMs) : runSteps;
    })
    .join();
}
