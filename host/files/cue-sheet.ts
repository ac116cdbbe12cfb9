import { createReadStream } from 'node:fs';
import { checkSheetSize } from '../../deck/timing/cue-sheet/decode';
import { readSheet, type SheetValues } from '../../deck/timing/cue-sheet/read';
import { InputError } from '../../deck/input-error';
import type { TimingDeck } from '../../deck/timing/timeline';
import { fileError } from './file-error';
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

/**
 * Reads a cue sheet from a file, or from standard input for `-`, and passes on its notes. Errors name the file.
 */
export async function readSheetFile(
  path: string,
  deck: TimingDeck,
  onWarning: (sentence: string) => void,
  columns?: readonly string[],
): Promise<SheetValues> {
  const name = path === '-' ? 'standard input' : printable(path);
  try {
    const values = readSheet(await readLimited(path), deck, { columns });
    for (const note of values.notes) onWarning(`${name}: ${note}`);
    return values;
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${name}: ${error.message}`)
      : fileError('read', path, error);
  }
}
