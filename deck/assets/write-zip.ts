import { Zip, ZipPassThrough } from 'fflate';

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

/** A zip of files, given by their paths inside it. */
export async function writeZip(files: Iterable<[string, Uint8Array]>): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part as Uint8Array<ArrayBuffer>);
  });
  for (const [path, bytes] of files) {
    const stream = new Blob([bytes as Uint8Array<ArrayBuffer>])
      .stream()
      .pipeThrough(new CompressionStream('deflate-raw'));
    const entry = new DeflatedEntry(path, new Uint8Array(await new Response(stream).arrayBuffer()));
    zip.add(entry);
    entry.push(bytes, true);
  }
  zip.end();
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}
