import { availableParallelism, cpus } from 'node:os';
import type { Size } from '../../deck/placement/pose';

const MAX_COPIES = 6;
/** All copies together hold at most about two 4K windows. */
const MAX_PIXELS = 2 * 3840 * 2160;
/** How long the work is watched before each decision. */
const WATCH_MS = 800;
/** With fewer idle cores, a copy takes from the others as much as it adds: all must run every frame's script. */
const LEAST_IDLE_CORES = 0.6;
/** How many cores a copy and its share of the encoding keep busy. */
const CORES_PER_COPY = 1.5;
/** A second browser nearly doubles the memory. With less than its cores to spare, quicker pictures are not worth that. */
const LEAST_PICTURE_MS = 55;
/** A copy is to save this many times as much as it takes to open, where that holds up the others. */
const LEAST_RETURN = 3;

export interface CopyChoice {
  size: Size;
  /** `--jobs`. By default, what the cores and the work warrant. */
  copies?: number;
  everyFrame?: boolean;
}

function idleMs(): number {
  return cpus().reduce((total, { times }) => total + times.idle, 0);
}

/** For work that would take as long as so many `openings` of a copy. */
export function copiesToAdd(idleCores: number, openings: number): number {
  const saved = (openings - 1) * Math.min(idleCores, CORES_PER_COPY);
  if (idleCores < LEAST_IDLE_CORES || saved < LEAST_RETURN / Math.max(1, idleCores)) return 0;
  return Math.max(1, Math.floor(Math.min(idleCores / CORES_PER_COPY, openings / 2)));
}

/** Decides how many copies of the deck take pictures: more, while cores stand idle and enough work is left. */
export class CopyCount {
  private copies = 1;
  private since?: { ms: number; idleMs: number; pictures: number };
  private waitsUntilMs = 0;

  /** `openingMs` is how long the first copy took to open. */
  constructor(
    private readonly choice: CopyChoice,
    private readonly openingMs: number,
  ) {}

  /** `pictures` have been taken, and about `picturesLeft` are to come. */
  wanted(pictures: number, picturesLeft: number): number {
    const { size, copies, everyFrame } = this.choice;
    if (everyFrame || copies) return everyFrame ? 1 : copies!;
    const most = Math.min(
      availableParallelism(),
      MAX_COPIES,
      Math.floor(MAX_PIXELS / (size.width * size.height)),
    );
    const ms = performance.now();
    const { since } = this;
    if (this.copies >= most || ms < this.waitsUntilMs || (since && ms < since.ms + WATCH_MS))
      return this.copies;
    this.since = { ms, idleMs: idleMs(), pictures };
    if (!since || pictures === since.pictures) return this.copies;

    const idleCores = Math.min(
      availableParallelism() - 1,
      (this.since.idleMs - since.idleMs) / (ms - since.ms),
    );
    const pictureMs = (ms - since.ms) / (pictures - since.pictures);
    const added = copiesToAdd(idleCores, (picturesLeft * pictureMs) / this.openingMs);
    if (added === 0 || (idleCores < CORES_PER_COPY && pictureMs < LEAST_PICTURE_MS)) return this.copies;
    this.copies = Math.min(most, this.copies + added);
    // The new ones are to be at work before the next decision.
    [this.since, this.waitsUntilMs] = [undefined, ms + 2 * this.openingMs];
    return this.copies;
  }
}
