import type { Size } from './pose';

/** What a copy of impress.js can do. A snapshot from between two releases has a mix of its own. */
export interface Release {
  /** The release that it is nearest to, for messages. */
  readonly name: string;
  /** 1.0 on: steps inherit position and offsets; rotate order, substeps, skip, stop, goto and autoplay work. */
  readonly plugins: boolean;
  readonly relTo: boolean;
  /** What `w` and `h` are fractions of. */
  readonly units: 'window' | 'canvas';
  /** Whether `data-x/y/z` take `w` and `h` too, and not only the offsets. */
  readonly unitsInCoordinates: boolean;
  /** `data-rel-position`, `data-rel-rotate-*` and `data-rel-reset`. */
  readonly relativeFrames: boolean;
  /** `data-substep-order` is ignored, sorts, or sorts and shows equal values together. */
  readonly substepOrder: 'ignored' | 'sorted' | 'grouped';
  /** After 2.0.0: Markdown loses its first line's indentation before it is split, and `marked` may render it. */
  readonly dedentsMarkdown: boolean;
  /** `data-scale-x` and `data-scale-y` beat `data-scale`. */
  readonly scalesByAxis: boolean;
  /** Whether the deck is scaled to the window and reads `data-width` and the like from its root. */
  readonly configurable: boolean;
  readonly canvas: Size;
  readonly maxScale: number;
}

const V0_2: Release = {
  name: '0.2',
  plugins: false,
  relTo: false,
  units: 'window',
  unitsInCoordinates: false,
  relativeFrames: false,
  substepOrder: 'ignored',
  dedentsMarkdown: false,
  scalesByAxis: false,
  configurable: false,
  canvas: { width: 1024, height: 768 },
  maxScale: 1,
};
const V0_5: Release = { ...V0_2, name: '0.5', configurable: true };
const V1_0: Release = { ...V0_5, name: '1.0', plugins: true };
const V1_1: Release = { ...V1_0, name: '1.1', relTo: true };
const V2_0: Release = {
  ...V1_1,
  name: '2.0',
  units: 'canvas',
  unitsInCoordinates: true,
  relativeFrames: true,
  substepOrder: 'sorted',
  canvas: { width: 1920, height: 1080 },
  maxScale: 3,
};

/** One entry for each set of rules: `0.2` stands for 0.2 and 0.3, and `0.5` for 0.4 to 0.6. */
export const RELEASES = {
  '0.1': { ...V0_2, name: '0.1', scalesByAxis: true },
  '0.2': V0_2,
  '0.5': V0_5,
  '1.0': V1_0,
  '1.1': V1_1,
  '2.0': V2_0,
  master: { ...V2_0, name: 'master', substepOrder: 'grouped', dedentsMarkdown: true },
} as const satisfies Record<string, Release>;
