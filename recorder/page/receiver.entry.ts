/** A worker that gets the frames of a captured tab, and writes those that are asked for into a file. */
import type { Size } from '../../deck/placement/pose';
import { colourOf, MARK_PX } from '../marks';
import { type Miss, type ReceiverCalls } from '../picture-protocol';
import { blueChromaOf, fillFromRgba, lumaOf, placesOf, redChromaOf, yuvBytes } from '../yuv';
import { CapturePace } from './capture-pace';

/** Conversions round differently. Two marks are further apart than twice this. */
const MARK_TOLERANCE = 2;
/** Two can be on their way. The browser lowers the quality for a reader that holds many. */
const KEPT_FRAMES = 3;
const LATER_MARKS = [1, 2, 3];

interface SyncFile {
  write(bytes: Uint8Array, place: { at: number }): number;
}

let size: Size;
let file: SyncFile;
let picture: Uint8Array<ArrayBuffer>;
let reader: ReadableStreamDefaultReader<VideoFrame> | undefined;
/** The last frames that have come, the oldest first. Of those in a row with one corner, only the first. */
const recent: { frame: VideoFrame; corner: Uint8Array }[] = [];
const pace = new CapturePace();
let hasOtherSize = false;
let lastCorner = '';
let onFrame: (() => void) | undefined;

function dropOldest(count: number): void {
  for (const { frame } of recent.splice(0, Math.max(0, count))) frame.close();
}

async function keep(frame: VideoFrame): Promise<void> {
  hasOtherSize = frame.displayWidth !== size.width || frame.displayHeight !== size.height;
  if (hasOtherSize || frame.format !== 'I420') return frame.close();
  const { x, y } = frame.visibleRect!;
  const corner = new Uint8Array(6);
  await frame.copyTo(corner, { rect: { x, y, width: MARK_PX, height: MARK_PX } });
  const isMarked = corner.join() !== lastCorner;
  lastCorner = corner.join();
  pace.note(performance.now(), isMarked);
  if (!isMarked) return frame.close();
  recent.push({ frame, corner });
  dropOldest(recent.length - KEPT_FRAMES);
}

async function readFrames(from: ReadableStreamDefaultReader<VideoFrame>): Promise<void> {
  for (let next = await from.read(); !next.done; next = await from.read()) {
    await keep(next.value);
    onFrame?.();
  }
}

function isMark(corner: Uint8Array, mark: number): boolean {
  const colour = colourOf(mark);
  const luma = lumaOf(...colour);
  return [luma, luma, luma, luma, blueChromaOf(...colour), redChromaOf(...colour)].every(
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

async function tryRecent(mark: number, offset: number): Promise<Miss | undefined> {
  const at = recent.findLastIndex(({ corner }) => isMark(corner, mark));
  if (at < 0) {
    if (recent.some(({ corner }) => LATER_MARKS.some((by) => isMark(corner, mark + by))))
      return 'passed over';
    const miss = hasOtherSize ? 'other size' : 'late';
    // It is told of once.
    hasOtherSize = false;
    return miss;
  }
  dropOldest(at);
  const { frame } = recent.shift()!;
  await frame.copyTo(picture).finally(() => frame.close());
  write(offset);
  return undefined;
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
    dropOldest(recent.length);
    lastCorner = '';
    void readFrames((reader = frames.getReader()));
  },

  async take(mark, offset, limitMs) {
    let isOver = false;
    const timer = setTimeout(() => ((isOver = true), onFrame?.()), limitMs);
    try {
      for (;;) {
        const isLastTry = isOver;
        const news = new Promise<void>((resolve) => (onFrame = resolve));
        const miss = await tryRecent(mark, offset);
        if (miss !== 'late' || isLastTry) return { miss, mayPassOver: pace.mayPassOver };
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
