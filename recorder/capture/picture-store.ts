/** Enough for a loop of ten seconds of photographs at 1080p30. */
const MAX_BYTES = 96 * 2 ** 20;
const MAX_PICTURES = 2000;

interface Entry {
  jpeg: Promise<Buffer>;
  /** The last frame that is known to show it. */
  frame: number;
  bytes: number;
}

/** Pictures by the key of their look: those that were taken ahead, and those that a loop may come back to. */
export class PictureStore {
  private readonly entries = new Map<string, Entry>();
  private bytes = 0;
  /** Pictures of frames from here on are still owed to the video. */
  private presentFrame = 0;

  constructor(private readonly maxBytes = MAX_BYTES) {}

  has(key: string): boolean {
    return this.entries.has(key);
  }

  /** Gives the picture for the video's present frame, if there is one. */
  use(key: string, frame: number): Promise<Buffer> | undefined {
    this.presentFrame = frame;
    const entry = this.entries.get(key);
    if (entry) entry.frame = Math.max(entry.frame, frame);
    return entry?.jpeg;
  }

  add(key: string, frame: number, jpeg: Promise<Buffer>): void {
    const entry = { jpeg, frame, bytes: 0 };
    this.entries.set(key, entry);
    jpeg.then(
      ({ length }) => {
        if (this.entries.get(key) !== entry) return;
        this.bytes += entry.bytes = length;
        this.trim();
      },
      // Whoever uses the picture hears of the failure.
      () => {},
    );
  }

  /** Drops the pictures that no frame from `frame` on is known to show. */
  forgetBefore(frame: number): void {
    for (const [key, entry] of this.entries) if (entry.frame < frame) this.drop(key, entry);
  }

  private trim(): void {
    for (const [key, entry] of this.entries) {
      if (this.bytes <= this.maxBytes && this.entries.size <= MAX_PICTURES) return;
      if (entry.frame < this.presentFrame) this.drop(key, entry);
    }
  }

  private drop(key: string, { bytes }: Entry): void {
    this.entries.delete(key);
    this.bytes -= bytes;
  }
}
