import type { PDFDocument, PDFPage } from 'pdf-lib';
import { messageOf } from '../../../deck/input-error';
import { areaOf, overlapOf, scaleBox } from '../boxes';
import type { Handout, Slide } from '../handout';
import type { Box, Cutout } from '../protocol';
import { LargePictures } from './large-pictures';
import { outlineText } from './outlines';
import { base64Of, openPrintout, POINTS_PER_PX, printSettings } from './printout';
import type { Proof } from './proof';
import { readsAs } from './reading';
import { coverOf, type Scenery, SCENERY_FORMAT, SharedBackdrop } from './scenery';
import { Shadows } from './shadows';

/** The layers of a page, from the back. */
export interface PrintedSlide {
  scenery: Scenery;
  /** The slide as vectors. Without it the scenery holds the slide too. */
  vectors?: PDFPage;
  /** The screen's own pixels, for where the vectors do not look like it. */
  patch?: Cutout;
  /** Whether the slide's words still have to be laid on, as invisible text. */
  needsText: boolean;
}

/** A page that needs more patches than this share of it is a picture. */
const MOST_PATCHED = 0.3;
/** A picture that holds a slide's own words has twice the window's size, while that stays within 4K. */
const SHARP_PIXELS = 3840 * 2160;
const SHARP_FORMAT = { format: 'jpeg', quality: 75 } as const;
const PATCH_QUALITY = 85;

/**
 * Prints the slide in the window over a picture of the rest. It draws the result with pdf.js and compares that with
 * the screen, and reads its text back and compares that with the slide's words. What differs is replaced.
 */
export class SlidePrinter {
  private readonly backdrop: SharedBackdrop;
  private readonly largePictures: LargePictures;
  private readonly shadows: Shadows;

  constructor(
    private readonly handout: Handout,
    private readonly proof: Proof,
  ) {
    this.backdrop = new SharedBackdrop(handout, proof);
    this.largePictures = new LargePictures(proof);
    this.shadows = new Shadows(proof, handout.scale);
  }

  /** The slide's picture is in `SCENERY_FORMAT`. */
  async print(slide: Slide): Promise<PrintedSlide> {
    if (slide.isEmpty) return this.asPicture(slide);
    try {
      return (await this.asVectors(slide)) ?? (await this.asPicture(slide));
    } catch (error) {
      // This fails too if it is the browser that has failed.
      const printed = await this.asPicture(slide);
      this.handout.options.onWarning(
        `slide ${slide.id} is a picture, since printing it failed: ${messageOf(error)}`,
      );
      return printed;
    }
  }

  private async asPicture({ picture }: Slide): Promise<PrintedSlide> {
    const split = await this.backdrop.split(picture);
    const scenery =
      split.picture === picture
        ? { picture: await this.handout.takePicture(SHARP_FORMAT, this.sharpScale) }
        : { picture: split.picture, cutout: split.cutout && (await this.patch(split.cutout.parts)) };
    return { scenery, needsText: true };
  }

  private get sharpScale(): number {
    const { size, scale } = this.handout;
    return Math.max(scale, 4 * size.width * size.height <= SHARP_PIXELS ? 2 : 1);
  }

  private async asVectors(slide: Slide): Promise<PrintedSlide | undefined> {
    const { handout, proof } = this;
    const { size } = handout;
    const behind = await handout.withLayer('behind', () => handout.takePicture(SCENERY_FORMAT));
    const printout = await this.printout();
    let pdf = await base64Of(printout);
    const outline = async (): Promise<void> => {
      outlineText(printout);
      pdf = await base64Of(printout);
    };
    const pictures = [behind.toString('base64'), slide.picture.toString('base64')] as const;
    const compare = (): Promise<Box[]> => proof('compare', pdf, size.width * POINTS_PER_PX, ...pictures);

    let needsText = !readsAs(await proof('readText', pdf), slide.words);
    if (needsText) await outline();
    let unlike = await compare();
    const coversWord = (part: Box): boolean =>
      slide.words.some(({ box }) => areaOf(overlapOf(box, scaleBox(part, size.width, size.height))) > 0);
    // Printed words under a patch may be somewhere else than they are seen.
    if (!needsText && coverOf(unlike) <= MOST_PATCHED && unlike.some(coversWord)) {
      needsText = true;
      await outline();
      unlike = await compare();
    }
    if (coverOf(unlike) > MOST_PATCHED) return undefined;
    const patch = unlike.length > 0 ? await this.patch(unlike) : undefined;
    return { scenery: await this.backdrop.split(behind), vectors: printout.getPage(0), patch, needsText };
  }

  private async printout(): Promise<PDFDocument> {
    const { handout } = this;
    const { data } = await handout.withLayer('slide', () =>
      handout.copy.send('Page.printToPDF', { ...printSettings(handout.size), pageRanges: '1' }),
    );
    const printout = await openPrintout(data);
    await this.shadows.redraw(printout);
    await this.largePictures.compress(printout);
    return printout;
  }

  private async patch(parts: Box[]): Promise<Cutout> {
    const picture = await this.handout.takePicture({ format: 'jpeg', quality: 95 }, this.sharpScale);
    return this.proof('cutOut', picture.toString('base64'), parts, PATCH_QUALITY);
  }
}
