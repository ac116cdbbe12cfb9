import { availableParallelism } from 'node:os';
import type { Size } from '../../deck/placement/pose';
import type { FrameLook } from '../picture-protocol';
import type { CueRange } from '../protocol';
import type { BrowserPool } from './browser-pool';
import type { DeckCopy } from './deck-copy';
import { PictureStore } from './picture-store';
import { shrinkWindow } from './small-window';

const MAX_COPIES = 6;
/** All copies together hold at most about two 4K windows. */
const MAX_PIXELS = 2 * 3840 * 2160;
/** Opening a copy takes about as long as this many pictures of 1080p. */
const PICTURES_PER_COPY = 15;
const PICTURE_PIXELS = 1920 * 1080;
/** What a talk is taken to need before its plan is known: two moves. */
const USUAL_PICTURES = 60;
/** How many pictures a worker may have taken that the lead has not come to. */
const MAX_AHEAD = 4;
/** A worker whose pictures go unused this often in a row does not run as the lead does, and rests a while. */
const MAX_MISSES = 4;
const MAX_HEAD_START = 15;
const FIRST_REST_FRAMES = 60;

export interface CopyChoice {
  size: Size;
  /** `--jobs`. By default, what the cores and the work warrant. */
  copies?: number;
  everyFrame?: boolean;
}

/** How many copies are worth opening for about `pictures` pictures. */
function copiesFor(pictures: number, { width, height }: Size): number {
  const byWork = (pictures * Math.max(0.25, (width * height) / PICTURE_PIXELS)) / PICTURES_PER_COPY;
  const byMemory = MAX_PIXELS / (width * height);
  return Math.max(1, Math.floor(Math.min(availableParallelism(), MAX_COPIES, byWork, byMemory)));
}

function copiesWanted(pictures: number, { size, copies, everyFrame }: CopyChoice): number {
  return everyFrame ? 1 : (copies ?? copiesFor(pictures, size));
}

/** Opens the copy whose frames the video shows. If a second is likely to be of use, it starts at the same time. */
export function openLead(pool: BrowserPool, choice: CopyChoice): Promise<DeckCopy> {
  const lead = pool.openCopy();
  if (copiesWanted(USUAL_PICTURES, choice) > 1) pool.openAhead();
  return lead;
}

export async function lookAt(copy: DeckCopy): Promise<FrameLook> {
  await copy.waitForRequests();
  return copy.call('look', copy.options.offline ?? false);
}

interface Worker {
  copy: DeckCopy;
  frame: number;
  /** How many frames it leaves to the lead. It grows when the lead has got to a frame first. */
  headStart: number;
}

interface Claim {
  frame: number;
  key: string;
}

/**
 * Further copies of the deck, which run ahead of the lead copy and put pictures into the store. The lead takes one from
 * there only if its own frame has the same key, so a copy that does not run the same costs time and nothing else.
 */
export class CaptureWorkers {
  readonly store = new PictureStore();
  size = 0;
  /** The frame at which the lead stands, and the furthest that any copy has taken on. */
  private leadFrame = 0;
  private furthestFrame = 0;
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
  ) {}

  /** Starts as many copies as `pictures` more warrant. One that cannot be opened, or fails, is done without. */
  grow(pictures: number, lastFrame: number, choice: CopyChoice): void {
    this.lastFrame = lastFrame;
    for (; this.size < copiesWanted(pictures, choice) - 1; this.size++) this.work().catch(() => {});
  }

  /** Tells them where the lead stands, and how it looks there. */
  follow(frame: number, key: string | null): void {
    this.leadFrame = frame;
    this.furthestFrame = Math.max(this.furthestFrame, frame);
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

  private async work(): Promise<void> {
    const copy = await this.pool.openCopy();
    if (copy.missingAssets.join() !== this.lead.missingAssets.join()) return copy.close();
    await copy.call('facts');
    await copy.begin(this.range);
    await shrinkWindow(copy);
    await lookAt(copy);
    const worker = { copy, frame: 0, headStart: 0 };
    while (!this.areStopped && Math.max(worker.frame, this.furthestFrame) < this.lastFrame) {
      if (this.mustWait) await new Promise<void>((resolve) => this.sleepers.push(resolve));
      else await this.takeNext(worker);
    }
  }

  /** Goes on to the next change that nobody has taken on, and takes its picture. */
  private async takeNext(worker: Worker): Promise<void> {
    const { copy } = worker;
    const skipped = Math.max(this.furthestFrame, this.leadFrame + worker.headStart);
    while (worker.frame < Math.min(skipped, this.lastFrame - 1)) {
      await copy.waitForRequests();
      worker.frame = (await copy.call('advance', Math.min(skipped, this.lastFrame - 1), false)).frame;
    }
    const { frame, hasChanged } = await copy.call('advance', this.lastFrame, true);
    worker.frame = frame;
    const key = hasChanged && frame > this.leadFrame ? (await lookAt(copy)).key : null;
    const isLate = frame <= this.leadFrame;
    worker.headStart = isLate ? Math.min(MAX_HEAD_START, 2 * worker.headStart + 1) : worker.headStart >> 1;
    if (key === null || isLate || this.store.has(key)) return;
    this.furthestFrame = Math.max(this.furthestFrame, frame);
    this.claims.push({ frame, key });
    const jpeg = copy.takePicture();
    this.store.add(key, frame, jpeg);
    await jpeg;
  }
}
