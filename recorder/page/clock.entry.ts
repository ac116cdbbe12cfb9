/** Runs in every frame before its own scripts. A frame from another origin keeps the real clock. */
import { Clock } from './clock';

function pageClock(): Clock | undefined {
  if (window === top) return (window.ImpresarioClock = new Clock(window.ImpresarioEpochMs));
  try {
    return top?.ImpresarioClock;
  } catch {
    return undefined;
  }
}

pageClock()?.adopt(window);
