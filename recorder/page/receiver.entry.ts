/** A worker that gets the frames of a captured tab, and writes those that are asked for into a file. */
import type { Rgb } from '../../checker/legibility/pixels';
import type { Size } from '../../deck/placement/pose';
import { MARK_PX, type Miss, type ReceiverCalls } from '../picture-protocol';
import { blueChromaOf, fillFromRgba, lumaOf, placesOf, redChromaOf, yuvBytes } from '../yuv';

/** Conversions round differently. Two marks are further apart than twice this. */
const MARK_TOLERANCE = 2;

interface SyncFile {
  write(bytes: Uint8Array, place: { at: number }): number;
}

let size: Size;
let file: SyncFile;
let picture: Uint8Array<ArrayBuffer>;
let reader: ReadableStreamDefaultReader<VideoFrame> | undefined;
let newest: VideoFrame | undefined;
let onFrame: (() => void) | undefined;

async function readFrames(from: ReadableStreamDefaultReader<VideoFrame>): Promise<void> {
  for (let next = await from.read(); !next.done; next = await from.read()) {
    newest?.close();
    newest = next.value;
    onFrame?.();
  }
}

async function bears(frame: VideoFrame, mark: Rgb): Promise<boolean> {
  if (frame.format !== 'I420') return false;
  const { x, y } = frame.visibleRect!;
  const corner = new Uint8Array(6);
  await frame.copyTo(corner, { rect: { x, y, width: MARK_PX, height: MARK_PX } });
  const luma = lumaOf(...mark);
  return [luma, luma, luma, luma, blueChromaOf(...mark), redChromaOf(...mark)].every(
    (level, at) => Math.abs(level - corner[at]!) <= MARK_TOLERANCE,
  );
}

/** Paints the mark over with the pixels beside it, and writes the picture. */
function write(offset: number): void {
  for (let y = 0; y < MARK_PX && size.width > MARK_PX; y++) {
    const beside = placesOf(size, MARK_PX, y);
    for (let x = 0; x < MARK_PX; x++)
      for (const [plane, at] of placesOf(size, x, y).entries()) picture[at] = picture[beside[plane]!]!;
  }
  if (file.write(picture, { at: offset }) < picture.length) throw new Error('no space left');
}

async function tryNewest(mark: Rgb, offset: number): Promise<Miss | undefined> {
  const frame = newest?.clone();
  if (!frame) return 'late';
  try {
    if (frame.displayWidth !== size.width || frame.displayHeight !== size.height) {
      // It is told of once.
      newest!.close();
      newest = undefined;
      return 'other size';
    }
    if (!(await bears(frame, mark))) return 'late';
    await frame.copyTo(picture);
    write(offset);
    return undefined;
  } finally {
    frame.close();
  }
}

const calls: ReceiverCalls = {
  async open(wanted, token) {
    size = wanted;
    picture = new Uint8Array(yuvBytes(size));
    const handle = await (await navigator.storage.getDirectory()).getFileHandle('pictures', { create: true });
    file = await (
      handle as unknown as { createSyncAccessHandle(): Promise<SyncFile> }
    ).createSyncAccessHandle();
    file.write(new TextEncoder().encode(token), { at: 0 });
  },

  async follow(frames) {
    await reader?.cancel();
    void readFrames((reader = frames.getReader()));
  },

  async take(mark, offset, limitMs) {
    let isOver = false;
    const timer = setTimeout(() => ((isOver = true), onFrame?.()), limitMs);
    try {
      for (;;) {
        const isLastTry = isOver;
        const news = new Promise<void>((resolve) => (onFrame = resolve));
        const miss = await tryNewest(mark, offset);
        if (miss !== 'late' || isLastTry) return miss;
        await news;
      }
    } finally {
      clearTimeout(timer);
    }
  },

  async convert(pngBase64, offset) {
    const text = atob(pngBase64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const bitmap = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(size.width, size.height).getContext('2d', {
      willReadFrequently: true,
    })!;
    context.drawImage(bitmap, 0, 0);
    bitmap.close();
    fillFromRgba(picture, size, context.getImageData(0, 0, size.width, size.height).data);
    write(offset);
  },
};

onmessage = ({ data: [name, ...args] }: MessageEvent<[keyof ReceiverCalls, ...unknown[]]>) => {
  (Reflect.apply(calls[name], calls, args) as Promise<unknown>).then(
    (result) => postMessage({ result }),
    (error: unknown) => postMessage({ failure: String(error) }),
  );
};
