import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { decodePath, encodePath } from '../../../deck/assets/paths';
import { attribute, type Element, elementsIn, setAttribute } from './tree';

const MEDIA_NAME = /\.(a?png|jpe?g|gif|webp|avif|bmp|svg|mp4|webm|ogv|mov|mp3|m4a|wav|ogg|opus)$/i;
const MAX_FILE_MB = 200;

/** The pictures and media that a Markdown file names, brought into the deck's folder. */
export class Pictures {
  /** What to write, by its path in the folder. */
  readonly files = new Map<string, Uint8Array>();
  private readonly addresses = new Map<string, string>();

  constructor(
    private readonly markdownPath: string,
    private readonly folder: string,
  ) {}

  /** Points the elements inside `parent` at their files' places beside the deck. */
  async gather(parent: Element, warn: (warning: string) => void): Promise<void> {
    for (const element of elementsIn(parent, /^(img|video|audio|source)$/)) {
      for (const name of ['src', 'poster']) {
        const address = attribute(element, name);
        if (!address || /^data:/i.test(address)) continue;
        const [, path, suffix] = /^([^?#]*)(.*)$/s.exec(address)!;
        const isRemote = /^(https?:)?\/\//i.test(address);
        const found = isRemote ? undefined : await this.find(decodePath(path!));
        if (found) setAttribute(element, name, (await this.addressOf(found)) + suffix);
        else
          warn(
            isRemote
              ? `${address} needs the network`
              : `${decodePath(address)} was not found, is no picture, or is over ${MAX_FILE_MB} MB`,
          );
      }
    }
  }

  /** To Slidev, an address that starts with `/` is in the folder `public`. */
  private async find(path: string): Promise<string | undefined> {
    const base = dirname(this.markdownPath);
    const places = path.startsWith('/')
      ? [join(base, 'public', path), join(base, path), path]
      : [resolve(base, path.replaceAll('\\', '/'))];
    for (const place of MEDIA_NAME.test(path) ? places : []) {
      const stats = await stat(place).catch(() => undefined);
      if (stats?.isFile() && stats.size <= MAX_FILE_MB * 2 ** 20) return resolve(place);
    }
    return undefined;
  }

  private async addressOf(path: string): Promise<string> {
    let way = this.addresses.get(path) ?? relative(this.folder, path);
    if (way.split(sep)[0] === '..' || isAbsolute(way)) {
      const { name, ext } = parse(path);
      const taken = [...this.files.keys()].map((each) => each.toLowerCase());
      way = `images/${name}${ext}`;
      for (let count = 2; taken.includes(way.toLowerCase()); count++) way = `images/${name}-${count}${ext}`;
      this.files.set(way, await readFile(path));
    }
    this.addresses.set(path, way);
    return encodePath(way.replaceAll(sep, '/'));
  }
}
