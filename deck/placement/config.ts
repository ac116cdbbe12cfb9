import type { Attributes } from '../source/attributes';
import type { Size } from './pose';
import type { Release } from './release';

/** Reads a value as impress.js does: empty is 0, and absent or not a number is `fallback`. */
export function impressNumber(value: string | null | undefined, fallback = 0): number {
  const number = Number(value ?? NaN);
  return Number.isNaN(number) ? fallback : number;
}

/** What the root's attributes and the release's defaults come to. */
export interface DeckConfig extends Size {
  readonly minScale: number;
  readonly maxScale: number;
  readonly perspective: number;
  readonly transitionMs: number;
}

export function readConfig(root: Attributes, release: Release): DeckConfig {
  const read = (name: string, fallback: number): number =>
    release.configurable ? impressNumber(root[`data-${name}`], fallback) : fallback;
  return {
    width: read('width', release.canvas.width),
    height: read('height', release.canvas.height),
    minScale: read('min-scale', release.configurable ? 0 : 1),
    maxScale: read('max-scale', release.maxScale),
    perspective: read('perspective', 1000),
    transitionMs: read('transition-duration', 1000),
  };
}

/** The factor by which impress.js scales a deck in a window of this size. */
export function windowScale(config: DeckConfig, window: Size): number {
  const fit = Math.min(window.width / config.width, window.height / config.height);
  return Math.max(Math.min(fit, config.maxScale || Infinity), config.minScale);
}
