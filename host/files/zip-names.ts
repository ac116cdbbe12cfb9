/** The names of a zip's entries, which tools write in UTF-8, in an extra field or in the code page of their system. */
import { isAscii, isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import type AdmZip from 'adm-zip';
import { decodePath } from '../../deck/assets/paths';
import { decodeSource } from '../../deck/source/encoding';

type NameReader = (name: Buffer) => string;

const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
/** The specification's own first, then those of DOS and of Windows in other countries. */
const CODE_PAGES = [
  ...[437, 850, 866, 852, 932, 936, 949, 950, 857, 737, 775, 855, 860, 862, 863, 865, 869, 720, 874],
  ...[1252, 1251, 1250, 1253, 1254, 1255, 1256, 1257, 1258],
].map((number) => `cp${number}`);
const TEXT_FILE = /\.(x?html?|css|[cm]?js|json|md|svg)$/i;
const MAX_SEARCHED_BYTES = 16 * 2 ** 20;
const MAX_SAMPLED_NAMES = 200;

/** The name in an entry's Unicode Path field, unless the entry was renamed by a tool that does not know that field. */
function unicodePathOf({ extra, rawEntryName }: AdmZip.IZipEntry): string | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== UNICODE_PATH_FIELD) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    const isCurrent = field.length > 5 && field[0] === 1 && field.readUInt32LE(1) === crc32(rawEntryName);
    if (isCurrent) return field.toString('utf8', 5);
  }
  return undefined;
}

/** The lines of the zip's pages, styles and scripts that may name a file with letters beyond ASCII. */
function mentionsIn(entries: AdmZip.IZipEntry[]): string {
  const isPage = (entry: AdmZip.IZipEntry): number => +/\.x?html?$/i.test(entry.entryName);
  const texts = entries.filter(({ entryName }) => TEXT_FILE.test(entryName));
  const lines: string[] = [];
  let leftBytes = MAX_SEARCHED_BYTES;
  for (const entry of texts.sort((one, other) => isPage(other) - isPage(one))) {
    if (entry.header.size > leftBytes) continue;
    leftBytes -= entry.header.size;
    const { text, codec } = decodeSource(entry.getData());
    const plain = decodePath(codec.readable(text)).replace(/&#(\d{3,5});/g, (_reference, code: string) =>
      String.fromCodePoint(Number(code)),
    );
    lines.push(
      plain
        .split('\n')
        .filter((line) => /[^\0-\x7f]/.test(line))
        .join('\n'),
    );
  }
  return lines.join('\n');
}

/**
 * A zip does not say which code page it uses. It is the one in which most names are those that `mentions` holds.
 * Many tools write UTF-8 without saying so, but a short name in a code page can be valid UTF-8 by chance.
 */
async function likeliestReader(names: Buffer[], mentions: string): Promise<NameReader> {
  const { default: iconv } = await import('iconv-lite');
  const inCodePages = CODE_PAGES.map(
    (codePage): NameReader =>
      (name) =>
        iconv.decode(name, codePage),
  );
  const readers = [
    ...inCodePages.map(
      (read): NameReader =>
        (name) =>
          isUtf8(name) ? name.toString() : read(name),
    ),
    ...inCodePages,
  ];
  const text = mentions.normalize();
  const isMentioned = new Map<string, boolean>();
  const scores = readers.map((read) => {
    const segments = names
      .slice(0, MAX_SAMPLED_NAMES)
      .flatMap((name) => read(name).normalize().split(/[\\/]/));
    const telling = [...new Set(segments)].filter((segment) => /[^\0-\x7f]/.test(segment));
    for (const segment of telling)
      if (!isMentioned.has(segment)) isMentioned.set(segment, text.includes(segment));
    return telling.filter((segment) => isMentioned.get(segment)).length;
  });
  return readers[scores.indexOf(Math.max(...scores))]!;
}

/** The name of an entry that leaves no doubt about it. */
function statedName(entry: AdmZip.IZipEntry): string | undefined {
  const { rawEntryName: raw, header } = entry;
  const isPlain = isAscii(raw) || (header.flags & UTF8_FLAG && isUtf8(raw));
  return unicodePathOf(entry) ?? (isPlain ? raw.toString() : undefined);
}

/** The name of each entry. `hint` is text that may name one, such as the path that a person typed. */
export async function entryNames(entries: AdmZip.IZipEntry[], hint: string): Promise<string[]> {
  const names = entries.map(statedName);
  const unstated = entries.filter((_entry, index) => names[index] === undefined);
  if (unstated.length === 0) return names as string[];
  const read = await likeliestReader(
    unstated.map(({ rawEntryName }) => rawEntryName),
    `${hint}\n${mentionsIn(entries)}`,
  );
  return entries.map((entry, index) => names[index] ?? read(entry.rawEntryName));
}
