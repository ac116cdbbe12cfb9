import type { OpenedDeck, OpenOptions } from './options';

/** Opens an HTML file, or a folder or zip that holds one, by the rules of the impress.js that it loads. */
export async function openDeck(deck: string, options: OpenOptions = {}): Promise<OpenedDeck> {
  return (await import('./edited-deck')).EditedDeck.open(deck, options);
}
