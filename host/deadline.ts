import { InputError } from '../deck/input-error';

/** Gives what `work` gives, or throws an `InputError` that says "`complaint` within N s". */
export async function withDeadline<Result>(
  work: Promise<Result>,
  limitMs: number,
  complaint: string,
): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new InputError(`${complaint} within ${limitMs / 1000} s`)), limitMs);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** How long one call to the browser or to ffmpeg may take unless `--timeout` says otherwise. */
export const DEFAULT_TIMEOUT_MS = 60_000;
