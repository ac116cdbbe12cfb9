import type { Pose, Size } from '../placement/pose';

/** A number with a range, or a switch. */
export type Setting = { readonly label: string; readonly help: string } & (
  | { readonly initial: number; readonly min: number; readonly max: number; readonly unit?: 'px' | '°' }
  | { readonly initial: boolean }
);

export const SETTINGS = {
  gap: { label: 'Gap', help: 'space between slides', initial: 100, min: 0, max: 10_000, unit: 'px' },
  columns: {
    label: 'Columns',
    help: 'slides in a row; 0 for as many as rows',
    initial: 0,
    min: 0,
    max: 1000,
  },
  snake: { label: 'Snake', help: 'run every other row backwards', initial: false },
  arc: { label: 'Arc', help: 'part of a full turn to fill', initial: 360, min: 30, max: 360, unit: '°' },
  upright: { label: 'Upright', help: 'do not turn the slides along the curve', initial: false },
  depth: { label: 'Depth', help: 'how far each slide sinks', initial: 0, min: 0, max: 10_000, unit: 'px' },
  drop: { label: 'Drop', help: 'how much lower each slide is', initial: 0, min: 0, max: 10_000, unit: 'px' },
  box: { label: 'Close the sides', help: 'make it only as high as the slides', initial: false },
  ratio: { label: 'Ratio', help: 'how many times smaller each slide is', initial: 4, min: 2, max: 10 },
  levels: {
    label: 'Levels',
    help: 'slides in a dive, before the next one starts',
    initial: 5,
    min: 2,
    max: 10,
  },
  angle: { label: 'Angle', help: 'turn from one page to the next', initial: 90, min: 5, max: 180, unit: '°' },
  sameScale: { label: 'Same scale', help: 'give all slides the scale of the first', initial: false },
} as const satisfies Record<string, Setting>;

export type SettingName = keyof typeof SETTINGS;
export type Settings = {
  readonly [Name in SettingName]: (typeof SETTINGS)[Name]['initial'] extends boolean ? boolean : number;
};

/** Where a layout puts a slide, about any origin. `scale` multiplies the slide's own. */
export type Spot = Partial<Omit<Pose, 'rotateOrder'>>;

export interface Layout {
  readonly label: string;
  readonly description: string;
  readonly settings: readonly SettingName[];
  /** `sizes` are as the deck shows them, each slide's scale included. */
  place(sizes: readonly Size[], settings: Settings): Spot[];
}

export const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(most, value), 0);

/** A box that any of the slides fits in. */
export const envelope = (sizes: readonly Size[]): Size => ({
  width: largest(sizes.map(({ width }) => width)),
  height: largest(sizes.map(({ height }) => height)),
});

/** The centres of stretches that are laid end to end from 0, with `gap` between them. */
export function centres(lengths: readonly number[], gap: number): number[] {
  let end = -gap;
  return lengths.map((length) => (end += gap + length) - length / 2);
}

export function groupsOf<Item>(items: readonly Item[], count: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / count) }, (_, at) =>
    items.slice(at * count, (at + 1) * count),
  );
}
