import { InputError } from '../../deck/input-error';
import { type AddressOptions, fetchDeck, isWebAddress } from '../files/deck-address';
import type { DeckTarget } from '../files/deck-target';
import { type DeckLocation, type LocateOptions, locateDeck } from '../files/locate-deck';
import { withoutTokens } from './own-servers';

export type { DeckTarget };

export type TargetOptions = LocateOptions & AddressOptions;

/** The deck's place on disk, unless it is an address. */
export function locationOf(target: DeckTarget): DeckLocation | undefined {
  return 'url' in target ? undefined : target;
}

/** The deck's place on disk. For an address it throws, saying that `what` (such as "a zip") needs the files. */
export function requireFiles(target: DeckTarget, what: string): DeckLocation {
  const location = locationOf(target);
  if (location) return location;
  throw new InputError(
    `${what} needs the deck's files, and ${target.label} is served by another program: name its HTML file, or that of its build`,
  );
}

/** Finds the deck that the argument of `record`, `export` or `check` names. */
export async function locateTarget(argument: string, options: TargetOptions = {}): Promise<DeckTarget> {
  if (!isWebAddress(argument)) return locateDeck(argument, options);
  return fetchDeck(argument, options);
}

/** Gives `work` a way to find decks, and removes the zips that were unpacked for it when it ends. */
export async function withTargets<Result>(
  options: TargetOptions | undefined,
  work: (locate: (argument: string) => Promise<DeckTarget>) => Promise<Result>,
): Promise<Result> {
  const targets: DeckTarget[] = [];
  try {
    return await work(async (argument) => {
      const target = await locateTarget(argument, options);
      targets.push(target);
      return target;
    });
  } finally {
    for (const { archive } of targets) archive?.close();
  }
}

/** Serves a deck for as long as `work` takes. An address is used as it is. No error that it throws holds the token. */
export async function whileServed<Result>(
  target: DeckTarget,
  onWarning: (sentence: string) => void,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  if ('url' in target) return work(target.url);
  const { serveDeck } = await import('./serve-deck');
  const server = await serveDeck(target, { onWarning });
  try {
    return await work(server.url);
  } catch (error) {
    if (error instanceof Error) {
      // A `DOMException`, as a cancelled call throws, cannot be written to.
      Reflect.set(error, 'stack', error.stack && withoutTokens(error.stack));
      Reflect.set(error, 'message', withoutTokens(error.message));
    }
    throw error;
  } finally {
    await server.close();
  }
}
