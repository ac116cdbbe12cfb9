import { isUtf8 } from 'node:buffer';
import { mkdirSync, statSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import AdmZip from 'adm-zip';
import { isCompressed, MAX_ZIP_MB } from '../../deck/assets/write-zip';
import { InputError, messageOf } from '../../deck/input-error';
import { codeOf, fileError } from './file-error';
import { makeTemporaryFolder, removeAtExit, removeTemporaryFolder } from './temporary-folders';
import { writeFileAtomic, type WriteOptions } from './write-file';
import { entryNames } from './zip-names';

const MAX_UNPACKED_BYTES = MAX_ZIP_MB * 2 ** 20;
const MAX_ENTRIES = 20_000;
const FILE_TYPE_BITS = 0o170000;
const SYMLINK_TYPE = 0o120000;
const STORED = 0;

/** Keeps the names that are not UTF-8 apart, and unflagged when the zip is rewritten. */
function nameCodec(): AdmZip.ZipTextDecoder {
  const legacyNames = new Set<string>();
  return {
    efs: (name) => !legacyNames.has(name),
    encode: (name) => Buffer.from(name),
    decode(bytes) {
      const name = Buffer.from(bytes).toString(isUtf8(bytes) ? 'utf8' : 'latin1');
      if (!isUtf8(bytes)) legacyNames.add(name);
      return name;
    },
  };
}

function refuseUnusable(path: string, zip: AdmZip): void {
  if (zip.getEntryCount() > MAX_ENTRIES) throw new InputError(`${path} holds more than ${MAX_ENTRIES} files`);
  let unpackedBytes = 0;
  for (const { header } of zip.getEntries()) {
    if (header.encrypted) throw new InputError(`${path} is protected by a password`);
    // A stored entry unpacks to its packed size whatever it declares; a deflated one is cut off at what it declares.
    unpackedBytes += Math.max(header.size, header.compressedSize);
  }
  if (unpackedBytes > MAX_UNPACKED_BYTES)
    throw new InputError(`${path} unpacks to more than ${MAX_ZIP_MB} MB`);
}

/** Removes the folder of an archive that a program let go of without closing it. */
const abandoned = new FinalizationRegistry(removeTemporaryFolder);

/** A zip, unpacked into a temporary folder until it is closed or the process exits. */
export class Archive {
  readonly folder = makeTemporaryFolder('zip');
  isClosed = false;
  private unpackedStamp: string | undefined;
  /** Where each entry is unpacked, by its name in the zip. */
  private places = new Map<string, string>();

  private constructor(
    readonly path: string,
    private readonly hint: string,
  ) {
    abandoned.register(this, this.folder);
  }

  /** `hint` may name an entry, which helps to tell the code page of the names. */
  static async unpack(path: string, hint = ''): Promise<Archive> {
    const archive = new Archive(path, hint);
    await archive.refresh().catch((error: unknown) => {
      archive.close();
      throw error;
    });
    return archive;
  }

  /** Removes the unpacked files. `store` still works, and `refresh` unpacks them again. */
  close(): void {
    this.isClosed = true;
    removeTemporaryFolder(this.folder);
  }

  /**
   * Where the entry is that a path below `folder` names. macOS writes `é` as two characters and an editor as one,
   * so every name is unpacked in the composed form.
   */
  placeOf(path: string): string {
    return path.startsWith(this.folder) ? this.folder + path.slice(this.folder.length).normalize() : path;
  }

  /** Unpacks the zip again if something else has changed it. Symbolic links in it are left out. */
  async refresh(): Promise<void> {
    try {
      const stamp = this.stamp();
      if (stamp === this.unpackedStamp && !this.isClosed) return;
      if (this.isClosed) {
        mkdirSync(this.folder, { mode: 0o700 });
        removeAtExit(this.folder);
        this.isClosed = false;
      }
      const entries = (await this.open()).getEntries();
      const places = (await entryNames(entries, this.hint)).map((name) => this.placeFor(name));
      for (const [index, entry] of entries.entries()) {
        if (entry.isDirectory || ((entry.attr >>> 16) & FILE_TYPE_BITS) === SYMLINK_TYPE) continue;
        await mkdir(dirname(places[index]!), { recursive: true });
        await writeFile(places[index]!, entry.getData());
      }
      this.places = new Map(entries.map(({ entryName }, index) => [entryName, places[index]!]));
      this.unpackedStamp = stamp;
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (/^E[A-Z]+$/.test(codeOf(error) ?? '')) throw fileError('read', this.path, error);
      throw new InputError(
        `${this.path} is not a zip, or is damaged (${messageOf(error).replace('ADM-ZIP: ', '')})`,
      );
    }
  }

  /** Rewrites the zip atomically with `bytes` as the unpacked file `path`. Its other entries stay as they are. */
  store(path: string, bytes: Uint8Array, options: WriteOptions = {}): Promise<void> {
    return this.storeAll(new Map([[path, bytes]]), options);
  }

  /** `store` for several files, in one rewrite. */
  async storeAll(files: ReadonlyMap<string, Uint8Array>, options: WriteOptions = {}): Promise<void> {
    const zip = await this.open();
    for (const [path, bytes] of files) this.put(zip, path, Buffer.from(bytes));
    await writeFileAtomic(this.path, zip.toBuffer(), {
      beforeSwap: () => {
        if (this.stamp() !== this.unpackedStamp)
          throw new InputError(`${this.path} changed after it was opened`);
        options.beforeSwap?.();
      },
    });
    this.unpackedStamp = this.stamp();
  }

  private put(zip: AdmZip, path: string, bytes: Buffer): void {
    const place = this.placeOf(path);
    let entry = zip.getEntries().findLast(({ entryName }) => this.places.get(entryName) === place);
    if (entry) {
      entry.setData(bytes);
      entry.header.time = new Date();
    } else {
      entry = zip.addFile(path.slice(this.folder.length + 1).replaceAll('\\', '/'), bytes);
      this.places.set(entry.entryName, place);
    }
    if (isCompressed(path)) entry.header.method = STORED;
  }

  private placeFor(name: string): string {
    const segments = name.split(/[\\/]/);
    if (/^([\\/]|[a-z]:)/i.test(name) || segments.includes('..'))
      throw new InputError(`${this.path} holds a path that leads out of it: ${JSON.stringify(name)}`);
    return this.placeOf(join(this.folder, ...segments));
  }

  private stamp(): string {
    const { ino, size, mtimeMs } = statSync(this.path);
    return `${ino} ${size} ${mtimeMs}`;
  }

  private async open(): Promise<AdmZip> {
    if (statSync(this.path).size > MAX_UNPACKED_BYTES) {
      throw new InputError(`${this.path} is larger than ${MAX_ZIP_MB} MB`);
    }
    const zip = new AdmZip(await readFile(this.path), { noSort: true, decoder: nameCodec() });
    refuseUnusable(this.path, zip);
    return zip;
  }
}
