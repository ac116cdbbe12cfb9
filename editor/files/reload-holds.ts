let holdCount = 0;

export const isReloadHeld = (): boolean => holdCount > 0;

/** Puts off reloading for a change on disk until `work` is done, as while somebody rehearses. */
export async function withoutReload<Result>(work: () => Promise<Result>): Promise<Result> {
  holdCount++;
  try {
    return await work();
  } finally {
    holdCount--;
  }
}
