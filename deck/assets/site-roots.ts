import type { AssetSource } from './access';
import { resolvePath } from './paths';

/** A deck that was built to be published at `prefix`, such as `/my-talk/`, has what lies there in `folder`. */
interface BasePath {
  prefix: string;
  folder: string;
}

const MAX_PREFIX_SEGMENTS = 4;
const MAX_SAMPLED = 100;
/** `/img/logo.png` with `logo.png` beside the deck is a wrong address, not a deck that is published at `/img/`. */
const ASSET_FOLDER =
  /\/(js|scripts?|css|styles?|img|images?|pics?|pictures?|photos?|icons?|fonts?|libs?|vendor|assets|static|media|audio|sounds?|videos?|data)\/$/i;

function prefixesOf(sitePath: string): string[] {
  const folders = sitePath.split('/').slice(1, -1).slice(0, MAX_PREFIX_SEGMENTS);
  return folders.map((_name, index) => `/${folders.slice(0, index + 1).join('/')}/`);
}

/** Works out which files the addresses that start with `/` stand for. */
export class SiteRoots {
  readonly #bases: BasePath[] = [];
  /** The addresses that lead to a file with no base path. */
  readonly #plain = new Set<string>();

  constructor(private readonly source: AssetSource) {}

  /** The files that an address may stand for, the likeliest first. */
  candidates(address: string): string[] {
    const sitePath = resolvePath('/', address);
    const bases = [...this.#bases, ...this.source.roots.map((folder) => ({ prefix: '/', folder }))];
    return bases
      .filter(({ prefix }) => sitePath.startsWith(prefix))
      .map(({ prefix, folder }) => folder + sitePath.slice(prefix.length));
  }

  /** Takes on a base path where that finds more of the addresses below it than are found without. */
  async learn(addresses: string[]): Promise<void> {
    const sitePaths = [...new Set(addresses.map((address) => resolvePath('/', address)))]
      .filter((sitePath) => !sitePath.endsWith('/'))
      .slice(0, MAX_SAMPLED);
    const lost: string[] = [];
    for (const sitePath of sitePaths) {
      if ((await this.#countOf(this.candidates(sitePath))) > 0) this.#plain.add(sitePath);
      else lost.push(sitePath);
    }
    for (const prefix of new Set(lost.flatMap(prefixesOf))) {
      if (ASSET_FOLDER.test(prefix) || this.#bases.some((base) => prefix.startsWith(base.prefix))) continue;
      const below = (all: string[]): string[] => all.filter((sitePath) => sitePath.startsWith(prefix));
      for (const folder of this.source.roots) {
        const count = await this.#countOf(below(sitePaths).map((each) => folder + each.slice(prefix.length)));
        if (count <= below([...this.#plain]).length) continue;
        this.#bases.push({ prefix, folder });
        break;
      }
    }
  }

  async #countOf(paths: string[]): Promise<number> {
    let count = 0;
    for (const path of paths) if (await this.source.has(path)) count++;
    return count;
  }
}
