import type { Cycle } from '../cycles';

export const ANIMATING_ELEMENTS = 'animate, animateMotion, animateTransform, set';

/** How long one round of an animation element lasts, and when it runs. One that waits for events may run at any time. */
export function timesOf(animation: SVGAnimationElement): Cycle & { roundMs: number } {
  const begin = animation.getAttribute('begin') ?? '0';
  const count = Number(animation.getAttribute('repeatCount') ?? 1) || Infinity;
  // The browser gives it as a 32-bit float.
  const roundMs = /\d/.test(animation.getAttribute('dur') ?? '')
    ? Number((animation.getSimpleDuration() * 1000).toPrecision(7))
    : 0;
  const isPlain =
    /^\s*[-+]?[\d.]+m?s?\s*$/.test(begin) && !animation.matches('[end], [repeatDur], [min], [max]');
  if (!isPlain) return { roundMs, beginMs: -1, endMs: null, periodMs: null };
  const beginMs = parseFloat(begin) * (begin.includes('ms') ? 1 : 1000);
  const endMs = beginMs + (roundMs && roundMs * count);
  const periodMs = animation.matches('[accumulate=sum]') ? null : roundMs;
  return { roundMs, beginMs, endMs: endMs < Infinity ? endMs : null, periodMs };
}
