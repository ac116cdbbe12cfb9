import { isUtf8 } from 'node:buffer';
import { mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import AdmZip from 'adm-zip';
import { MAX_ZIP_MB } from '../../deck/assets/zip';
import { InputError, messageOf } from '../../deck/input-error';
import { codeOf, fileError } from './file-error';
import { writeFileAtomic, type WriteOptions } from './write-file';

const MAX_UNPACKED_BYTES = MAX_ZIP_MB * 2 ** 20;
const MAX_ENTRIES = 20_000;
const FILE_TYPE_BITS = 0o170000;
const SYMLINK_TYPE = 0o120000;
/** The upper half of code page 437, in which a zip's names are written unless they are UTF-8. */
const CODE_PAGE_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** Reads names as UTF-8 where they are, flagged or not, and keeps the others unflagged when the zip is rewritten. */
function nameCodec(): AdmZip.ZipTextDecoder {
  const legacyNames = new Set<string>();
  return {
    efs: (name) => !legacyNames.has(name),
    encode: (name) => Buffer.from(name),
    decode(bytes) {
      if (isUtf8(bytes)) return Buffer.from(bytes).toString();
      const name = Array.from(bytes, (byte) => CODE_PAGE_437[byte - 128] ?? String.fromCharCode(byte)).join(
        '',
      );
      legacyNames.add(name);
      return name;
    },
  };
}

function segmentsOf(entry: AdmZip.IZipEntry): string[] {
  return entry.entryName.split(/[\\/]/).filter((segment) => segment && segment !== '.');
}

function refuseUnsafe(path: string, zip: AdmZip): void {
  if (zip.getEntryCount() > MAX_ENTRIES) throw new InputError(`${path} holds more than ${MAX_ENTRIES} files`);
  let unpackedBytes = 0;
  for (const entry of zip.getEntries()) {
    if (/^([\\/]|[a-z]:)/i.test(entry.entryName) || segmentsOf(entry).includes('..')) {
      throw new InputError(`${path} holds a path that leads out of it: ${JSON.stringify(entry.entryName)}`);
    }
    if (entry.header.encrypted) throw new InputError(`${path} is protected by a password`);
    // A stored entry unpacks to its packed size whatever it declares; a deflated one is cut off at what it declares.
    unpackedBytes += Math.max(entry.header.size, entry.header.compressedSize);
  }
  if (unpackedBytes > MAX_UNPACKED_BYTES)
    throw new InputError(`${path} unpacks to more than ${MAX_ZIP_MB} MB`);
}

/** A zip, unpacked into a temporary folder that is removed when the process exits. */
export class Archive {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'impresario-zip-')));
  private unpackedStamp: string | undefined;

  private constructor(readonly path: string) {
    process.once('exit', () => rmSync(this.folder, { recursive: true, force: true }));
  }

  static async unpack(path: string): Promise<Archive> {
    const archive = new Archive(path);
    await archive.refresh();
    return archive;
  }

  /** Unpacks the zip again if something else has changed it. Symbolic links in it are left out. */
  async refresh(): Promise<void> {
    try {
      const stamp = this.stamp();
      if (stamp === this.unpackedStamp) return;
      for (const entry of (await this.open()).getEntries()) {
        if (entry.isDirectory || ((entry.attr >>> 16) & FILE_TYPE_BITS) === SYMLINK_TYPE) continue;
        const target = join(this.folder, ...segmentsOf(entry));
        await mkdir(dirname(target), { recursive: true });
        await writeFile(target, entry.getData());
      }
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
  async store(path: string, bytes: Uint8Array, options: WriteOptions = {}): Promise<void> {
    const zip = await this.open();
    const entry = zip.getEntries().find((each) => join(this.folder, ...segmentsOf(each)) === path);
    if (entry) {
      entry.setData(Buffer.from(bytes));
      entry.header.time = new Date();
    } else {
      zip.addFile(path.slice(this.folder.length + 1).replaceAll('\\', '/'), Buffer.from(bytes));
    }
    await writeFileAtomic(this.path, zip.toBuffer(), {
      beforeSwap: () => {
        if (this.stamp() !== this.unpackedStamp)
          throw new InputError(`${this.path} changed after it was opened`);
        options.beforeSwap?.();
      },
    });
    this.unpackedStamp = this.stamp();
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
    refuseUnsafe(this.path, zip);
    return zip;
  }
}
