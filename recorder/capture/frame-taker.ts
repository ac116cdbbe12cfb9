import type { FrameLook, LookSettings } from '../picture-protocol';
import type { DeckCopy } from './deck-copy';
import type { Picture } from './pictures/picture';

export interface FrameState {
  frame: number;
  /** Set if the frame can differ from the one before. */
  look?: FrameLook;
}

/**
 * Steps a copy of the deck from change to change, and takes its pictures. Where it can, the page works out the next
 * frame while the browser still draws the last, which keeps a second core busy.
 */
export class FrameTaker {
  /** That of the present frame. */
  private presentLook?: FrameLook;
  /** Settles when every picture so far has come. */
  private taking: Promise<unknown> = Promise.resolve();
  /** Set while the page may leave a frame whose picture has not come. It settles when that may begin. */
  private overlap?: Promise<unknown>;

  constructor(
    readonly copy: DeckCopy,
    private readonly isEveryFrame = false,
  ) {}

  /** Makes the page ready for a picture, with all that it has asked for, and says how it looks. */
  async look(): Promise<FrameLook> {
    await this.copy.waitForRequests();
    return (this.presentLook = await this.copy.call('look', this.settings));
  }

  /** Runs towards `lastFrame`, and stops at a frame that has changed. */
  async advance(lastFrame: number): Promise<FrameState> {
    const { copy, overlap } = this;
    this.overlap = undefined;
    await (overlap ?? this.taking);
    const { frame, look } = await copy.call(
      'advanceAndLook',
      lastFrame,
      this.settings,
      overlap !== undefined,
    );
    this.presentLook = look;
    return { frame, look: look && (await copy.waitForRequests()) ? await this.look() : look };
  }

  /** Passes over at most `changes` frames that have changed. Gives the frame that it has reached. */
  async skip(lastFrame: number, changes: number): Promise<number> {
    await this.finish();
    await this.copy.waitForRequests();
    return this.copy.call('skip', lastFrame, changes);
  }

  /**
   * Takes the picture of the last look. The caller need not wait for it before it advances, but with `mayOverlap` it
   * can be lost.
   */
  takePicture(mayOverlap: boolean): Promise<Picture | undefined> {
    const { copy, taking: earlier } = this;
    const { mark, isBehind, isInStep = false } = this.presentLook!;
    const needsMark = copy.source.kind === 'yuv';
    const marked = isBehind || (needsMark && !mark) ? copy.call('show', needsMark) : Promise.resolve(mark);
    const goesOn = mayOverlap && isInStep && copy.source.canOverlap;
    const picture = marked.then((colour) => copy.inTime(copy.source.take(colour, goesOn)));
    // Whoever waits for the picture hears of a failure.
    this.taking = Promise.allSettled([earlier, picture]).then(() => {});
    this.overlap = goesOn ? Promise.allSettled([earlier, marked]) : undefined;
    return picture;
  }

  /** Waits for the pictures that are on their way. */
  async finish(): Promise<void> {
    this.overlap = undefined;
    await this.taking;
  }

  private get settings(): LookSettings {
    const { options, source } = this.copy;
    return {
      isOffline: options.offline ?? false,
      isEveryFrame: this.isEveryFrame,
      setsMarks: source.kind === 'yuv',
    };
  }
}
