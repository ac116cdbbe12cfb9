import { availableParallelism } from 'node:os';
import type { Size } from '../../deck/placement/pose';
import type { CueRange } from '../protocol';
import type { BrowserPool } from './browser-pool';
import type { DeckCopy } from './deck-copy';
import { PictureStore } from './pictures/picture-store';

const MAX_COPIES = 6;
/** All copies together hold at most about two 4K windows. */
const MAX_PIXELS = 2 * 3840 * 2160;
/**
 * A copy is opened for each time that the work left would take the lead this many times as long as an opening. With few
 * cores, opening it holds up the others, and they have less to spare.
 */
const OPENINGS_PER_COPY = availableParallelism() > 3 ? 1.5 : 5;
/** What a picture of 1080p is taken to cost until some have been timed. */
const USUAL_PICTURE_MS = 40;
const PICTURE_PIXELS = 1920 * 1080;
/** The guess counts as much as this many pictures. */
const GUESS_WEIGHT = 5;
/** The most changes that a worker leaves to the others before it takes pictures again. */
const MAX_GAP = 20;
/** How many pictures a worker may have taken that the lead has not come to. */
const MAX_AHEAD = 2 * MAX_GAP;
/** A worker whose pictures go unused this often in a row does not run as the lead does, and rests a while. */
const MAX_MISSES = 4;
const FIRST_REST_FRAMES = 60;

export interface CopyChoice {
  size: Size;
  /** `--jobs`. By default, what the cores and the work warrant. */
  copies?: number;
  everyFrame?: boolean;
}

/** How many copies are worth opening for work that would take one of them as long as so many `openings`. */
function copiesFor(openings: number, { size, copies, everyFrame }: CopyChoice): number {
  const byMemory = MAX_PIXELS / (size.width * size.height);
  const most = Math.min(availableParallelism(), MAX_COPIES, 1 + openings / OPENINGS_PER_COPY, byMemory);
  return everyFrame ? 1 : (copies ?? Math.max(1, Math.floor(most)));
}

interface Worker {
  copy: DeckCopy;
  frame: number;
  /** The first frame of the run that it is taking. */
  runStart: number;
}

interface Claim {
  frame: number;
  key: string;
}

/**
 * Further copies of the deck, which run ahead of the lead copy and put pictures into the store. The lead takes one from
 * there only if its own frame has the same key, so a copy that does not run the same costs time and nothing else.
 * Each takes a run of frames, since a copy that hurries through the frames of others still draws some of them.
 */
export class CaptureWorkers {
  readonly store: PictureStore;
  private size = 0;
  private readonly workers: Worker[] = [];
  private leadFrame = 0;
  private picturesLeft = 0;
  private timed = { ms: 0, pictures: 0 };
  private jumping: Promise<unknown> = Promise.resolve();
  private isLeadKnown = true;
  private lastFrame = 0;
  private claims: Claim[] = [];
  private misses = 0;
  private restFrames = FIRST_REST_FRAMES;
  private restsUntil = 0;
  private areStopped = false;
  private readonly sleepers: (() => void)[] = [];

  constructor(
    private readonly pool: BrowserPool,
    private readonly lead: DeckCopy,
    private readonly range: CueRange,
  ) {
    this.store = new PictureStore(lead.source.roomBytes);
  }

  /** Starts as many copies as `pictures` more warrant. One that cannot be opened, or fails, is done without. */
  grow(pictures: number, lastFrame: number, choice: CopyChoice): void {
    [this.picturesLeft, this.lastFrame] = [pictures, lastFrame];
    const guessMs =
      USUAL_PICTURE_MS * Math.max(0.5, (choice.size.width * choice.size.height) / PICTURE_PIXELS);
    const pictureMs = (this.timed.ms + GUESS_WEIGHT * guessMs) / (this.timed.pictures + GUESS_WEIGHT);
    const wanted = copiesFor((pictures * pictureMs) / this.pool.openingMs, choice);
    for (; this.size < wanted - 1; this.size++) this.work().catch(() => {});
  }

  /** Tells them how long the lead took over a frame with its picture. */
  notePicture(ms: number): void {
    this.timed = { ms: this.timed.ms + ms, pictures: this.timed.pictures + 1 };
  }

  /** Tells them where the lead stands, and how it looks there. */
  follow(frame: number, key: string | null): void {
    this.leadFrame = frame;
    this.isLeadKnown = key !== null;
    for (const claim of this.claims) {
      if (claim.frame <= frame) this.misses = claim.key === key ? 0 : this.misses + 1;
    }
    this.claims = this.claims.filter((claim) => claim.frame > frame);
    if (this.misses >= MAX_MISSES) {
      [this.misses, this.restsUntil] = [0, frame + this.restFrames];
      this.restFrames *= 2;
    }
    this.wake();
  }

  stop(): void {
    this.areStopped = true;
    this.wake();
  }

  private wake(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }

  private get mustWait(): boolean {
    return (
      !this.isLeadKnown || this.leadFrame < this.restsUntil || this.claims.length >= MAX_AHEAD * this.size
    );
  }

  private get furthestFrame(): number {
    return Math.max(this.leadFrame, ...this.workers.map(({ frame }) => frame));
  }

  private async work(): Promise<void> {
    const { lead } = this;
    const copy = await this.pool.openCopy();
    const isAlike = (): boolean =>
      copy.missingAssets.join() === lead.missingAssets.join() && copy.source.kind === lead.source.kind;
    if (!isAlike()) return copy.close();
    await copy.call('facts');
    await copy.begin(this.range);
    if (!isAlike()) return copy.close();
    await copy.look();
    const worker = { copy, frame: 0, runStart: 0 };
    this.workers.push(worker);
    while (!this.areStopped && worker.frame < this.lastFrame) {
      if (this.mustWait) await new Promise<void>((resolve) => this.sleepers.push(resolve));
      else await (this.isRunOver(worker) ? this.jump(worker) : this.takeNext(worker));
    }
  }

  /** A run ends when the lead has come to it, or it has come to another. */
  private isRunOver({ frame, runStart }: Worker): boolean {
    return (
      this.leadFrame >= runStart ||
      this.workers.some((other) => other.runStart > runStart && other.runStart <= frame + 1)
    );
  }

  /** Goes past all copies, and past a gap for them to fill. */
  private async jump(worker: Worker): Promise<void> {
    const skip = async (lastFrame: number, changes: number): Promise<void> => {
      await worker.copy.waitForRequests();
      worker.frame = await worker.copy.call('skip', lastFrame, changes);
    };
    const catchUp = async (): Promise<void> => {
      while (!this.areStopped && worker.frame < this.furthestFrame)
        await skip(this.furthestFrame, this.lastFrame);
    };
    await catchUp();
    // One at a time, or several would land on the same run.
    const jumped = this.jumping.then(async () => {
      await catchUp();
      await skip(this.lastFrame, Math.min(MAX_GAP, Math.ceil(this.picturesLeft / (this.size + 1))));
      worker.runStart = worker.frame + 1;
    });
    this.jumping = jumped.catch(() => {});
    await jumped;
  }

  /** Goes on to the next change, and takes its picture if nobody has. */
  private async takeNext(worker: Worker): Promise<void> {
    const { frame, look } = await worker.copy.advance(this.lastFrame);
    worker.frame = frame;
    const key = look?.key ?? null;
    if (key === null || frame <= this.leadFrame || this.store.has(key)) return;
    this.claims.push({ frame, key });
    const picture = worker.copy.takePicture();
    this.store.add(key, frame, picture);
    await picture;
  }
}
