import { createHash } from 'node:crypto';
import { readFileSync, type Stats, unwatchFile, watchFile } from 'node:fs';
import { codeOf, fileError } from '../files/file-error';
import type { DeckLocation } from '../files/locate-deck';
import { Refusal } from './refusal';

/** What an open page compares with what it was loaded from. */
export interface DiskState {
  /** Names the deck's bytes. Empty while its file is gone. */
  version: string;
  /** Counts the changes to its other files. */
  assetChanges: number;
  /** A sentence for each file that the page has asked for and may not have. */
  withheld: string[];
}

const POLL_MS = 200;
/** Longer than a poll, so that a file that is still being written is not announced. */
const SETTLE_MS = 250;
const MAX_WITHHELD = 100;

export function versionOf(bytes: Uint8Array | undefined): string {
  return bytes ? createHash('sha256').update(bytes).digest('hex').slice(0, 32) : '';
}

/**
 * A deck on disk while it is served: reads and saves take turns, and listeners hear of changes.
 * It polls, which unlike the system's events sees through symlinks, renames, absent files and network drives.
 */
export class LiveDeck {
  assetChanges = 0;
  private readonly listeners = new Set<(state: DiskState) => void>();
  private readonly watched = new Map<string, (now: Stats, before: Stats) => void>();
  private readonly withheld = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();
  private settling: NodeJS.Timeout | undefined;

  constructor(private readonly location: DeckLocation) {}

  /** Runs `job` when no read or save is under way. */
  inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(job);
    this.turn = result.catch(() => {});
    return result;
  }

  /** The deck's bytes, or nothing while its file is gone. */
  read(): Promise<Buffer | undefined> {
    return this.inTurn(async () => {
      await this.location.archive?.refresh();
      return this.location.read().catch((error: Error) => {
        if (codeOf(error.cause) !== 'ENOENT') throw error;
        return undefined;
      });
    });
  }

  /** Writes `bytes` if the file still is at `seenVersion` or is gone, and gives the new version. */
  save(bytes: Buffer, seenVersion: string): Promise<string> {
    const refuseUnseen = (): void => {
      const present = this.readNow();
      if (present && versionOf(present) !== seenVersion)
        throw new Refusal(412, 'the file has changed on disk');
    };
    return this.inTurn(async () => {
      await this.location.archive?.refresh();
      if (!this.readNow()?.equals(bytes)) await this.location.write(bytes, { beforeSwap: refuseUnseen });
      return versionOf(bytes);
    });
  }

  /** Tells `listener` the state now and after each change, until `signal` is aborted. */
  listen(listener: (state: DiskState) => void, signal: AbortSignal): void {
    this.listeners.add(listener);
    signal.addEventListener('abort', () => this.listeners.delete(listener));
    this.watch(this.location.path);
    if (this.location.archive) this.watch(this.location.archive.path);
    void this.announce();
  }

  /** Adds a file, which need not exist, to those that are watched. */
  watch(path: string): void {
    if (this.watched.has(path)) return;
    const isAsset = path !== this.location.path && path !== this.location.archive?.path;
    const onChange = (now: Stats, before: Stats): void => {
      if (now.mtimeMs === before.mtimeMs && now.size === before.size && now.ino === before.ino) return;
      if (isAsset) this.assetChanges++;
      clearTimeout(this.settling);
      this.settling = setTimeout(() => void this.announce(), SETTLE_MS);
    };
    this.watched.set(path, onChange);
    watchFile(path, { interval: POLL_MS, persistent: false }, onChange);
  }

  /** Tells the listeners of a withheld file. Gives whether that is news. */
  noteWithheld(sentence: string): boolean {
    if (this.withheld.has(sentence) || this.withheld.size >= MAX_WITHHELD) return false;
    this.withheld.add(sentence);
    if (this.listeners.size > 0) void this.announce();
    return true;
  }

  /** A page that is loaded anew may ask for other files. */
  forgetWithheld(): void {
    this.withheld.clear();
  }

  /** Stops watching, and waits for a save that is under way. */
  async close(): Promise<void> {
    for (const [path, onChange] of this.watched) unwatchFile(path, onChange);
    clearTimeout(this.settling);
    await this.turn;
  }

  private async announce(): Promise<void> {
    try {
      const state = {
        version: versionOf(await this.read()),
        assetChanges: this.assetChanges,
        withheld: [...this.withheld],
      };
      for (const listener of this.listeners) listener(state);
    } catch {
      // It cannot be read just now, like a zip that is half written. The next change is announced.
    }
  }

  private readNow(): Buffer | undefined {
    try {
      return readFileSync(this.location.path);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw fileError('read', this.location.label, error);
    }
  }
}
