import type { Plan, SlideFrames } from '../plan';
import { blankSentence, isBlank } from './blank-slide';
import type { DeckCopy } from './deck-copy';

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
  async see(frame: number, picture: Promise<Buffer>): Promise<void> {
    const [slide] = this.left;
    if (!slide || frame < slide.rest) return;
    const isLast = frame >= slide.end - 1;
    if (frame < this.nextLook && !isLast) return;
    this.nextLook = Math.min(slide.end, frame + (slide.end - slide.rest) / LOOKS_PER_SLIDE);
    const showsNothing = await isBlank(this.copy, await picture);
    if (showsNothing && isLast) this.onWarning?.(blankSentence(slide.id));
    if (!showsNothing || isLast) this.left.shift();
  }
}
