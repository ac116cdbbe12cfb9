import type { DeckLocation } from '../files/locate-deck';
import { serveDeck } from './serve-deck';

/** Serves a deck for as long as `work` takes. */
export async function whileServed<Result>(
  location: DeckLocation,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const server = await serveDeck(location);
  try {
    return await work(server.url);
  } finally {
    await server.close();
  }
}
