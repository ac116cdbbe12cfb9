import { PDFArray, PDFDict, PDFName, type PDFPage } from 'pdf-lib';
import type { Size } from '../../../deck/placement/pose';
import type { Tab } from '../../../host/browser/devtools/tab';
import type { Handout } from '../handout';
import { notesSheet } from '../notes-sheet';
import type { Box, Notes } from '../protocol';
import { openPrintout, POINTS_PER_PX, printSettings } from './printout';

/** A4, in points. */
export const PAPER: Size = { width: 595.28, height: 841.89 };
const MARGIN = 48;
const GAP = 24;
const MAX_SLIDE_HEIGHT = 400;

/** Where on the paper a slide of this shape stands, in points from the top left. */
export function slidePlace({ width, height }: Size): Box {
  const scale = Math.min((PAPER.width - 2 * MARGIN) / width, MAX_SLIDE_HEIGHT / height);
  const left = (PAPER.width - width * scale) / 2;
  return { left, top: MARGIN, right: PAPER.width - left, bottom: MARGIN + height * scale };
}

/** The links to sites on a printed page, as annotations of its PDF. */
export function siteLinksOf(page: PDFPage): PDFDict[] {
  const annotations = page.node.lookupMaybe(PDFName.of('Annots'), PDFArray)?.asArray() ?? [];
  return annotations
    .map((each) => page.doc.context.lookup(each, PDFDict))
    .filter((each) => each.has(PDFName.of('A')));
}

/** Prints notes on as many sheets as they take, with room for the slide on the first. */
export class NotesPrinter {
  private constructor(
    private readonly handout: Handout,
    private readonly page: Tab,
  ) {}

  static async open(handout: Handout): Promise<NotesPrinter> {
    return new NotesPrinter(handout, await handout.openBlankPage());
  }

  async print(notes: Notes): Promise<PDFPage[]> {
    const { copy, size } = this.handout;
    const room = `<div style="height: ${slidePlace(size).bottom - MARGIN + GAP}pt"></div>`;
    const style = `@page { margin: ${MARGIN}pt } html { font-size: 11pt }`;
    await copy.inTime(this.page.setContent(notesSheet(notes, room, style)));
    const sheet = { width: PAPER.width / POINTS_PER_PX, height: PAPER.height / POINTS_PER_PX };
    const { data } = await copy.inTime(this.page.session.send('Page.printToPDF', printSettings(sheet)));
    return (await openPrintout(data)).getPages();
  }
}
