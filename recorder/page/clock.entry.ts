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
// A deck that rearranges itself for paper must not learn that a PDF is being made.
for (const name of ['beforeprint', 'afterprint'])
  addEventListener(name, (event) => event.stopImmediatePropagation(), true);
