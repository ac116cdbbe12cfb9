import { decodeFile } from '../source/encoding';
import { prescan } from '../source/prescan';
import { type AssetSource, FileAccess } from './access';
import { type ImportMap, isBare, mapSpecifier, type ModuleLexer, readImportMap } from './modules';
import { encodePath, folderOf, isPage, isScript, resolvePath } from './paths';
import { type Reference, referencesInCss, referencesInHtml, referencesInScript } from './references';
import { SiteRoots } from './site-roots';

export type { AssetSource };

/** An address in the file `from`, and the file that it stands for, which may be missing. For a `base` that is a folder or a page. */
export interface Use extends Reference {
  from: string;
  /** The file or folder that a relative address in its place would start from. */
  start: string;
  path: string;
}

/** The local files that a deck uses, and what it names but cannot take along. */
export interface Assets {
  /** The deck itself is not among them. */
  files: Set<string>;
  /** Files that it loads or links to, which are absent. */
  missing: Set<string>;
  /** Files that it may not have, each with a sentence that says why. */
  withheld: Map<string, string>;
  /** Pages, and files outside its folder, that it only links to. They would bring a whole site with them. */
  linked: Set<string>;
  /** Addresses on other machines that it loads. */
  remote: Set<string>;
  /** Addresses on other machines that it links to. */
  links: Set<string>;
  uses: Use[];
  access: FileAccess;
  roots: SiteRoots;
}

/** Where the addresses of a file start from: its own place, or a page's `<base>`, which may be any kind of address. */
interface Start {
  from: string;
  base: string;
}

/** A script's strings are about the page that runs it. */
interface Scope extends Start {
  page: Start;
  importMap: ImportMap;
}

const MAX_GUESSES = 5000;
const OTHER_MACHINE = /^((https?|ftp|file):|\/\/)/i;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;

const isRooted = (address: string): boolean => /^\/(?!\/)/.test(address);

function scannerFor(path: string): ((text: string, lex?: ModuleLexer) => Reference[]) | undefined {
  if (isPage(path) || /\.svg$/i.test(path)) return referencesInHtml;
  if (/\.(css|less)$/i.test(path)) return referencesInCss;
  return isScript(path) || /\.(md|gltf)$/i.test(path) ? referencesInScript : undefined;
}

/** An address with a `<base>` on another machine or at the site's root worked into it. */
function withBase(address: string, { base }: Start): string {
  if (SCHEME.test(address) || /^(#|\/\/)/.test(address)) return address;
  if (OTHER_MACHINE.test(base)) return folderOf(base) + address;
  return isRooted(base) ? encodePath(resolvePath(resolvePath('/', base), address)) : address;
}

/** The addresses that a reference may mean, each with its start. */
function readingsOf({ address, role }: Reference, scope: Scope): Array<[string, Start]> {
  const from = (start: Start, written = address): [string, Start] => [withBase(written, start), start];
  if (role === 'import' && isBare(address)) {
    const mapped = mapSpecifier(address, scope.importMap);
    return mapped ? [from(scope.page, mapped)] : [];
  }
  return role === 'guess' ? [from(scope), from(scope.page)] : [from(scope)];
}

class Collector {
  readonly #queue: Array<{ scope: Scope; references: Reference[] }> = [];
  /** What did not lead to a file yet. A library or a base path that is found later may change that. */
  #unresolved: Array<{ scope: Scope; reference: Reference }> = [];
  readonly #found: Array<{ scope: Scope; reference: Reference; path: string }> = [];
  readonly #guessed = new Set<string>();
  readonly #refused = new Map<string, string | undefined>();
  readonly #deckScope: Scope;
  readonly #pageEncoding: string | undefined;

  constructor(
    private readonly deckPath: string,
    html: string,
    private readonly source: AssetSource,
    private readonly assets: Assets,
  ) {
    this.#pageEncoding = prescan(html).encoding;
    this.#deckScope = this.#enqueue(deckPath, referencesInHtml(html, source.lexModule));
  }

  async run(loaded: readonly string[]): Promise<void> {
    const { assets } = this;
    for (let count = -1; count < assets.files.size;) {
      count = assets.files.size;
      for (const { scope, reference } of this.#unresolved.splice(0)) await this.#follow(reference, scope);
      await this.#drain();
      for (const path of loaded) await this.#take(path, false, this.#deckScope);
      await this.#drain();
    }
    for (const { scope, reference } of this.#unresolved) {
      const paths = this.#candidates(reference, scope);
      const path = paths.find((each) => this.#refused.get(each));
      if (path) assets.withheld.set(path, this.#refused.get(path)!);
      else if (reference.role !== 'guess' && paths[0]) {
        assets.missing.add(paths[0]);
        this.#found.push({ scope, reference, path: paths[0] });
      }
    }
    this.#listUses();
  }

  #listUses(): void {
    const { uses } = this.assets;
    const places = new Map<Start, string>();
    for (const { scope, reference, path } of this.#found) {
      const start = reference.role === 'guess' ? scope.page : scope;
      if (!places.has(start)) places.set(start, this.#basePlace(start));
      uses.push({
        address: reference.address,
        role: reference.role,
        from: scope.from,
        start: places.get(start)!,
        path,
      });
    }
    for (const [{ from, base }, path] of places)
      if (base) uses.push({ address: base, role: 'base', from, start: from, path });
  }

  #enqueue(from: string, all: Reference[], outer?: Scope): Scope {
    const start = { from, base: all.find(({ role }) => role === 'base')?.address ?? '' };
    const maps = all.filter(({ role }) => role === 'map').map(({ address }) => readImportMap(address));
    const scope: Scope =
      outer && !isPage(from)
        ? { ...outer, ...start }
        : { ...start, page: start, importMap: Object.assign({}, ...maps) };
    this.#queue.push({ scope, references: all.filter(({ role }) => role !== 'base' && role !== 'map') });
    return scope;
  }

  async #drain(): Promise<void> {
    for (let next = this.#queue.shift(); next; next = this.#queue.shift()) {
      const { scope, references } = next;
      const certain = references.filter(({ role }) => role !== 'link');
      const addresses = certain.flatMap((each) => readingsOf(each, scope).map(([address]) => address));
      await this.assets.roots.learn(addresses.filter(isRooted));
      for (const reference of references) await this.#follow(reference, scope);
    }
  }

  /** The place that a `<base>` stands for. For one from the site's root, it is where the page's files were found. */
  #basePlace({ from, base }: Start): string {
    if (!isRooted(base)) return OTHER_MACHINE.test(base) ? from : resolvePath(from, base);
    const fits = (place: string): boolean =>
      this.#found.some(
        ({ scope, reference, path }) => scope.from === from && path === resolvePath(place, reference.address),
      );
    return this.assets.roots.candidates(base).find(fits) ?? folderOf(from);
  }

  #candidates(reference: Reference, scope: Scope): string[] {
    return readingsOf(reference, scope).flatMap(([address, { from, base }]) => {
      if (OTHER_MACHINE.test(address) || SCHEME.test(address) || /^[#?]/.test(address)) return [];
      if (isRooted(address)) return this.assets.roots.candidates(address);
      return resolvePath(resolvePath(from, base), address);
    });
  }

  async #follow(reference: Reference, scope: Scope): Promise<void> {
    const { assets } = this;
    const { role } = reference;
    const [whole = ''] = readingsOf(reference, scope)[0] ?? [];
    if (OTHER_MACHINE.test(whole)) {
      if (role !== 'guess') assets[role === 'link' ? 'links' : 'remote'].add(whole);
      return;
    }
    for (const place of this.#candidates(reference, scope)) {
      const path = place.endsWith('/') && role !== 'guess' ? `${place}index.html` : place;
      if (role === 'guess' && this.#guessed.add(path).size > MAX_GUESSES) return;
      const isAside = role === 'link' && (isPage(path) || !path.startsWith(folderOf(this.deckPath)));
      if (isAside && path !== this.deckPath) {
        if (await this.source.has(path)) return void assets.linked.add(path);
      } else if (await this.#take(path, true, scope)) {
        return void this.#found.push({ scope, reference, path });
      }
    }
    this.#unresolved.push({ scope, reference });
  }

  async #take(path: string, isNamed: boolean, scope: Scope): Promise<boolean> {
    const { access, files } = this.assets;
    if (path === this.deckPath || files.has(path)) return true;
    const isAbsent = this.#refused.has(path) && !this.#refused.get(path);
    const verdict = isAbsent ? undefined : await access.judge(path, isNamed);
    if (!verdict?.realPath) return !this.#refused.set(path, verdict?.withheld);

    files.add(path);
    if (isScript(path)) await access.addLibraryOf(path);
    const scan = scannerFor(path);
    if (scan)
      this.#enqueue(
        path,
        scan(decodeFile(path, await this.source.read(path), this.#pageEncoding), this.source.lexModule),
        scope,
      );
    return true;
  }
}

/**
 * Follows a deck's references, and those of its styles, scripts, pictures and frames. `html` is its decoded source.
 * `loaded` are files that the running deck was seen to load, which no text need spell out.
 */
export async function collectAssets(
  deckPath: string,
  html: string,
  source: AssetSource,
  loaded: readonly string[] = [],
): Promise<Assets> {
  const assets: Assets = {
    files: new Set(),
    missing: new Set(),
    withheld: new Map(),
    linked: new Set(),
    remote: new Set(),
    links: new Set(),
    uses: [],
    access: await FileAccess.open(deckPath, source),
    roots: new SiteRoots(source),
  };
  await new Collector(deckPath, html, source, assets).run(loaded);
  for (const path of assets.files) assets.linked.delete(path);
  return assets;
}
