import { createHash } from 'node:crypto';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { PDFArray, PDFContext, PDFDict, type PDFObject, PDFRawStream, PDFRef } from 'pdf-lib';

/** A dictionary as pdf-lib takes it, in which a string is a name. */
export type Entries = NonNullable<Parameters<PDFContext['stream']>[1]>;

const HEADER = Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n', 'latin1');

/** pdf-lib's objects need one to be made in. Nothing is ever registered here. */
const context = PDFContext.create();

export const dictOf = (entries: Entries): PDFDict => context.obj(entries);

/** A string is taken as Latin-1. */
export function deflatedStream(content: string | Uint8Array, entries: Entries = {}): PDFRawStream {
  const bytes = typeof content === 'string' ? Buffer.from(content, 'latin1') : content;
  return PDFRawStream.of(dictOf({ ...entries, Filter: 'FlateDecode' }), deflateSync(bytes));
}

/** Numbers as operands, which may have no exponent. */
export function operands(...numbers: number[]): string {
  return numbers.map((number) => Number(number.toFixed(5))).join(' ');
}

function bytesOf(object: PDFObject): Uint8Array {
  const bytes = new Uint8Array(object.sizeInBytes());
  object.copyBytesInto(bytes, 0);
  return bytes;
}

/** A PDF whose objects go to disk as they are added, so that memory holds no more than where each one is. */
export class PdfFile {
  private readonly descriptor: number;
  private readonly offsets: number[] = [];
  private readonly byHash = new Map<string, PDFRef>();
  private length = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, 'w');
  }

  /** A reference to an object that `put` has to write before the end. */
  reserve(): PDFRef {
    return PDFRef.of(this.offsets.push(0));
  }

  put(reference: PDFRef, object: PDFObject): void {
    this.write(reference, bytesOf(object));
  }

  /** Writes an object, unless one that is equal to it has been added. */
  add(object: PDFObject): PDFRef {
    const bytes = bytesOf(object);
    const hash = createHash('sha256').update(bytes).digest('base64');
    if (!this.byHash.has(hash)) {
      this.byHash.set(hash, this.reserve());
      this.write(this.byHash.get(hash)!, bytes);
    }
    return this.byHash.get(hash)!;
  }

  /** Adds an object of another PDF, and all that it refers to. No reference may lead back to where it came from. */
  adopt(object: PDFObject, source: PDFContext): PDFRef {
    const adopted = new Map<PDFRef, PDFRef>();
    const copyDict = (dict: PDFDict): PDFDict =>
      PDFDict.fromMapWithContext(new Map(dict.entries().map(([key, value]) => [key, copy(value)])), context);
    const copy = (each: PDFObject): PDFObject => {
      if (each instanceof PDFRef) {
        if (!adopted.has(each)) adopted.set(each, this.add(copy(source.lookup(each)!)));
        return adopted.get(each)!;
      }
      if (each instanceof PDFRawStream) return PDFRawStream.of(copyDict(each.dict), each.contents);
      if (each instanceof PDFArray) return context.obj(each.asArray().map(copy));
      return each instanceof PDFDict ? copyDict(each) : each;
    };
    return this.add(copy(object));
  }

  /** Writes the index that makes the file a PDF. */
  finish(catalog: Entries, info: Entries): void {
    const [Root, Info] = [this.add(dictOf({ Type: 'Catalog', ...catalog })), this.add(dictOf(info))];
    const Size = this.offsets.length + 1;
    const rows = this.offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`).join('');
    const trailer = `trailer\n${dictOf({ Size, Root, Info })}\nstartxref\n${this.length}\n%%EOF\n`;
    this.append(Buffer.from(`xref\n0 ${Size}\n0000000000 65535 f \n${rows}${trailer}`));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private write({ objectNumber }: PDFRef, bytes: Uint8Array): void {
    if (this.length === 0) this.append(HEADER);
    this.offsets[objectNumber - 1] = this.length;
    this.append(Buffer.concat([Buffer.from(`${objectNumber} 0 obj\n`), bytes, Buffer.from('\nendobj\n')]));
  }

  private append(bytes: Uint8Array): void {
    writeFileSync(this.descriptor, bytes);
    this.length += bytes.length;
  }
}
