import { availableParallelism } from 'node:os';
import type { Size } from '../../deck/placement/pose';
import type { DeckCopy } from './deck-copy';
import type { CueRange } from '../protocol';
import type { BrowserPool } from './browser-pool';

const MAX_COPIES = 6;
/** All copies together hold at most about two 4K windows. */
const MAX_PIXELS = 2 * 3840 * 2160;
/** Opening a copy takes about as long as this many pictures of 1080p. */
const PICTURES_PER_COPY = 30;
const PICTURE_PIXELS = 1920 * 1080;

/** How many copies are worth opening for about `pictures` pictures. */
export function copiesFor(pictures: number, { width, height }: Size): number {
  const byWork = (pictures * Math.max(0.25, (width * height) / PICTURE_PIXELS)) / PICTURES_PER_COPY;
  const byMemory = MAX_PIXELS / (width * height);
  return Math.max(1, Math.floor(Math.min(availableParallelism(), MAX_COPIES, byWork, byMemory)));
}

/**
 * Further copies of the deck, which take pictures while the lead copy goes on. One is used for a frame only when it
 * proves to be in the lead's state at that frame, so a deck that does not run the same twice is filmed by one copy.
 */
export class CaptureWorkers {
  size = 0;
  private readonly idle: DeckCopy[] = [];
  private areStopped = false;

  constructor(
    private readonly pool: BrowserPool,
    private readonly lead: DeckCopy,
    private readonly range: CueRange,
  ) {}

  /** Starts to open copies. Each joins in when it is ready; one that cannot be opened is done without. */
  async spawn(count: number): Promise<void> {
    if (count === 0 || (await this.lead.call('fingerprint')) === null) return;
    const open = async (): Promise<void> => {
      const copy = await this.pool.openCopy();
      if (copy.missingAssets.join() !== this.lead.missingAssets.join()) return copy.close();
      await copy.call('facts');
      await copy.call('begin', this.range);
      this.idle.push(copy);
    };
    for (; this.size < count; this.size++) open().catch(() => {});
  }

  /** If a copy is free and can show `frame`, at which the lead stands, gives the picture that it is taking. */
  async delegate(frame: number): Promise<{ jpeg: Promise<Buffer> } | undefined> {
    const copy = this.areStopped ? undefined : this.idle.shift();
    if (!copy) return undefined;
    const [wanted, found] = await Promise.all([this.lead.call('fingerprint'), this.bring(copy, frame)]);
    if (wanted === null || wanted !== found) {
      this.areStopped = true;
      for (const each of [copy, ...this.idle.splice(0)]) each.close().catch(() => {});
      return undefined;
    }
    const jpeg = copy.takePicture();
    jpeg.then(
      () => this.idle.push(copy),
      () => {},
    );
    return { jpeg };
  }

  private async bring(copy: DeckCopy, frame: number): Promise<string | null> {
    while ((await copy.call('advance', frame, false)).frame < frame);
    await copy.waitForRequests();
    return copy.call('fingerprint');
  }
}
