import { readFile, stat } from 'node:fs/promises';
import { checkChecksSize, checksFileName } from '../../deck/checks/checks-file';
import { InputError } from '../../deck/input-error';
import { codeOf, fileError } from './file-error';
import type { DeckLocation } from './locate-deck';
import { writeFileAtomic } from './write-file';

/** The bytes of the checks file beside a deck, if there is one. */
export async function readChecksBytes({ path, label }: DeckLocation): Promise<Buffer | undefined> {
  const name = checksFileName(label);
  try {
    const stats = await stat(checksFileName(path));
    if (!stats.isFile()) throw new InputError(`${name} is not a file`);
    checkChecksSize(name, stats.size);
    return await readFile(checksFileName(path));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw fileError('read', name, error);
  }
}

/** Replaces the checks file beside a deck atomically, inside its zip if it came from one. */
export async function writeChecksBytes({ path, archive }: DeckLocation, bytes: Uint8Array): Promise<void> {
  await archive?.store(checksFileName(path), bytes);
  await writeFileAtomic(checksFileName(path), bytes);
}
