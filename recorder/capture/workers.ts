import { InputError } from '../../deck/input-error';
import type { CueRange } from '../protocol';
import type { BrowserPool } from './browser-pool';
import type { DeckCopy } from './deck-copy';
import { FrameTaker } from './frame-taker';
import type { Picture } from './pictures/picture';
import { PictureStore } from './pictures/picture-store';

/** The most changes that a worker leaves to the others before it takes pictures again. */
const MAX_GAP = 20;
/** How many pictures a worker may have taken that the lead has not come to. */
const MAX_AHEAD = 2 * MAX_GAP;
/** A worker whose pictures go unused this often in a row does not run as the lead does, and rests a while. */
const MAX_MISSES = 4;
const FIRST_REST_FRAMES = 60;

interface Worker {
  taker: FrameTaker;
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
    private readonly onWarning: (sentence: string) => void,
  ) {
    this.store = new PictureStore(lead.source.roomBytes);
  }

  /** How long a copy takes to open. */
  get openingMs(): number {
    return this.pool.openingMs;
  }

  /** Has `copies` work, the lead among them, on about `pictures` more. One that cannot be opened, or fails, is done without. */
  grow(copies: number, pictures: number, lastFrame: number): void {
    [this.picturesLeft, this.lastFrame] = [pictures, lastFrame];
    for (; this.size < copies - 1; this.size++) this.work().catch(() => {});
  }

  /** Has a copy take the picture of the frame at which it stands, and puts that into the store. */
  take(taker: FrameTaker, frame: number, key: string | null): Promise<Picture> {
    const picture = taker.takePicture(true).then((taken) => taken ?? this.retake(frame, key));
    this.store.add(key, frame, picture);
    return picture;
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

  /** A further copy at frame 0, unless it has come out otherwise than the lead. */
  private async openTaker(): Promise<FrameTaker | undefined> {
    const { lead } = this;
    const copy = await this.pool.openCopy();
    await copy.call('facts');
    await copy.begin(this.range);
    if (copy.source.kind !== lead.source.kind) return void (await copy.close());
    const taker = new FrameTaker(copy);
    await taker.look();
    return taker;
  }

  /** Runs a fresh copy up to a frame whose picture was lost. */
  private async retake(frame: number, key: string | null): Promise<Picture> {
    const taker = await this.openTaker();
    if (!taker) throw new InputError(`the browser lost frame ${frame + 1}; try --every-frame`);
    for (let at = 0; at < frame - 1;) at = await taker.skip(frame - 1, frame);
    const { look = await taker.look() } = await taker.advance(frame);
    if (look.key !== key)
      this.onWarning(
        `frame ${frame + 1} had to be taken again, and the deck did not run the same (see --every-frame)`,
      );
    return (await taker.takePicture(false).finally(() => taker.copy.close()))!;
  }

  private async work(): Promise<void> {
    const taker = await this.openTaker();
    if (taker?.copy.missingAssets.join() !== this.lead.missingAssets.join()) return taker?.copy.close();
    const worker = { taker, frame: 0, runStart: 0 };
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
      worker.frame = await worker.taker.skip(lastFrame, changes);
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
    const { frame, look } = await worker.taker.advance(this.lastFrame);
    worker.frame = frame;
    const key = look?.key ?? null;
    if (key === null || frame <= this.leadFrame || this.store.has(key)) return;
    this.claims.push({ frame, key });
    void this.take(worker.taker, frame, key);
  }
}
