import { randomBytes } from 'node:crypto';
import { constants, renameSync, type Stats } from 'node:fs';
import { access, lstat, open, readdir, readlink, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../deck/input-error';
import { codeOf, fileError } from './file-error';

export interface WriteOptions {
  /** Runs when the new bytes are on disk, with no pause between it and the swap. It throws to call the write off. */
  beforeSwap?: () => void;
}

const WRITE_BITS = 0o222;
const PERMISSION_BITS = 0o7777;
const SCRATCH_NAME = /^\.impresario-(\d+)-[\da-f]+\.tmp$/;

/** The file that writing to `path` would change, which need not exist yet. */
async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  const folder = await realpath(dirname(path));
  const isLink = (await lstat(path).catch(() => undefined))?.isSymbolicLink();
  return isLink ? followLinks(resolve(folder, await readlink(path))) : join(folder, basename(path));
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** Removes what writers that were killed halfway have left behind. */
async function sweep(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const writer = SCRATCH_NAME.exec(name)?.[1];
    if (writer && !isRunning(Number(writer))) await rm(join(folder, name), { force: true });
  }
}

async function writeScratch(path: string, data: Uint8Array | string, like: Stats | undefined): Promise<void> {
  const file = await open(path, 'wx', like ? 0o600 : 0o666);
  try {
    await file.writeFile(data);
    if (like) {
      // Only root may give a file away, and some file systems have neither owners nor modes.
      await file.chown(like.uid, like.gid).catch(() => file.chown(-1, like.gid).catch(() => {}));
      await file.chmod(like.mode & PERMISSION_BITS).catch(() => {});
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * Replaces a file's content in one step: a reader, a crash or a full disk sees the old bytes or the new, never a part.
 * Keeps the mode and owner, writes through a symlink, and refuses a read-only file even for root.
 * Throws an `InputError` that names the file and the cause.
 */
export async function writeFileAtomic(
  path: string,
  data: Uint8Array | string,
  options: WriteOptions = {},
): Promise<void> {
  let scratch: string | undefined;
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
    // A device or a pipe is written to, not replaced.
    if (existing && !existing.isFile()) return await writeFile(path, data);
    if (existing && !(existing.mode & WRITE_BITS))
      throw new InputError(`cannot write ${path}: it is read-only`);
    if (existing) await access(path, constants.W_OK);

    const target = await followLinks(path);
    scratch = join(dirname(target), `.impresario-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
    await writeScratch(scratch, data, existing);
    options.beforeSwap?.();
    renameSync(scratch, target);
    await sweep(dirname(target)).catch(() => {});
  } catch (error) {
    if (scratch) await rm(scratch, { force: true }).catch(() => {});
    throw fileError('write', path, error);
  }
}
