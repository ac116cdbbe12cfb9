import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { clipAddress, type NewClip } from '../../deck/timing/attach-clips';
import type { Cue } from '../../deck/timing/timeline';
import type { Archive } from '../../host/files/archive';
import { fileError } from '../../host/files/file-error';
import { writeFileAtomic } from '../../host/files/write-file';
import { lengthMsOf, openWav } from '../../recorder/sound/wav';

const FOLDER = 'voice';
const MAX_STEM_CHARACTERS = 40;

/** How the addresses of the clips that were spoken here end. */
export const SPOKEN_ADDRESS = /(^|\/)voice\/[^/]*-spoken-[\da-f]{8}(-\d+)?\.wav$/;

/** The new clips of one call. They wait in a scratch folder until all are made, and none replaces a file. */
export class ClipStore {
  /** The scratch file for each path that is to be written. */
  private readonly waiting = new Map<string, string>();

  constructor(
    /** What the addresses in the deck will count from. */
    private readonly baseFolder: string,
    private readonly scratchFolder: string,
  ) {}

  /** Where a cue's clip with this `ending` goes, unless another file is there. */
  pathFor(cue: Cue, ending: string): string {
    return join(this.baseFolder, FOLDER, `${stemOf(cue)}-${ending}.wav`);
  }

  /** Takes a WAV file for a cue. `ending` stands for its content, so a file of that name is mostly the same one. */
  async add(cue: Cue, ending: string, bytes: Buffer): Promise<NewClip> {
    const scratch = join(this.scratchFolder, `clip-${this.waiting.size}.wav`);
    await writeFile(scratch, bytes);
    const lengthMs = lengthMsOf(openWav(scratch)!);
    for (let count = 1; ; count++) {
      const numbered = count > 1 ? `${ending}-${count}` : ending;
      const path = this.pathFor(cue, numbered);
      const present = this.waiting.get(path) ?? (existsSync(path) ? path : undefined);
      if (!present) this.waiting.set(path, scratch);
      else if (!(await readFile(present).catch(() => undefined))?.equals(bytes)) continue;
      return { src: clipAddress(`${FOLDER}/${stemOf(cue)}-${numbered}.wav`), lengthMs };
    }
  }

  /** Writes the clips, into `archive` too if they lie in one, and then runs `save`. If that fails, they go again. */
  async commit(archive: Archive | undefined, save?: () => Promise<void>): Promise<void> {
    const written: string[] = [];
    let madeFolder: string | undefined;
    try {
      for (const [path, scratch] of this.waiting) {
        madeFolder ??= await mkdir(dirname(path), { recursive: true }).catch((error: unknown) => {
          throw fileError('write', dirname(path), error);
        });
        await writeFileAtomic(path, await readFile(scratch));
        written.push(path);
      }
      if (archive && written.length > 0)
        await archive.storeAll(
          new Map(await Promise.all(written.map(async (path) => [path, await readFile(path)] as const))),
        );
      await save?.();
    } catch (error) {
      for (const path of written) await rm(path, { force: true });
      if (madeFolder) await rmdir(madeFolder).catch(() => {});
      throw error;
    }
  }
}

/** A file name that says whose clip it is. It is ASCII, so a deck in any encoding can name it. */
function stemOf({ id, stepIndex, substep }: Cue): string {
  const words = id
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const name = words?.join('-').slice(0, MAX_STEM_CHARACTERS) ?? `step-${stepIndex + 1}`;
  return substep ? `${name}-${substep}` : name;
}
