import { mkdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { InputError } from '../../deck/input-error';
import { codeOf, fileError } from '../../host/files/file-error';
import { writeFileAtomic } from '../../host/files/write-file';
import { type DeckTarget, locationOf } from '../../host/server/served-deck';

const MAX_PART_LENGTH = 30;

/** Any text as a part of a file's name that is safe on every system. */
function namePart(text: string): string {
  return [...text.replace(/[^\p{L}\p{N}_-]+/gu, '_')].slice(0, MAX_PART_LENGTH).join('');
}

/** The folder that `--out` names. */
export class Pictures {
  private readonly taken = new Set<string>();

  private constructor(private readonly folder: string) {}

  static async open(folder: string): Promise<Pictures> {
    await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      throw codeOf(error) === 'EEXIST'
        ? new InputError(`--out ${folder} is a file, not a folder`)
        : fileError('write', folder, error);
    });
    return new Pictures(folder);
  }

  /** Writes `DECK-STEP.png`, numbered if this run has used that name, and gives its path. */
  async write(deck: DeckTarget, stepId: string, png: Uint8Array): Promise<string> {
    const location = locationOf(deck);
    const { dir, name } = parse(location?.path ?? deck.name);
    const stem = `${namePart(name === 'index' && location && !location.archive ? parse(dir).base : name)}-${namePart(stepId)}`;
    let file = `${stem}.png`;
    for (let count = 2; this.taken.has(file.toLowerCase()); count++) file = `${stem}-${count}.png`;
    this.taken.add(file.toLowerCase());
    await writeFileAtomic(join(this.folder, file), png);
    return join(this.folder, file);
  }
}
