import type { Rgb } from '../../../checker/legibility/pixels';
import type { Tab } from '../../../host/browser/devtools/tab';
import type { Picture, PictureSource } from './picture';
import type { Receiver } from './receiver';

/** How long a frame may take before a screenshot is asked for too. */
const FRAME_LIMIT_MS = 2000;
const MAX_RESIZES = 3;

/**
 * Pictures from the browser's own capture of a tab, which costs a fraction of a screenshot: nothing is compressed, and
 * the buffers are reused. It runs all the time, so the frame that is wanted is known by its mark. Where the page hides
 * or recolours the mark, screenshots stand in.
 */
export class TabCapture implements PictureSource {
  readonly kind = 'yuv';
  private isMarkHidden = false;

  constructor(
    private readonly tab: Tab,
    private readonly receiver: Receiver,
  ) {}

  get roomBytes(): number {
    return this.receiver.roomBytes;
  }

  take(mark: Rgb): Promise<Picture> {
    return this.receiver.file.add(async (offset) => {
      if (!this.isMarkHidden && (await this.receive(mark, offset, FRAME_LIMIT_MS))) return;
      const png = await this.tab.screenshot({ optimizeForSpeed: true });
      // The page has been drawn by now, so a frame that was only slow has come.
      this.isMarkHidden = !(await this.receive(mark, offset, 0));
      if (this.isMarkHidden) await this.receiver.call('convert', png.toString('base64'), offset);
    });
  }

  private async receive(mark: Rgb, offset: number, limitMs: number): Promise<boolean> {
    for (let resizes = 0; resizes < MAX_RESIZES; resizes++) {
      const miss = await this.receiver.call('take', mark, offset, limitMs);
      if (miss !== 'other size') return miss === undefined;
      await this.tab.restoreSize();
    }
    return false;
  }
}
