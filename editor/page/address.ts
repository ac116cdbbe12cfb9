import type { Stage } from '../../stage/stage';

/** impress.js writes to the address as a step becomes `present`. Firefox keeps no other record of what was there. */
const hashAtStart = document.querySelector('.step.present') ? '' : location.hash;

function names(address: string, { id }: Element): boolean {
  const name = /#\/?(.*)/.exec(address)?.[1];
  return name === id || name === encodeURIComponent(id) || name === encodeURI(id);
}

/**
 * The step that the page's address names. impress.js writes the first step there by itself, so that one counts only
 * if the page was opened with it, and not after a reload.
 */
export function stepInAddress(stage: Stage): HTMLElement | undefined {
  const step = stage.active();
  const [visit] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const wasAskedFor = visit?.type === 'navigate' && (names(visit.name, step) || names(hashAtStart, step));
  const isFirst = step === stage.root.querySelector('.step');
  return wasAskedFor || (!isFirst && names(location.hash, step)) ? step : undefined;
}
