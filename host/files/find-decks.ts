import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../deck/input-error';

const MAX_ENTRIES = 50_000;
const MAX_SNIFFED_BYTES = 64 * 2 ** 20;
const PAGE_NAME = /\.x?html?$/i;
const SKIPPED_NAME = /^(\.|node_modules$|bower_components$|__MACOSX$)/;
const STEP = /class\s*=\s*(["']?|"[^"]{0,500}\s|'[^']{0,500}\s)step["'\s>]/i;
const ROOT = /id\s*=\s*["']?impress["'\s>]/i;

async function looksLikeDeck(path: string): Promise<boolean> {
  const stats = await stat(path);
  if (!stats.isFile() || stats.size > MAX_SNIFFED_BYTES) return false;
  // Markup is ASCII in every encoding, apart from the zero bytes of UTF-16.
  const text = (await readFile(path, 'latin1')).replaceAll('\0', '');
  return ROOT.test(text) || (STEP.test(text) && /impress/i.test(text));
}

/**
 * The decks in and below a folder, as relative paths with the shallowest first. A folder's only page counts whatever
 * it holds, so that the command can say what is wrong with it. `label` names the folder in errors.
 */
export async function findDecks(folder: string, label: string): Promise<string[]> {
  const pages: string[] = [];
  const folders = [''];
  let entryCount = 0;
  for (const current of folders) {
    const entries = await readdir(join(folder, current), { withFileTypes: true }).catch(() => []);
    entryCount += entries.length;
    if (entryCount > MAX_ENTRIES) {
      throw new InputError(`${label} holds more than ${MAX_ENTRIES} files; name the deck's HTML file`);
    }
    for (const entry of entries.sort((first, second) => first.name.localeCompare(second.name))) {
      if (SKIPPED_NAME.test(entry.name)) continue;
      if (entry.isDirectory()) folders.push(join(current, entry.name));
      else if (PAGE_NAME.test(entry.name)) pages.push(join(current, entry.name));
    }
  }
  if (pages.length === 1) return pages;
  const decks: string[] = [];
  for (const page of pages) if (await looksLikeDeck(join(folder, page)).catch(() => false)) decks.push(page);
  return decks;
}
