import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folders = new Set<string>();

function removeAll(): void {
  for (const folder of folders) removeTemporaryFolder(folder);
}

/** Has `folder` removed when the process exits, unless it has been by then. All folders share one listener. */
export function removeAtExit(folder: string): void {
  if (folders.size === 0) process.on('exit', removeAll);
  folders.add(folder);
}

/** Makes an empty folder, `impresario-PURPOSE-…`, that does not outlast the process. */
export function makeTemporaryFolder(purpose: string): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `impresario-${purpose}-`)));
  removeAtExit(folder);
  return folder;
}

export function removeTemporaryFolder(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // Another program holds a file in it. It is tried again at the exit.
    return;
  }
  folders.delete(folder);
  if (folders.size === 0) process.off('exit', removeAll);
}
