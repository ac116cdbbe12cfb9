import { randomBytes } from 'node:crypto';
import { constants, renameSync, type Stats } from 'node:fs';
import {
  access,
  copyFile,
  lstat,
  open,
  readdir,
  readlink,
  realpath,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../deck/input-error';
import { codeOf, fileError } from './file-error';

export interface WriteOptions {
  /** Runs when the new bytes are on disk, with no pause between it and the swap. It throws to call the write off. */
  beforeSwap?: () => void;
  /** Whether content that cannot take the file's place is kept beside it. It is not worth that if it is in memory. */
  keepsRefused?: boolean;
}

/** How Windows refuses a rename while a virus scanner, an indexer or a media player has either file open. */
const HELD_CODES = ['EPERM', 'EBUSY', 'EACCES'];
const RETRY_DELAYS_MS = [20, 50, 100, 200, 400, 800, 1600];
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

/** Gives the finished scratch file the owner and mode of the one that it replaces, and makes sure that it is on disk. */
async function settle(path: string, like: Stats | undefined): Promise<void> {
  const file = await open(path, 'r+');
  try {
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

const isHeld = (error: unknown): boolean => HELD_CODES.includes(codeOf(error) ?? '');

async function whileHeld(attempt: () => Promise<void>): Promise<void> {
  for (const delayMs of RETRY_DELAYS_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    await sleep(delayMs);
  }
  return attempt();
}

/** Keeps a finished scratch file as `talk-2.mp4`, or under the next name that is free, and gives that path. */
async function keepBeside(scratch: string, target: string): Promise<string> {
  const { dir, name, ext } = parse(target);
  for (let count = 2; ; count++) {
    const path = join(dir, `${name}-${count}${ext}`);
    try {
      // A copy, since it may be the scratch file that is held.
      await copyFile(scratch, path, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      return path;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/**
 * Replaces a file in one step: a reader, a crash or a full disk sees the old content or the new, never a part.
 * `fill` writes the new content over an empty scratch file beside it, once it is clear that the file can be written.
 * Keeps the mode and owner, writes through a symlink, and refuses a read-only file even for root.
 * Throws what `fill` throws, or an `InputError` that names the file and the cause. Where another program goes on
 * holding the file, the new content is kept under another name, which the error gives.
 */
export async function replaceFileAtomic(
  path: string,
  fill: (scratchPath: string) => Promise<void>,
  { beforeSwap, keepsRefused = true }: WriteOptions = {},
): Promise<void> {
  const fail = (error: unknown): never => {
    throw fileError('write', path, error);
  };
  const existing = await stat(path).catch(() => undefined);
  if (existing) {
    if (existing.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
    if (!existing.isFile()) throw new InputError(`cannot write ${path}: it is a device or a pipe`);
    if (!(existing.mode & WRITE_BITS)) throw new InputError(`cannot write ${path}: it is read-only`);
    await access(path, constants.W_OK).catch(fail);
  }
  const target = await followLinks(path).catch(fail);
  const scratch = join(dirname(target), `.impresario-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
  await writeFile(scratch, '', { flag: 'wx', mode: existing ? 0o600 : 0o666 }).catch(fail);
  let kept: string | undefined;
  try {
    await fill(scratch);
    await whileHeld(async () => {
      await settle(scratch, existing);
      beforeSwap?.();
      renameSync(scratch, target);
    }).catch(async (error: unknown) => {
      if (!isHeld(error)) fail(error);
      const complaint = `cannot write ${path}: another program has it open, or it may not be replaced`;
      if (keepsRefused) kept = await keepBeside(scratch, target).catch(() => scratch);
      throw new InputError(kept ? `${complaint}; the finished file is kept as ${kept}` : complaint);
    });
  } finally {
    if (kept !== scratch) await rm(scratch, { force: true }).catch(() => {});
  }
  await sweep(dirname(target)).catch(() => {});
}

/** `replaceFileAtomic` for content in memory. A device or a pipe is written to, not replaced. */
export async function writeFileAtomic(
  path: string,
  data: Uint8Array | string,
  options: WriteOptions = {},
): Promise<void> {
  const writeTo = (target: string): Promise<void> =>
    writeFile(target, data).catch((error: unknown) => {
      throw fileError('write', path, error);
    });
  const existing = await stat(path).catch(() => undefined);
  const isStream = existing && !existing.isFile() && !existing.isDirectory();
  return isStream ? writeTo(path) : replaceFileAtomic(path, writeTo, { keepsRefused: false, ...options });
}
