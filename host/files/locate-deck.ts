import { open, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { InputError } from '../../deck/input-error';
import { checkDeckSize } from '../../deck/model/open';
import type { Archive } from './archive';
import { addressLabel, isWebAddress } from './deck-address';
import { fileError } from './file-error';
import { findDecks } from './find-decks';
import { printable } from '../printable';
import { writeFileAtomic, type WriteOptions } from './write-file';

/** Where the deck that a `DECK` argument names is. */
export interface DeckLocation {
  /** The absolute path of the HTML file on disk. Its assets lie around it. */
  readonly path: string;
  /** The HTML file's name. */
  readonly name: string;
  /** What to call it in messages: `talk.html`, `talks/intro.html`, `talks.zip/intro.html`. */
  readonly label: string;
  /** Set when `path` is a temporary copy, unpacked from this zip and removed when that is closed. */
  readonly archive?: Archive;
  /** The real paths of the files and folders that `--allow` opens to the deck. */
  readonly allowed?: readonly string[];
  /** The deck's bytes. Throws an `InputError` if they cannot be read or are past the limit. */
  read(): Promise<Buffer>;
  /** Replaces the deck atomically, inside its zip if it came from one. */
  write(bytes: Uint8Array, options?: WriteOptions): Promise<void>;
}

export interface LocateOptions {
  /** Picks one of several decks in a folder or zip. */
  readonly choose?: (decks: string[], folder: string) => Promise<string>;
  /** `--allow PATH` */
  readonly allow?: string | readonly string[];
}

const MAX_LISTED = 20;
const ZIP_SIGNATURES = ['PK\x03\x04', 'PK\x05\x06'];

function locationOf(path: string, label: string, archive?: Archive): DeckLocation {
  return {
    path,
    name: basename(path),
    label,
    archive,
    async read() {
      try {
        if (archive?.isClosed) await archive.refresh();
        checkDeckSize(label, (await stat(path)).size);
        return await readFile(path);
      } catch (error) {
        throw fileError('read', label, error);
      }
    },
    async write(bytes, options) {
      await archive?.store(path, bytes, options);
      if (!archive?.isClosed) await writeFileAtomic(path, bytes, archive ? {} : options);
    },
  };
}

async function isZip(path: string): Promise<boolean> {
  if (/\.zip$/i.test(path)) return true;
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0);
    return ZIP_SIGNATURES.includes(buffer.toString('latin1'));
  } finally {
    await file.close();
  }
}

async function chooseIn(
  folder: string,
  label: string,
  { choose }: LocateOptions,
  archive?: Archive,
): Promise<DeckLocation> {
  const decks = await findDecks(folder, label);
  if (decks.length === 0) throw new InputError(`${label} holds no impress.js deck`);
  if (decks.length > 1 && !choose) {
    const names = decks.slice(0, MAX_LISTED).map((deck) => printable(join(label, deck)));
    if (decks.length > MAX_LISTED) names.push('…');
    throw new InputError(`${label} holds ${decks.length} decks; name one of them: ${names.join(', ')}`);
  }
  const deck = decks.length === 1 ? decks[0]! : await choose!(decks, label);
  return locationOf(resolve(folder, deck), join(label, deck), archive);
}

async function locateInZip(zipPath: string, argument: string, options: LocateOptions): Promise<DeckLocation> {
  const { Archive } = await import('./archive');
  const archive = await Archive.unpack(zipPath, relative(zipPath, argument));
  try {
    const path = archive.placeOf(join(archive.folder, relative(zipPath, argument)));
    const stats = await stat(path);
    return stats.isDirectory()
      ? await chooseIn(path, argument, options, archive)
      : locationOf(path, argument, archive);
  } catch (error) {
    archive.close();
    throw error;
  }
}

/** The zip that a path such as `talks.zip/intro.html` leads into. */
async function zipAbove(path: string): Promise<string | undefined> {
  const parent = dirname(path);
  if (parent === path) return undefined;
  const stats = await stat(parent).catch(() => undefined);
  if (!stats) return zipAbove(parent);
  return stats.isFile() && (await isZip(parent)) ? parent : undefined;
}

async function locate(argument: string, options: LocateOptions): Promise<DeckLocation> {
  try {
    const zipPath = await zipAbove(argument);
    if (zipPath) return await locateInZip(zipPath, argument, options);
    const stats = await stat(argument);
    if (stats.isDirectory()) return await chooseIn(argument, argument, options);
    if (!stats.isFile()) throw new InputError(`${argument} is not an HTML file, a folder or a zip`);
    return (await isZip(argument))
      ? await locateInZip(argument, argument, options)
      : locationOf(resolve(argument), argument);
  } catch (error) {
    throw fileError('read', argument, error);
  }
}

function allowedPaths({ allow = [] }: LocateOptions): Promise<string[]> {
  const real = async (path: string): Promise<string> => {
    if (typeof path !== 'string' || !path) throw new InputError('--allow must name a file or a folder');
    return realpath(path).catch((error: unknown) => {
      throw fileError('read', `${path}, which --allow names`, error);
    });
  };
  return Promise.all([allow].flat().map(real));
}

/**
 * Finds the deck that a command's argument names: an HTML file, a folder, a zip, or a path inside a zip.
 * Among several decks it asks `choose`, and without that throws an `InputError` that lists them.
 */
export async function locateDeck(argument: string, options: LocateOptions = {}): Promise<DeckLocation> {
  if (typeof argument !== 'string') throw new InputError(`the deck must be a path, not ${String(argument)}`);
  if (isWebAddress(argument)) {
    throw new InputError(
      `${addressLabel(argument)} is an address, which has no file to work on or to write to: name the deck's HTML file (only record, export and check take an address)`,
    );
  }
  const allowed = await allowedPaths(options);
  return { ...(await locate(argument, options)), allowed };
}
