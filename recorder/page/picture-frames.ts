import { phaseAt } from '../cycles';
import type { Files } from './files';
import { hashOf } from './hash';

/** One of the pictures that an animated picture goes through. */
export interface PictureFrame {
  /** Equal for equal pictures of one file. */
  key: string;
  /** The time in the file at which the next one is due: `Infinity` after the last, the present if it flows. */
  untilMs: number;
  /** A `data:` address of it, which the browser shows with no request. */
  address(): Promise<string>;
}

export interface AnimatedPicture {
  /** In pixels, unless it is a drawing. */
  readonly width?: number;
  /** Whether it repeats for ever, and after so short a time that it has no beginning to miss. */
  readonly isShortLoop: boolean;
  frameAt(timeMs: number): Promise<PictureFrame>;
}

const SHORT_LOOP_MS = 5000;
/** Browsers show a picture whose delay is this short for 100 ms. */
const TOO_SHORT_MS = 10;
const USUAL_DELAY_MS = 100;
/** A frame's time is worked out by division, and can fall just short of a picture's. */
export const SAME_TIME_MS = 1e-3;
/** How many characters of addresses are kept for the next time round, for all pictures together. */
const CACHE_LENGTH = 48e6;
/** The same for each drawing. */
const DRAWING_CACHE_LENGTH = 4e6;
const SVG_MOTION = /<(\w+:)?(animate\w*|set)\b|@(-webkit-)?keyframes/;
/** A file's name and its server may both be wrong about its type. Each is the start of a file that can be animated. */
const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/gif', /^GIF8/],
  ['image/png', /^.PNG(?:(?!IDAT)[^])*(acTL|$)/],
  ['image/webp', /^RIFF[^]{4}WEBPVP8X/],
  ['image/avif', /^[^]{4}ftyp[^]{0,60}avis/],
];
const START_BYTES = 4096;

let cachedLength = 0;

/** A GIF, PNG, WebP or AVIF. Its pictures are decoded as the clock reaches them. */
class Bitmaps implements AnimatedPicture {
  width = 0;
  isShortLoop = false;
  /** When each picture ends, as far as they have been decoded. */
  private readonly endsMs: number[] = [];
  private readonly addresses = new Map<number, string>();
  private count: number;

  private constructor(
    private readonly decoder: ImageDecoder,
    private readonly track: ImageTrack,
  ) {
    this.count = track.frameCount;
  }

  static async open(data: ArrayBuffer, type: string): Promise<Bitmaps | undefined> {
    const decoder = new ImageDecoder({ data, type, preferAnimation: true });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    const track = decoder.tracks.selectedTrack;
    if (!track || track.frameCount < 2) return void decoder.close();
    const bitmaps = new Bitmaps(decoder, track);
    await bitmaps.measureUntil(SHORT_LOOP_MS);
    bitmaps.isShortLoop = track.repetitionCount === Infinity && bitmaps.lengthMs <= SHORT_LOOP_MS;
    return bitmaps;
  }

  /** Of one round; `Infinity` while that is not known. */
  private get lengthMs(): number {
    return this.endsMs.length === this.count ? this.endsMs.at(-1)! : Infinity;
  }

  async frameAt(exactMs: number): Promise<PictureFrame> {
    const timeMs = exactMs + SAME_TIME_MS;
    await this.measureUntil(timeMs);
    const { repetitionCount } = this.track;
    const round = Math.min(Math.floor(timeMs / this.lengthMs), repetitionCount);
    const roundMs = round && round * this.lengthMs;
    const found = this.endsMs.findIndex((endMs) => roundMs + endMs > timeMs);
    const index = found < 0 ? this.count - 1 : found;
    const isLast = round === repetitionCount && index === this.count - 1;
    return {
      key: String(index),
      untilMs: isLast ? Infinity : roundMs + this.endsMs[index]!,
      address: () => this.addressOf(index),
    };
  }

  private async measureUntil(timeMs: number): Promise<void> {
    while (this.endsMs.length < this.count && (this.endsMs.at(-1) ?? 0) <= timeMs) {
      const frameIndex = this.endsMs.length;
      try {
        const { image } = await this.decoder.decode({ frameIndex });
        const delayMs = (image.duration ?? 0) / 1000;
        this.width = image.displayWidth;
        this.endsMs.push((this.endsMs.at(-1) ?? 0) + (delayMs > TOO_SHORT_MS ? delayMs : USUAL_DELAY_MS));
        image.close();
      } catch (error) {
        // A file that is cut short ends early.
        if (frameIndex === 0) throw error;
        this.count = frameIndex;
      }
    }
  }

  private async addressOf(frameIndex: number): Promise<string> {
    const known = this.addresses.get(frameIndex);
    if (known) return known;
    const { image } = await this.decoder.decode({ frameIndex });
    const address = await pngOf(image);
    image.close();
    if (cachedLength + address.length <= CACHE_LENGTH) {
      cachedLength += address.length;
      this.addresses.set(frameIndex, address);
    }
    return address;
  }
}

const { getContext } = HTMLCanvasElement.prototype;
const realCreateBitmap = createImageBitmap.bind(window);

/** The canvas takes the pixels over, which is quicker than drawing them. */
async function pngOf(image: VideoFrame): Promise<string> {
  const canvas = document.createElementNS('http://www.w3.org/1999/xhtml', 'canvas') as HTMLCanvasElement;
  Object.assign(canvas, { width: image.displayWidth, height: image.displayHeight });
  const context = getContext.call(canvas, 'bitmaprenderer') as ImageBitmapRenderingContext;
  context.transferFromImageBitmap(await realCreateBitmap(image));
  return canvas.toDataURL();
}

/** An SVG file. A picture cannot be sought, so a page beside the deck runs the drawing and gives still copies of it. */
async function openDrawing(text: string, hash: string): Promise<AnimatedPicture> {
  const { id, endMs, loopMs, cycles } = await window.ImpresarioOpenDrawing(text);
  const stills = new Map<string, Omit<PictureFrame, 'untilMs'>>();
  const stillAt = async (timeMs: number): Promise<Omit<PictureFrame, 'untilMs'>> => {
    const phase = phaseAt(cycles, timeMs);
    if (stills.has(phase)) return stills.get(phase)!;
    const still = await window.ImpresarioDrawingAt(id, timeMs);
    if (stills.size * still.length > DRAWING_CACHE_LENGTH) stills.clear();
    const address = async (): Promise<string> => `data:image/svg+xml,${encodeURIComponent(still)}${hash}`;
    return stills.set(phase, { key: String(hashOf(still)), address }).get(phase)!;
  };
  return {
    isShortLoop: loopMs !== null && loopMs <= SHORT_LOOP_MS,
    async frameAt(exactMs) {
      const timeMs = Math.min(exactMs, endMs ?? Infinity);
      return { ...(await stillAt(timeMs)), untilMs: timeMs === endMs ? Infinity : timeMs };
    },
  };
}

async function startOf(response: Response): Promise<string> {
  const reader = response.body!.getReader();
  let start = '';
  while (start.length < START_BYTES) {
    const { value } = await reader.read();
    if (!value) break;
    start += String.fromCharCode(...value.subarray(0, START_BYTES));
  }
  void reader.cancel();
  return start;
}

async function read(url: string, files: Files): Promise<Response | undefined> {
  if (!/^http/.test(url) || new URL(url).origin === location.origin) {
    const response = await files.open(url).catch(() => null);
    // One that does not load is reported as such.
    if (response !== undefined) return response ?? undefined;
  }
  const hasLoaded = await new Promise<boolean>((resolve) =>
    Object.assign(new Image(), { onload: () => resolve(true), onerror: () => resolve(false), src: url }),
  );
  const address = hasLoaded && (await window.ImpresarioReadPicture(url));
  return address ? files.open(address) : undefined;
}

function decodeXml(bytes: ArrayBuffer, start: string): string {
  const marked = start.startsWith('\xff\xfe') ? 'utf-16le' : start.startsWith('\xfe\xff') && 'utf-16be';
  return new TextDecoder(marked || /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1]).decode(bytes);
}

/** Gives nothing for a picture that stands still or does not load. Rejects if it cannot be told. */
export async function openPicture(url: string, files: Files): Promise<AnimatedPicture | undefined> {
  const response = await read(url, files);
  if (!response) return undefined;
  const start = await startOf(response.clone());
  const [type] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  if (type) return Bitmaps.open(await response.arrayBuffer(), type);
  if (!response.headers.get('Content-Type')?.includes('svg')) return void response.body?.cancel();
  const text = decodeXml(await response.arrayBuffer(), start);
  return SVG_MOTION.test(text) ? openDrawing(text, new URL(url).hash) : undefined;
}
