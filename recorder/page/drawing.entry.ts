/** Runs in a blank page beside the deck. It plays SVG files, and gives copies of them that stand still at a time. */
import type { DrawingCalls } from '../protocol';
import { ANIMATING_ELEMENTS, timesOf } from './svg-times';

/** The properties under which the DOM has an attribute, where those are not its name. */
const PROPERTY_NAMES: Record<string, string[]> = {
  class: ['className'],
  'xlink:href': ['href'],
  in: ['in1'],
  stdDeviation: ['stdDeviationX', 'stdDeviationY'],
  baseFrequency: ['baseFrequencyX', 'baseFrequencyY'],
  radius: ['radiusX', 'radiusY'],
};
/** SVG keeps its time as a 32-bit float, which can fall short of a change that is due at that very time. */
const INTO_FRAME_MS = 0.05;

const drawings: Document[] = [];

function matrixText({ a, b, c, d, e, f }: DOMMatrix): string {
  return `matrix(${[a, b, c, d, e, f].join(' ')})`;
}

/** An animated value as an attribute would spell it. */
function textOf(value: unknown): string {
  if (typeof value !== 'object' || !value) return String(value);
  if ('numberOfItems' in value) return [...(value as SVGNumberList)].map(textOf).join(' ');
  if ('valueAsString' in value) return String(value.valueAsString);
  if ('matrix' in value) return matrixText(value.matrix as DOMMatrix);
  const parts = value as Record<string, unknown>;
  return ['value', 'x', 'y', 'width', 'height'].flatMap((name) => parts[name] ?? []).join(' ');
}

/** Writes what an animation element does to its target at present on the target's copy. */
function applyAnimation(animation: SVGAnimationElement, target: SVGElement, copy: SVGElement): void {
  const name = animation.getAttribute('attributeName') ?? '';
  if (animation.localName === 'animateMotion') {
    const [own, outer] = [target, target.parentNode].map((each) =>
      (each as SVGGraphicsElement).getScreenCTM?.(),
    );
    if (own && outer)
      copy.style.cssText += `;transform:${matrixText(outer.inverse().multiply(own)).replaceAll(' ', ',')}!important;transform-origin:0 0!important;transform-box:view-box!important`;
    return;
  }
  const properties = target as unknown as Record<string, { animVal?: unknown } | undefined>;
  const values = (PROPERTY_NAMES[name] ?? [name]).map((property) => properties[property]?.animVal);
  const computed = getComputedStyle(target).getPropertyValue(name);
  if (name === 'points') copy.setAttribute(name, textOf(properties.animatedPoints));
  else if (values[0] !== undefined) copy.setAttribute(name, values.map(textOf).join(' '));
  else if (computed) copy.style.setProperty(name, computed, 'important');
}

function stillAt(drawing: Document, timeMs: number): string {
  const root = drawing.documentElement as Element as SVGSVGElement;
  for (const svg of drawing.querySelectorAll('svg')) svg.setCurrentTime((timeMs + INTO_FRAME_MS) / 1000);
  const still = root.cloneNode(true) as SVGSVGElement;
  const copies = [still, ...still.querySelectorAll<SVGElement>('*')];
  const elements = [root, ...root.querySelectorAll('*')];
  for (const [index, element] of elements.entries()) {
    const copy = copies[index]!;
    const { animationName, animationDelay, animationPlayState } = getComputedStyle(element);
    if (animationName && animationName !== 'none' && animationPlayState !== 'paused') {
      const delays = animationDelay
        .split(',')
        .map((delay) => `${parseFloat(delay) - (timeMs + INTO_FRAME_MS) / 1000}s`);
      copy.style.setProperty('animation-delay', delays.join(), 'important');
      copy.style.setProperty('animation-play-state', 'paused', 'important');
    }
    if (!element.matches(ANIMATING_ELEMENTS)) continue;
    const target = (element as SVGAnimationElement).targetElement;
    if (target) applyAnimation(element as SVGAnimationElement, target, copies[elements.indexOf(target)]!);
    copy.remove();
  }
  return new XMLSerializer().serializeToString(still);
}

const calls: DrawingCalls = {
  open(text) {
    // As in a picture, no script runs. The recorder lets no request of this page through.
    const frame = document.createElement('iframe');
    frame.sandbox.add('allow-same-origin');
    const drawing = document.body.appendChild(frame).contentDocument!;
    drawing.documentElement.replaceWith(
      new DOMParser().parseFromString(text, 'image/svg+xml').documentElement,
    );
    for (const svg of drawing.querySelectorAll('svg')) svg.pauseAnimations();
    const times = [...drawing.querySelectorAll<SVGAnimationElement>(ANIMATING_ELEMENTS)].map(timesOf);
    for (const animation of drawing.getAnimations()) {
      const { duration, endTime, delay = 0, direction } = animation.effect!.getComputedTiming();
      const [roundMs, endMs] = [Number(duration), Number(endTime)];
      const periodMs = direction?.startsWith('alternate') ? 2 * roundMs : roundMs;
      times.push({ roundMs, beginMs: delay, endMs: endMs < Infinity ? endMs : null, periodMs });
      animation.cancel();
    }
    const endMs = Math.max(0, ...times.map((each) => each.endMs ?? Infinity));
    const isLoop = times.every((each) => each.endMs === null);
    return {
      id: drawings.push(drawing) - 1,
      endMs: endMs < Infinity ? endMs : null,
      cycles: times,
      loopMs: isLoop ? Math.max(0, ...times.map((each) => each.roundMs)) : null,
    };
  },

  stillAt: (id, timeMs) => stillAt(drawings[id]!, timeMs),
};

Object.assign(window, { ImpresarioDrawings: calls });
