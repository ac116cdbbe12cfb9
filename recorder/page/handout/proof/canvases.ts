import type { StoredPicture } from '../../../handout/protocol';

export type Canvas = OffscreenCanvasRenderingContext2D;

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function newCanvas(width: number, height: number): Canvas {
  return new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
}

export function pixelsOf(context: Canvas): ImageData {
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}

export async function openJpeg(base64: string, factor = 1): Promise<Canvas> {
  const bitmap = await createImageBitmap(new Blob([bytesOf(base64)]));
  const context = shrink(bitmap, factor);
  bitmap.close();
  return context;
}

export async function openStored({ format, data, width, height }: StoredPicture): Promise<Canvas> {
  if (format === 'jpeg') return openJpeg(data);
  const inflated = new Blob([bytesOf(data)]).stream().pipeThrough(new DecompressionStream('deflate'));
  const rgb = new Uint8Array(await new Response(inflated).arrayBuffer());
  const pixels = new ImageData(width, height);
  const rgba = pixels.data.fill(255);
  for (let from = 0, to = 0; to < rgba.length; to += 2) {
    rgba[to++] = rgb[from++]!;
    rgba[to++] = rgb[from++]!;
    rgba[to] = rgb[from++]!;
  }
  const context = newCanvas(width, height);
  context.putImageData(pixels, 0, 0);
  return context;
}

export function shrink(picture: ImageBitmap | OffscreenCanvas, factor: number): Canvas {
  const smaller = newCanvas(Math.ceil(picture.width * factor), Math.ceil(picture.height * factor));
  smaller.imageSmoothingQuality = 'medium';
  smaller.drawImage(picture, 0, 0, smaller.canvas.width, smaller.canvas.height);
  return smaller;
}

async function base64Of(blob: Blob): Promise<string> {
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    Object.assign(reader, { onload: resolve, onerror: reject }).readAsDataURL(blob);
  });
  return (reader.result as string).split(',')[1]!;
}

/** In base64. `quality` is out of 100. */
export async function toJpeg({ canvas }: Canvas, quality: number): Promise<string> {
  return base64Of(await canvas.convertToBlob({ type: 'image/jpeg', quality: quality / 100 }));
}

/** A byte for each pixel, deflated, in base64. */
export async function toGrey(context: Canvas, levels: number): Promise<string> {
  const step = 255 / (levels - 1);
  const { data } = pixelsOf(context);
  const grey = new Uint8Array(data.length / 4);
  for (let at = 0; at < grey.length; at++) grey[at] = Math.round(Math.round(data[at * 4]! / step) * step);
  return base64Of(
    await new Response(new Blob([grey]).stream().pipeThrough(new CompressionStream('deflate'))).blob(),
  );
}
