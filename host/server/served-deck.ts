import { type DeckLocation, type LocateOptions, locateDeck } from '../files/locate-deck';

/** A deck that a browser can be pointed at. */
export type DeckTarget = DeckLocation;

/** Finds the deck that the argument of `record`, `export` or `check` names. */
export function locateTarget(argument: string, options: LocateOptions = {}): Promise<DeckTarget> {
  return locateDeck(argument, options);
}

/** Serves a deck for as long as `work` takes. */
export async function whileServed<Result>(
  target: DeckTarget,
  onWarning: (sentence: string) => void,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const { serveDeck } = await import('./serve-deck');
  const server = await serveDeck(target, { onWarning });
  try {
    return await work(server.url);
  } finally {
    await server.close();
  }
}
