import { existsSync, readFileSync } from 'node:fs';
import chardet from 'chardet';
import type { Deck } from '../../deck/model/deck';
import { releaseNamed } from '../../deck/placement/detect-release';
import { InputError } from '../../deck/input-error';
import { checkHasSteps, parseDeck, placeDeck } from '../../deck/model/open';
import type { Size } from '../../deck/placement/pose';
import type { DeckTarget } from './deck-target';
import { assumeRelease, findRelease } from './find-release';
import { type DeckLocation, locateDeck, type LocateOptions } from './locate-deck';

export interface ReadOptions extends LocateOptions {
  /** `--impress VERSION` */
  readonly impress?: string;
  /** `--window WxH` */
  readonly window?: string;
}

export interface DeckFile {
  readonly deck: Deck;
  readonly location: DeckLocation;
  /** The bytes that it was read from. */
  readonly bytes: Buffer;
}

const GUESS_SAMPLE_BYTES = 256 * 1024;

/** Goes by the runs of text that hold bytes beyond ASCII, since the markup around them reads as English. */
export function guessEncoding(bytes: Buffer): string | undefined {
  const runs = bytes.toString('latin1', 0, GUESS_SAMPLE_BYTES).split(/[<>]/);
  const sample = runs.filter((run) => /[\x80-\xff]/.test(run)).join(' ');
  return chardet.detect(Buffer.from(sample, 'latin1')) ?? undefined;
}

/** Reads `WxH`. `flag` is for the error. */
export function parseSize(flag: string, text: string): Size {
  const [, width, height] = /^(\d{1,6})\s*[x×]\s*(\d{1,6})$/i.exec(String(text).trim())?.map(Number) ?? [];
  if (!width || !height) throw new InputError(`${flag} must be a size such as 1280x720, not "${text}"`);
  return { width, height };
}

/** Opens `bytes` as the deck at `location`, by the rules of the impress.js that it loads. */
export async function deckFromBytes(
  location: DeckTarget,
  bytes: Buffer,
  options: ReadOptions,
  onWarning: (sentence: string) => void,
): Promise<Deck> {
  const named = options.impress === undefined ? undefined : releaseNamed(String(options.impress));
  const window = options.window === undefined ? undefined : parseSize('--window', options.window);
  const parsed = parseDeck(bytes, { name: location.label, guessEncoding: () => guessEncoding(bytes) });
  checkHasSteps(parsed);
  let release = named ?? (await findRelease(parsed.markup, 'url' in location ? undefined : location.path));
  if (!release) {
    release = assumeRelease(parsed.markup);
    onWarning(
      `${location.label}: its impress.js was not found; assuming ${release.name} (--impress names another)`,
    );
  }
  return placeDeck(parsed, { release, window });
}

/** Opens the deck that a `DECK` argument names. Close `location.archive`, if there is one, when done. */
export async function readDeck(
  argument: string,
  options: ReadOptions,
  onWarning: (sentence: string) => void,
): Promise<DeckFile> {
  const location = await locateDeck(argument, options);
  try {
    const bytes = await location.read();
    return { deck: await deckFromBytes(location, bytes, options, onWarning), location, bytes };
  } catch (error) {
    location.archive?.close();
    throw error;
  }
}

/** Replaces a deck with `saved`, unless that changes nothing. Refuses if it no longer is what was read. */
export async function replaceDeck(
  { location, bytes }: Omit<DeckFile, 'deck'>,
  saved: Uint8Array,
): Promise<void> {
  if (bytes.equals(saved)) return;
  const beforeSwap = (): void => {
    if (existsSync(location.path) && !readFileSync(location.path).equals(bytes))
      throw new InputError(`${location.label} changed after it was opened, and was left as it is`);
  };
  await location.write(saved, { beforeSwap });
}
