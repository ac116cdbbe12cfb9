import { createHash } from 'node:crypto';
import { PDFArray, type PDFDocument, PDFName, type PDFNumber, PDFRawStream } from 'pdf-lib';
import type { StoredPicture } from '../protocol';
import { dictOf } from './pdf-file';
import type { Proof } from './proof';

const LARGE_BYTES = 150_000;
const MAX_PIXELS = 2560 * 1920;
const QUALITY = 85;
/** A picture that would not shrink to this share is better left as it is. */
const WORTHWHILE = 0.5;
const FORMATS: Record<string, StoredPicture['format']> = { '/DCTDecode': 'jpeg', '/FlateDecode': 'rgb' };

/** Chromium prints a JPEG at the size that the camera gave it, and any other photograph without compressing it much. */
export class LargePictures {
  /** By the hash of the original. Nothing for one that stays. */
  private readonly known = new Map<string, StoredPicture | undefined>();

  constructor(private readonly proof: Proof) {}

  /** Replaces those of a printout with JPEGs that are fit to send. The same picture always gives the same bytes. */
  async compress({ context }: PDFDocument): Promise<void> {
    for (const [reference, stream] of context.enumerateIndirectObjects()) {
      if (!(stream instanceof PDFRawStream) || stream.contents.length < LARGE_BYTES) continue;
      const smaller = await this.smaller(stream);
      if (!smaller) continue;
      const entries = { ...jpegEntries(smaller), SMask: stream.dict.get(PDFName.of('SMask')) };
      context.assign(reference, PDFRawStream.of(dictOf(entries), Buffer.from(smaller.data, 'base64')));
    }
  }

  private async smaller({ dict, contents }: PDFRawStream): Promise<StoredPicture | undefined> {
    const entry = (name: string): unknown => dict.lookup(PDFName.of(name));
    const format = FORMATS[String(entry('Filter'))];
    const space = entry('ColorSpace');
    const profile = space instanceof PDFArray && (space.lookup(1) as PDFRawStream | undefined)?.dict;
    const isColour = profile ? String(profile.get(PDFName.of('N'))) === '3' : String(space) === '/DeviceRGB';
    if (!format || String(entry('Subtype')) !== '/Image' || !isColour) return undefined;
    const hash = createHash('sha256').update(contents).digest('base64');
    if (!this.known.has(hash)) {
      const [width, height] = ['Width', 'Height'].map((name) => (entry(name) as PDFNumber).asNumber());
      const data = Buffer.from(contents).toString('base64');
      const made = await this.proof(
        'compress',
        { format, data, width: width!, height: height! },
        MAX_PIXELS,
        QUALITY,
      );
      this.known.set(hash, made.data.length < data.length * WORTHWHILE ? made : undefined);
    }
    return this.known.get(hash);
  }
}

/** What a PDF says of a colour JPEG. */
export function jpegEntries({
  width,
  height,
}: {
  width: number;
  height: number;
}): Record<string, string | number> {
  const kind = { Subtype: 'Image', Filter: 'DCTDecode', ColorSpace: 'DeviceRGB', BitsPerComponent: 8 };
  return { ...kind, Width: width, Height: height };
}
