import { showsNothing } from '../../checker/legibility/edges';
import type { Plan, SlideFrames } from '../plan';
import { rgbAt } from '../yuv';
import { blankSentence, isBlank } from './blank-slide';
import type { DeckCopy } from './deck-copy';
import type { Picture } from './pictures/picture';

/** How often a slide that has been blank so far is looked at, if it changes that often. */
const LOOKS_PER_SLIDE = 12;

/** Warns of each slide on which nothing can be seen, from the camera's arrival to the slide's end. */
export class BlankWatch {
  private readonly left: SlideFrames[];
  private nextLook = 0;

  constructor(
    private readonly copy: DeckCopy,
    plan: Plan,
    private readonly onWarning?: (sentence: string) => void,
  ) {
    this.left = plan.slideFrames.filter(({ rest, end }) => rest < end);
  }

  /** The next frame after `frame` that must not be passed over. */
  nextStop(frame: number): number {
    const [slide] = this.left;
    if (!slide) return Infinity;
    return frame < slide.rest ? slide.rest : slide.end - 1;
  }

  /** The copy stands at `frame`, which `picture` shows. */
  async see(frame: number, picture: Promise<Picture>): Promise<void> {
    const [slide] = this.left;
    if (!slide || frame < slide.rest) return;
    const isLast = frame >= slide.end - 1;
    if (frame < this.nextLook && !isLast) return;
    this.nextLook = Math.min(slide.end, frame + (slide.end - slide.rest) / LOOKS_PER_SLIDE);
    const isEmpty = await this.isBlank((await picture).read());
    if (isEmpty && isLast) this.onWarning?.(blankSentence(slide.id));
    if (!isEmpty || isLast) this.left.shift();
  }

  private async isBlank(picture: Buffer): Promise<boolean> {
    const { copy } = this;
    if (copy.source.kind === 'jpeg') return isBlank(copy, picture);
    return showsNothing(await copy.call('slideContent'), (x, y) => rgbAt(picture, copy.options.size, x, y));
  }
}
