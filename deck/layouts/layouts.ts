import { InputError } from '../input-error';
import { median, roundWithin, tidy } from '../numbers';
import { type Axis, changePose, type Pose, type Size } from '../placement/pose';
import { column, grid, row, zoomIn } from './flat';
import { type Layout, type Setting, type SettingName, SETTINGS, type Settings } from './layout';
import { carousel, circle, spiral } from './round';
import { book, cube } from './solid';

export const LAYOUTS = { row, column, grid, circle, spiral, carousel, cube, 'zoom-in': zoomIn, book };
export type LayoutName = keyof typeof LAYOUTS;

/** A step with its size before it is scaled. */
export interface LayoutItem {
  readonly pose: Pose;
  readonly size: Size;
}

/** Throws an error that names a value that a setting does not take. */
export function checkSetting(name: SettingName, value: number, spelled = String(value)): void {
  const setting: Setting = SETTINGS[name];
  if (!('min' in setting)) return;
  const isWhole = name === 'columns' || name === 'levels';
  if (value >= setting.min && value <= setting.max && (!isWhole || Number.isInteger(value))) return;
  throw new InputError(
    `${name} must be a ${isWhole ? 'whole ' : ''}number from ${setting.min} to ${setting.max}, not "${spelled}"`,
  );
}

/** All settings, with lengths counted in the pixels of a slide of this scale. */
function completed(layout: Layout, given: Partial<Settings>, scale: number): Settings {
  const entries = (Object.entries(SETTINGS) as [SettingName, Setting][]).map(([name, setting]) => {
    const value = (layout.settings.includes(name) ? given[name] : undefined) ?? setting.initial;
    if (typeof value === 'number') checkSetting(name, value);
    return [name, 'unit' in setting && setting.unit === 'px' ? Number(value) * scale : value];
  });
  return Object.fromEntries(entries);
}

/** The poses that a layout gives some slides, in round numbers. The first slide keeps its position. */
export function layOut(
  name: LayoutName,
  slides: readonly LayoutItem[],
  given: Partial<Settings> = {},
): Pose[] {
  const layout = LAYOUTS[name];
  const first = slides[0]?.pose;
  if (!first) return [];
  const isEven = name === 'zoom-in' || given.sameScale;
  const scales = slides.map(({ pose }) => Math.abs((isEven ? first : pose).scale) || 1);
  const sizes = slides.map(({ size }, index) => ({
    width: Math.max(size.width, 1) * scales[index]!,
    height: Math.max(size.height, 1) * scales[index]!,
  }));

  const spots = layout.place(sizes, completed(layout, given, median(scales)));

  return spots.map((spot, index) => {
    const { pose } = slides[index]!;
    const scale = spot.scale
      ? Number((scales[index]! * spot.scale).toPrecision(4))
      : (isEven ? first : pose).scale;
    const along = (axis: Axis): number => {
      const shift = (spot[axis] ?? 0) - (spots[0]![axis] ?? 0);
      return tidy(first[axis] + roundWithin(shift, Math.min(Math.abs(scale), 1) / 2), 9);
    };
    return changePose(pose, {
      x: along('x'),
      y: along('y'),
      z: along('z'),
      rotateX: tidy(spot.rotateX ?? 0, 2),
      rotateY: tidy(spot.rotateY ?? 0, 2),
      rotateZ: tidy(spot.rotateZ ?? 0, 2),
      ...(scale !== pose.scale && { scale }),
    });
  });
}
