import { decodePath } from '../../deck/assets/paths';
import { TAKES_FOLDER } from '../../deck/audio/formats';
import { clipAddress } from '../../deck/timing/attach-clips';
import { shared } from '../../player/shared-state';
import { fetchOwn } from '../../stage/fetch-own';
import { Signal } from '../events/signal';
import { keep, recall } from '../files/browser-store';
import { editServer } from '../files/edit-server';
import { type Sound, soundAt, soundOfFile } from './sound';

/** The editor's zip looks for entries of this name too. */
const NAME_START = 'clip ';

/** A clip that has been given a place. */
export interface StoredClip {
  /** Its `data-narration`. */
  readonly src: string;
  /** False where there is no server and the browser would not keep it, so that a reload loses it. */
  readonly lasts: boolean;
}

/** The file's name in a `data-narration`. */
export function clipName(src: string): string {
  return /^data:/i.test(src)
    ? 'embedded sound'
    : decodePath(
        src
          .replace(/[?#][^]*/, '')
          .split('/')
          .at(-1)!,
      );
}

/** The files that `data-narration` names: beside the deck under `impresario edit`, and otherwise kept in the browser. */
export class ClipFiles {
  /** After a sound has been read. */
  readonly changed = new Signal();
  readonly #kept = new Map<string, Blob>();
  readonly #urls = (shared.clipUrls ??= new Map());
  readonly #readings = new Map<string, Promise<Sound | undefined>>();
  readonly #sounds = new Map<string, Sound | 'missing'>();
  /** Files are decoded one at a time, after those that were kept have been found. */
  #turn: Promise<unknown> = editServer ? Promise.resolve() : this.#recallKept();

  /** The file, if it is in this browser only. */
  keptFile(src: string): Blob | undefined {
    return this.#kept.get(src);
  }

  urlOf(src: string): string {
    return this.#urls.get(src) ?? src;
  }

  /** What is known of a clip by now. The first call starts reading it. */
  known(src: string): Sound | 'missing' | undefined {
    void this.read(src);
    return this.#sounds.get(src);
  }

  /** Nothing for a file that is absent or is no sound. */
  read(src: string): Promise<Sound | undefined> {
    if (!this.#readings.has(src)) {
      const reading = this.#turn.then(() => this.#fetchSound(src));
      this.#readings.set(src, reading);
      this.#turn = reading.then((sound) => {
        this.#sounds.set(src, sound ?? 'missing');
        this.changed.emit();
      });
    }
    return this.#readings.get(src)!;
  }

  /** Gives a file a name that no other has, nor any of the clips `inUse`. Throws where the server cannot store it. */
  async store(file: File, sound: Sound, isTake: boolean, inUse: ReadonlySet<string>): Promise<StoredClip> {
    const route = `clips?name=${encodeURIComponent(file.name)}${isTake ? '&take' : ''}`;
    const stored = editServer
      ? {
          src: clipAddress((await editServer.upload<{ name: string }>(route, file, () => {})).name),
          lasts: true,
        }
      : await this.#keep(file, isTake ? `${TAKES_FOLDER}/` : '', inUse);
    this.#readings.set(stored.src, Promise.resolve(sound));
    this.#sounds.set(stored.src, sound);
    return stored;
  }

  async #keep(file: File, folder: string, inUse: ReadonlySet<string>): Promise<StoredClip> {
    // Another tab may have kept more.
    await this.#recallKept();
    const isTaken = async (src: string): Promise<boolean> =>
      this.#kept.has(src) || (inUse.has(src) && Boolean(await this.read(src)));
    let path = folder + file.name;
    for (let count = 2; await isTaken(clipAddress(path)); count++)
      path = folder + file.name.replace(/(\.[^.]*)?$/, `-${count}$1`);
    // A picked file stands for what is on the disk, which may change.
    const copy = new Blob([await file.arrayBuffer()], { type: file.type });
    this.#remember(path, copy);
    return { src: clipAddress(path), lasts: await keep(NAME_START + path, copy) };
  }

  async #recallKept(): Promise<void> {
    for (const { name, value } of await recall(NAME_START)) {
      if (value instanceof Blob) this.#remember(name.slice(NAME_START.length), value);
    }
  }

  #remember(path: string, file: Blob): void {
    const src = clipAddress(path);
    if (this.#kept.has(src)) return;
    this.#kept.set(src, file);
    this.#urls.set(src, URL.createObjectURL(file));
  }

  async #fetchSound(src: string): Promise<Sound | undefined> {
    const kept = this.#kept.get(src);
    if (kept) return soundOfFile(kept);
    // On file:// a page can play its files but not read them.
    if (location.protocol === 'file:' && !/^data:/i.test(src)) return soundAt(src);
    try {
      const response = await fetchOwn(src);
      return response.ok ? await soundOfFile(await response.blob()) : undefined;
    } catch {
      return soundAt(src);
    }
  }
}
