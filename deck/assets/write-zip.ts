import { Zip, ZipPassThrough } from 'fflate';

/** The most that a zip may hold, unpacked, whether it is read or written. */
export const MAX_ZIP_MB = 512;

const COMPRESSED =
  /\.(a?png|jpe?g|gif|webp|avif|heic|jxl|woff2?|mp[34]|m4[av]|mov|mkv|web[am]|og[agv]|opus|flac|aac|zip|gz|br|7z|svgz|docx|xlsx|pptx|od[pst])$/i;

/** Whether a file is of a kind that is compressed already, so that deflating it would only take time. */
export function isCompressed(path: string): boolean {
  return COMPRESSED.test(path);
}

/** An entry that the platform has deflated, which keeps fflate's own compressor out of the editor's script. */
class DeflatedEntry extends ZipPassThrough {
  constructor(
    name: string,
    private readonly deflated: Uint8Array<ArrayBuffer>,
  ) {
    super(name);
    this.compression = 8;
  }

  protected override process(): void {
    this.ondata(null, this.deflated, true);
  }
}

async function deflate(bytes: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const stream = new Blob([bytes as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new CompressionStream('deflate-raw'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A zip of files, given by their paths inside it. */
export async function writeZip(files: Iterable<[string, Uint8Array]>): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part as Uint8Array<ArrayBuffer>);
  });
  for (const [path, bytes] of files) {
    const entry = isCompressed(path)
      ? new ZipPassThrough(path)
      : new DeflatedEntry(path, await deflate(bytes));
    zip.add(entry);
    entry.push(bytes, true);
  }
  zip.end();
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}
