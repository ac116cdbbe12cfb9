import { folderOf, isHidden, relativePath, resolvePath } from './paths';
import { type Reference, referencesInCss, referencesInHtml, referencesInScript } from './references';
import { decodeSource } from '../source/encoding';

/** A disk, a web server or a picked folder, with paths as in `paths.ts`. */
export interface AssetSource {
  /** The folders that an address such as `/js/impress.js` may start from, the likeliest first. */
  roots: string[];
  has(path: string): Promise<boolean>;
  read(path: string): Promise<Uint8Array>;
}

/** The local files that a deck uses, and what it names but cannot take along. */
export interface Assets {
  /** The deck itself is not among them. */
  files: Set<string>;
  /** Files that it loads or links to, which are absent or withheld. */
  missing: Set<string>;
  /** Addresses on other machines that it loads. */
  remote: Set<string>;
  /** Addresses on other machines that it links to. */
  links: Set<string>;
  /** Each address that starts with `/`, the file that names it, and the file that it stands for. */
  rooted: Array<{ from: string; address: string; path: string }>;
}

const MAX_GUESSES = 5000;
const PAGE = /\.x?html?$/i;
const OTHER_MACHINE = /^((https?|ftp|file):|\/\/)/i;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const WEB_FILE =
  /\.([cm]?js|wasm|css|less|x?html?|svg|a?png|jpe?g|gif|webp|avif|bmp|ico|cur|woff2?|[ot]tf|eot|mp[34]|m4[av]|mov|web[am]|og[agv]|opus|wav|flac|aac|vtt|pdf|gl(b|tf))$/i;

/** Whether a file is of a kind that pages show or run. Only those may come from outside a deck's folder. */
export function isWebFile(path: string): boolean {
  return WEB_FILE.test(path);
}

function scannerFor(path: string): ((text: string) => Reference[]) | undefined {
  if (PAGE.test(path) || /\.svg$/i.test(path)) return referencesInHtml;
  if (/\.(css|less)$/i.test(path)) return referencesInCss;
  return /\.([cm]?js|md)$/i.test(path) ? referencesInScript : undefined;
}

/** Follows a deck's references, and those of its styles, scripts, pictures and frames. `html` is its decoded source. */
export async function collectAssets(deckPath: string, html: string, source: AssetSource): Promise<Assets> {
  const assets: Assets = {
    files: new Set(),
    missing: new Set(),
    remote: new Set(),
    links: new Set(),
    rooted: [],
  };
  const queue = [{ from: deckPath, references: referencesInHtml(html) }];
  const refused = new Set<string>();
  let guessCount = 0;

  async function take(path: string, role: Reference['role']): Promise<boolean> {
    if (path === deckPath || assets.files.has(path)) return true;
    const isInside = path.startsWith(folderOf(deckPath));
    if (refused.has(path) || isHidden(relativePath(deckPath, path))) return false;
    // A linked page is another document, which would bring a whole site with it.
    if (role === 'link' ? !isInside || PAGE.test(path) : !isInside && !isWebFile(path)) return false;
    if (role === 'guess' && ++guessCount > MAX_GUESSES) return false;
    if (path.endsWith('/') || !(await source.has(path))) return !refused.add(path);

    assets.files.add(path);
    const scan = scannerFor(path);
    if (scan) {
      const { text, codec } = decodeSource(await source.read(path));
      queue.push({ from: path, references: scan(codec.readable(text)) });
    }
    return true;
  }

  async function follow(from: string, base: string, { address, role }: Reference): Promise<void> {
    if (OTHER_MACHINE.test(address)) {
      if (role !== 'guess') assets[role === 'load' ? 'remote' : 'links'].add(address);
      return;
    }
    if (SCHEME.test(address) || /^[#?]/.test(address)) return;
    const isRooted = address.startsWith('/');
    // A script's imports start from the script, and what it fetches starts from the page.
    const candidates = isRooted
      ? source.roots.map((root) => root + resolvePath('/', address).slice(1))
      : [base, ...(role === 'guess' ? [deckPath] : [])].map((start) => resolvePath(start, address));
    for (const path of candidates) {
      if (!(await take(path, role))) continue;
      if (isRooted) assets.rooted.push({ from, address, path });
      return;
    }
    if (role !== 'guess') assets.missing.add(candidates[0]!);
  }

  for (const { from, references } of queue) {
    const base = references.find(({ role }) => role === 'base')?.address ?? '';
    for (const { address, role } of references) {
      if (role === 'base') continue;
      const isRemote = OTHER_MACHINE.test(base) && !/^(#|\/\/)/.test(address) && !SCHEME.test(address);
      await follow(from, resolvePath(from, base), {
        address: isRemote ? folderOf(base) + address : address,
        role,
      });
    }
  }
  return assets;
}
