import { readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { decodePath } from '../../deck/assets/paths';
import { detectRelease, releaseNamed } from '../../deck/placement/detect-release';
import { type Markup, textOf } from '../../deck/source/markup';
import { type Release, RELEASES } from '../../deck/placement/release';

const MAX_SCRIPT_BYTES = 20 * 1024 * 1024;
const REMOTE = /^([a-z][a-z\d+.-]+:|\/\/)/i;

async function releaseOfFile(path: string): Promise<Release | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size > MAX_SCRIPT_BYTES) return undefined;
  return readFile(path, 'utf8').then(detectRelease, () => undefined);
}

/**
 * An address that starts with `/` counts from the site's root, which may be any folder above the deck, or starts with
 * the base path that the deck is published at.
 */
function placesOf(address: string, deckPath: string): string[] {
  const path = decodePath(address.replace(/[?#][^]*/, '')).replaceAll('\\', '/');
  const folders = [dirname(deckPath)];
  while (path.startsWith('/') && dirname(folders.at(-1)!) !== folders.at(-1))
    folders.push(dirname(folders.at(-1)!));
  const segments = path.split('/');
  const ways = path.startsWith('/')
    ? segments.slice(1).map((_name, index) => segments.slice(index + 1).join('/'))
    : [path];
  return ways.flatMap((way) => folders.map((folder) => join(folder, way)));
}

/** The release that an address such as `…/impress.js@1.1.0/js/impress.js` names. */
function releaseInAddress(address: string): Release | undefined {
  const version = /impress(?:\.?js)?[@/-]v?(0\.[1-6]|[12]\.\d+|[12](?=\/)|master|latest)/i.exec(address)?.[1];
  if (version === 'latest' || !version) return undefined;
  return releaseNamed(version);
}

/** The release of the impress.js that a deck loads, from a file or inline, or failing that from its address. */
export async function findRelease(markup: Markup, deckPath?: string): Promise<Release | undefined> {
  const scripts = markup.tags.filter((tag) => tag.name === 'script');
  const base = markup.tags.find((tag) => tag.name === 'base')?.attributes.href?.replace(/[^/]*$/, '') ?? '';
  // Of two copies, the later one is the one that runs.
  const addresses = scripts.flatMap(({ attributes }) => attributes.src?.trim() || []).reverse();
  const likeliestFirst = addresses.toSorted((one, other) => +/impress/i.test(other) - +/impress/i.test(one));
  for (const address of likeliestFirst.map((own) =>
    REMOTE.test(own) || own.startsWith('/') ? own : base + own,
  )) {
    for (const path of REMOTE.test(address) || !deckPath ? [] : placesOf(address, deckPath)) {
      const release = (await releaseOfFile(path)) ?? (await releaseOfFile(path.normalize()));
      if (release) return release;
    }
  }
  // A deck that was exported as one file holds its scripts in `data:` addresses.
  const embedded = addresses.filter((address) => /^data:/i.test(address)).map(decodePath);
  const inline = [...scripts.map((tag) => textOf(tag)), ...embedded].map(detectRelease);
  return [...inline, ...addresses.filter((address) => !/^data:/i.test(address)).map(releaseInAddress)].find(
    Boolean,
  );
}

/** The likeliest release for a deck whose impress.js is out of reach, going by the attributes that it uses. */
export function assumeRelease({ steps }: Markup): Release {
  const uses = (pattern: RegExp): boolean =>
    steps.some(({ attributes }) => Object.keys(attributes).some((name) => pattern.test(name)));
  return RELEASES[uses(/^data-rel-(position|rotate|reset)/) ? '2.0' : '1.1'];
}
