export type Rgb = readonly [red: number, green: number, blue: number];

const LINEAR = Float32Array.from({ length: 256 }, (_, level) => {
  const share = level / 255;
  return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
});

export function luminanceOf([red, green, blue]: Rgb): number {
  return (
    0.2126 * LINEAR[Math.round(red)]! +
    0.7152 * LINEAR[Math.round(green)]! +
    0.0722 * LINEAR[Math.round(blue)]!
  );
}

/** The contrast ratio of WCAG, from 1 to 21. */
export function contrastOf(first: Rgb, second: Rgb): number {
  const [one, other] = [luminanceOf(first) + 0.05, luminanceOf(second) + 0.05];
  return Math.max(one, other) / Math.min(one, other);
}

/** How far apart two hues are, in levels. The eye resolves blue against yellow poorly, so that counts little. */
export function hueDistance(first: Rgb, second: Rgb): number {
  const [red, green, blue] = [first[0] - second[0], first[1] - second[1], first[2] - second[2]];
  return Math.abs(red - green) + Math.abs(blue - (red + green) / 2) / 4;
}

/** A picture of the window, addressed in the window's own pixels. */
export class Pixels {
  private constructor(private readonly image: ImageData) {}

  /** From a PNG or a JPEG of any size. */
  static async decode(base64: string): Promise<Pixels> {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const bitmap = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(innerWidth, innerHeight).getContext('2d', {
      willReadFrequently: true,
    })!;
    context.drawImage(bitmap, 0, 0, innerWidth, innerHeight);
    bitmap.close();
    return new Pixels(context.getImageData(0, 0, innerWidth, innerHeight));
  }

  at(x: number, y: number): Rgb {
    const { data, width } = this.image;
    const start = 4 * (y * width + x);
    return [data[start]!, data[start + 1]!, data[start + 2]!];
  }

  /** Whether `test` holds for at least `count` of the pixels in a rectangle. */
  has(
    count: number,
    { left, top, right, bottom }: DOMRect,
    test: (x: number, y: number) => boolean,
  ): boolean {
    const [endX, endY] = [Math.min(this.image.width, right), Math.min(this.image.height, bottom)];
    let found = 0;
    for (let y = Math.max(0, Math.floor(top)); y < endY; y++)
      for (let x = Math.max(0, Math.floor(left)); x < endX; x++)
        if (test(x, y) && ++found >= count) return true;
    return false;
  }
}
