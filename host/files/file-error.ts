import { InputError } from '../../deck/input-error';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EBUSY: 'another program has it open',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for this disk',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'no such file or folder',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
};

/** The system's code for a failure, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A failure of the file system as an `InputError` in plain words. Any other error is given back as it is. */
export function fileError(verb: 'read' | 'write', path: string, error: unknown): unknown {
  const code = codeOf(error);
  return code ? new InputError(`cannot ${verb} ${path}: ${CAUSES[code] ?? code}`, { cause: error }) : error;
}
