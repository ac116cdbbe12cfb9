import type { NewOptions, NewResult } from './options';

/** Writes `index.html`, its style sheet and impress.js into a folder. Rejects, and writes nothing, if one of them is there. */
export async function newDeck(folder: string, options: NewOptions = {}): Promise<NewResult> {
  return (await import('./write-folder')).writeFolder(folder, options);
}
