import type { Rgb } from './pixels';

export interface Colour {
  readonly rgb: Rgb;
  readonly alpha: number;
}

/** A computed colour in sRGB; nothing for one in another space. */
export function parseColour(text: string): Colour | undefined {
  const numbers = /^rgba?\((.*)\)$/.exec(text)?.[1]!.split(',').map(Number);
  return numbers && { rgb: [numbers[0]!, numbers[1]!, numbers[2]!], alpha: numbers[3] ?? 1 };
}

export function blend({ rgb, alpha }: Colour, behind: Rgb): Rgb {
  const channel = (at: 0 | 1 | 2): number => rgb[at] * alpha + behind[at] * (1 - alpha);
  return [channel(0), channel(1), channel(2)];
}

/** What the browser paints where the page paints nothing. */
export function windowColour(): Rgb {
  const { colorScheme } = getComputedStyle(document.documentElement);
  const meta = document.querySelector<HTMLMetaElement>('meta[name="color-scheme" i]')?.content ?? '';
  const schemes = colorScheme === 'normal' ? meta : colorScheme;
  const isDark =
    schemes.includes('dark') &&
    (!schemes.includes('light') || matchMedia('(prefers-color-scheme: dark)').matches);
  return isDark ? [18, 18, 18] : [255, 255, 255];
}
