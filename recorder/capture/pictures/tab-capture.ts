import type { Tab } from '../../../host/browser/devtools/tab';
import type { Miss } from '../../picture-protocol';
import type { Picture, PictureSource } from './picture';
import type { Receiver } from './receiver';

/** How long a frame may take before a screenshot is asked for too. */
const FRAME_LIMIT_MS = 2000;
const DELIVERY_LIMIT_MS = 500;
const MAX_RESIZES = 3;
/** A lost picture costs as much as dozens gain by overlapping. */
const MAX_LOSSES = 2;

/**
 * Pictures from the browser's own capture of a tab, which costs a fraction of a screenshot: nothing is compressed, and
 * the buffers are reused. It runs all the time, so the frame that is wanted is known by its mark. Where the page hides
 * or recolours the mark, screenshots stand in.
 */
export class TabCapture implements PictureSource {
  readonly kind = 'yuv';
  private losses = 0;
  private mayPassOver = false;
  private isMarkHidden = false;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly tab: Tab,
    private readonly receiver: Receiver,
  ) {}

  /** The compositor draws every frame that it is handed, in order, and the capture seldom passes over one. */
  get canOverlap(): boolean {
    return !this.mayPassOver && this.losses < MAX_LOSSES;
  }

  get roomBytes(): number {
    return this.receiver.roomBytes;
  }

  take(mark: number, goesOn: boolean): Promise<Picture | undefined> {
    const picture = this.last.then(() =>
      this.receiver.file.add((offset) => this.write(mark, offset, goesOn)),
    );
    this.last = picture.catch(() => {});
    return picture;
  }

  private async write(mark: number, offset: number, goesOn: boolean): Promise<boolean> {
    const miss = this.isMarkHidden ? 'late' : await this.receive(mark, offset, FRAME_LIMIT_MS);
    if (!miss) return true;
    if (miss === 'passed over' && goesOn) return (this.losses++, false);
    const png = await this.tab.screenshot({ optimizeForSpeed: true });
    // The page has been drawn by now, so a frame that was only slow has come.
    this.isMarkHidden = Boolean(await this.receive(mark, offset, goesOn ? DELIVERY_LIMIT_MS : 0));
    if (!this.isMarkHidden) return true;
    this.losses = MAX_LOSSES;
    if (!goesOn) await this.receiver.call('convert', png.toString('base64'), offset);
    return !goesOn;
  }

  private async receive(mark: number, offset: number, limitMs: number): Promise<Miss | undefined> {
    for (let resizes = 0; resizes < MAX_RESIZES; resizes++) {
      const { miss, mayPassOver } = await this.receiver.call('take', mark, offset, limitMs);
      this.mayPassOver = mayPassOver;
      if (miss !== 'other size') return miss;
      await this.tab.restoreSize();
    }
    return 'other size';
  }
}
