import type { Picture } from './picture';

const MAX_PICTURES = 2000;

interface Entry {
  picture: Promise<Picture>;
  /** The last frame that is known to show it. */
  frame: number;
  bytes: number;
}

/**
 * Owns the pictures of a recording, by the key of their look: those that wait for the encoder, those that were taken
 * ahead, and those that a loop may come back to.
 */
export class PictureStore {
  private readonly entries = new Map<string | symbol, Entry>();
  private bytes = 0;
  /** Pictures of frames from here on are still owed to the video. */
  private owedFrame = 0;

  constructor(private readonly maxBytes: number) {}

  has(key: string): boolean {
    return this.entries.has(key);
  }

  /** Gives the picture for a frame of the video, if there is one. It is kept until that frame has passed. */
  use(key: string, frame: number): Promise<Picture> | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.frame = Math.max(entry.frame, frame);
    return entry?.picture;
  }

  /** The key must be new. A picture without one serves its own frame alone. */
  add(key: string | null, frame: number, picture: Promise<Picture>): void {
    const [name, entry] = [key ?? Symbol(), { picture, frame, bytes: 0 }];
    this.entries.set(name, entry);
    picture.then(
      ({ bytes }) => {
        if (this.entries.get(name) === entry) this.bytes += entry.bytes = bytes;
      },
      // Whoever uses the picture hears of the failure.
      () => {},
    );
  }

  /**
   * Says that the pictures of the frames before `frame` have been read. Drops those that no frame from `slideStart`
   * on is known to show, and the oldest of the others if there is no room.
   */
  pass(frame: number, slideStart: number): void {
    this.owedFrame = frame;
    for (const [name, entry] of this.entries) {
      const isFull = this.bytes > this.maxBytes || this.entries.size > MAX_PICTURES;
      if (entry.frame >= (isFull || typeof name === 'symbol' ? this.owedFrame : slideStart)) continue;
      this.entries.delete(name);
      this.bytes -= entry.bytes;
      entry.picture.then(
        (picture) => picture.free(),
        () => {},
      );
    }
  }
}
