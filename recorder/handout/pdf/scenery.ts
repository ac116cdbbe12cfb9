import { areaOf } from '../boxes';
import type { Handout } from '../handout';
import type { Box, Cutout } from '../protocol';
import type { Proof } from './proof';

/** What lies behind a slide: a picture of the window, and perhaps parts of another over it. */
export interface Scenery {
  picture: Buffer;
  cutout?: Cutout;
}

export const SCENERY_FORMAT = { format: 'jpeg', quality: 80 } as const;
/** A picture with more bytes than this for each pixel may hold a photograph. */
const HEAVY = 0.025;
/** A backdrop of which more than this share is covered saves too little. */
const MOST_COVERED = 0.8;
const WORTH_RETAKING = 0.5;

export const coverOf = (parts: Box[]): number => parts.reduce((sum, part) => sum + areaOf(part), 0);

/**
 * A photograph behind the whole talk is in each page's scenery, each time with other slides in front of it. This takes
 * the page without its slides as a backdrop that the pages share, and leaves each page only what differs from it.
 */
export class SharedBackdrop {
  /** The latest that was taken, and the first that looked like it: the browser does not always scale a picture alike. */
  private backdrop?: Buffer;
  private stored?: Buffer;

  constructor(
    private readonly handout: Handout,
    private readonly proof: Proof,
  ) {}

  /** `picture` shows the present page in `SCENERY_FORMAT`. */
  async split(picture: Buffer): Promise<Scenery> {
    const { handout, proof } = this;
    const heavyBytes = HEAVY * handout.size.width * handout.size.height * handout.scale ** 2;
    if (picture.length < heavyBytes) return { picture };
    if (this.backdrop?.equals(picture)) return { picture: this.stored! };
    const jpeg = picture.toString('base64');
    const differences = async (): Promise<Box[] | undefined> =>
      this.backdrop && this.backdrop.length >= heavyBytes ? proof('differences', jpeg) : undefined;

    let parts = await differences();
    // The deck may have another backdrop for this slide.
    if (!parts || coverOf(parts) > WORTH_RETAKING) {
      const backdrop = await handout.withLayer('backdrop', () => handout.takePicture(SCENERY_FORMAT));
      if (!this.backdrop?.equals(backdrop)) {
        this.backdrop = backdrop;
        if (!(await proof('setBackdrop', backdrop.toString('base64')))) this.stored = backdrop;
        parts = await differences();
      }
    }
    if (!parts || coverOf(parts) > MOST_COVERED) return { picture };
    const cutout = parts.length > 0 ? await proof('cutOut', jpeg, parts, SCENERY_FORMAT.quality) : undefined;
    return { picture: this.stored!, cutout };
  }
}
