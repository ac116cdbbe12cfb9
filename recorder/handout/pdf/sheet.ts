import { JpegEmbedder, PDFHexString, type PDFPage, PDFRawStream, type PDFRef } from 'pdf-lib';
import type { Size } from '../../../deck/placement/pose';
import { heightOf, scaleBox, widthOf } from '../boxes';
import type { Box, Cutout, Word } from '../protocol';
import { jpegEntries } from './large-pictures';
import { siteLinksOf } from './notes-pages';
import { deflatedStream, dictOf, type Entries, operands, type PdfFile } from './pdf-file';
import { addAsForm, POINTS_PER_PX } from './printout';
import type { PrintedSlide } from './slide-printer';
import type { TextLayer } from './text-layer';

const WHOLE: Box = { left: 0, top: 0, right: 1, bottom: 1 };
const FRAME_STYLE = '0.7 G 0.5 w';

const rectangle = (box: Box): string => `${operands(box.left, box.top, widthOf(box), heightOf(box))} re`;

/** One page of a PDF while it is being drawn. */
export class Sheet {
  private readonly content: string[] = [];
  private readonly objects: Record<string, PDFRef> = {};
  private readonly fonts: Record<string, PDFRef> = {};
  private readonly annotations: PDFRef[] = [];

  /** `paper` and `place`, where the slide stands, are in points from the top left. */
  constructor(
    private readonly file: PdfFile,
    private readonly paper: Size,
    private readonly place: Box,
    private readonly window: Size,
  ) {}

  async drawSlide({ scenery, vectors, patch }: PrintedSlide): Promise<void> {
    const { width, height } = this.window;
    const cutout = async ({ jpeg, box, parts }: Cutout): Promise<string> => {
      const clip = parts.map((part) => rectangle(scaleBox(part, width, height))).join('\n');
      return `q ${clip} W n ${await this.picture(Buffer.from(jpeg, 'base64'), box)} Q`;
    };
    const fromPoints = operands(1 / POINTS_PER_PX, 0, 0, -1 / POINTS_PER_PX, 0, 0);
    this.inWindow(
      await this.picture(scenery.picture, WHOLE),
      scenery.cutout && (await cutout(scenery.cutout)),
      vectors && `q ${fromPoints} cm ${this.draw(addAsForm(this.file, vectors))} Q`,
      patch && (await cutout(patch)),
    );
  }

  layText(layer: TextLayer, words: readonly Word[]): void {
    this.fonts.Text = layer.font;
    this.inWindow(layer.content(words));
  }

  frameSlide(): void {
    this.content.push(
      `q ${FRAME_STYLE} 1 0 0 -1 0 ${operands(this.paper.height)} cm ${rectangle(this.place)} S Q`,
    );
  }

  drawNotes(page: PDFPage): void {
    const { file } = this;
    this.content.push(`q 1 0 0 1 0 ${operands(this.paper.height)} cm ${this.draw(addAsForm(file, page))} Q`);
    this.annotations.push(...siteLinksOf(page).map((link) => file.adopt(link, page.doc.context)));
  }

  /** `box` is in the window, and `target` an address or a page. */
  link(box: Box, target: string | PDFRef): void {
    const { place, paper, file } = this;
    const { left, top, right, bottom } = scaleBox(box, this.scale, this.scale);
    const [x, y] = [place.left, paper.height - place.top];
    const action: Entries =
      typeof target === 'string'
        ? { A: { S: 'URI', URI: PDFHexString.of(Buffer.from(target).toString('hex')) } }
        : { Dest: [target, 'Fit'] };
    const Rect = [x + left, y - bottom, x + right, y - top];
    // Never shared with an equal link, since an annotation belongs to one page.
    const reference = file.reserve();
    file.put(reference, dictOf({ Type: 'Annot', Subtype: 'Link', Rect, Border: [0, 0, 0], ...action }));
    this.annotations.push(reference);
  }

  finish(reference: PDFRef, Parent: PDFRef): void {
    const { file, paper, annotations } = this;
    const page = dictOf({
      Type: 'Page',
      Parent,
      MediaBox: [0, 0, paper.width, paper.height],
      Resources: { XObject: this.objects, Font: this.fonts },
      Contents: file.add(deflatedStream(this.content.join('\n'))),
      Annots: annotations.length > 0 ? annotations : undefined,
    });
    file.put(reference, page);
  }

  /** Points for each of the window's pixels. */
  private get scale(): number {
    return widthOf(this.place) / this.window.width;
  }

  /** Adds content that is in the window's coordinates. */
  private inWindow(...pieces: (string | undefined)[]): void {
    const { scale, place, paper, window } = this;
    const matrix = operands(scale, 0, 0, -scale, place.left, paper.height - place.top);
    const clip = rectangle(scaleBox(WHOLE, window.width, window.height));
    this.content.push(`q ${matrix} cm ${clip} W n`, ...pieces.filter((piece) => piece !== undefined), 'Q');
  }

  private draw(object: PDFRef): string {
    this.objects[`X${object.objectNumber}`] = object;
    return `/X${object.objectNumber} Do`;
  }

  /** `shares` are of the window. */
  private async picture(jpeg: Buffer, shares: Box): Promise<string> {
    // A copy, since pdf-lib reads the whole of a buffer's memory, which Node shares among small ones.
    const size = await JpegEmbedder.for(new Uint8Array(jpeg));
    const picture = this.file.add(PDFRawStream.of(dictOf(jpegEntries(size)), jpeg));
    const box = scaleBox(shares, this.window.width, this.window.height);
    return `q ${operands(widthOf(box), 0, 0, -heightOf(box), box.left, box.bottom)} cm ${this.draw(picture)} Q`;
  }
}
