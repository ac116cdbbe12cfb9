import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { findDecks } from '../host/files/find-decks';

export interface NamedDeck {
  name: string;
  path: string;
}

/** One deck from each folder in `folder`: its `index.html` if that is one. */
export async function outsideDecks(
  folder: string,
  isChosen: (name: string) => boolean,
): Promise<NamedDeck[]> {
  const decks: NamedDeck[] = [];
  for (const name of readdirSync(folder).filter(isChosen)) {
    const found = await findDecks(join(folder, name), name).catch((): string[] => []);
    const file = found.includes('index.html') ? 'index.html' : found[0];
    if (file) decks.push({ name, path: join(folder, name, file) });
  }
  return decks;
}
