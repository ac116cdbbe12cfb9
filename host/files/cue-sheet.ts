import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { checkSheetSize } from '../../deck/timing/cue-sheet/decode';
import { type ReadOptions, readSheet, type SheetValues } from '../../deck/timing/cue-sheet/read';
import { InputError } from '../../deck/input-error';
import type { TimingDeck } from '../../deck/timing/timeline';
import { fileError } from './file-error';
import type { DeckLocation } from './locate-deck';
import { printable } from '../printable';

/** Stops at the limit, so that a huge file or an endless pipe is refused quickly. */
async function readLimited(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let byteCount = 0;
  for await (const chunk of (path === '-'
    ? process.stdin
    : createReadStream(path)) as AsyncIterable<Buffer>) {
    checkSheetSize((byteCount += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Whether the deck was saved after the sheet was, as it is when the sheet has been applied. */
async function isOlder(path: string, location?: DeckLocation): Promise<boolean> {
  if (path === '-' || !location) return false;
  const savedMs = async (file: string): Promise<number> =>
    (await stat(file).catch(() => undefined))?.mtimeMs ?? NaN;
  return (await savedMs(path)) < (await savedMs(location.archive?.path ?? location.path));
}

/**
 * Reads a cue sheet from a file, or from standard input for `-`, and passes on its notes. Errors name the file.
 */
export async function readSheetFile(
  path: string,
  deck: TimingDeck,
  onWarning: (sentence: string) => void,
  { location, ...options }: ReadOptions & { location?: DeckLocation } = {},
): Promise<SheetValues> {
  const name = path === '-' ? 'standard input' : printable(path);
  try {
    const bytes = await readLimited(path);
    const mayBeApplied = options.mayBeApplied || (await isOlder(path, location)) || undefined;
    const values = readSheet(bytes, deck, { ...options, mayBeApplied });
    for (const note of [...values.notes, values.choiceNote]) if (note) onWarning(`${name}: ${note}`);
    return values;
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${name}: ${error.message}`)
      : fileError('read', path, error);
  }
}
