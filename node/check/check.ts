import type { CheckOptions, Finding } from './options';

/**
 * Checks the layout and the pinned styles of decks. A folder stands for all the decks in and below it. An unusable
 * deck does not keep the others from being checked; the call rejects at the end.
 */
export async function check(decks: string | string[], options: CheckOptions = {}): Promise<Finding[]> {
  return (await import('./check-decks')).checkDecks([decks].flat(), options);
}
