import { PDFHexString, type PDFRef } from 'pdf-lib';
import { Handout, type HandoutOptions } from '../handout';
import { NotesPrinter, PAPER, slidePlace } from './notes-pages';
import { dictOf, PdfFile } from './pdf-file';
import { POINTS_PER_PX } from './printout';
import { openProof } from './proof';
import { SCENERY_FORMAT } from './scenery';
import { Sheet } from './sheet';
import { SlidePrinter } from './slide-printer';
import { TextLayer } from './text-layer';

interface Bookmark {
  title: string;
  page: PDFRef;
}

function addBookmarks(file: PdfFile, bookmarks: Bookmark[]): PDFRef {
  const Parent = file.reserve();
  const items = bookmarks.map(() => file.reserve());
  for (const [index, { title, page }] of bookmarks.entries()) {
    const [Title, Prev, Next] = [PDFHexString.fromText(title), items[index - 1], items[index + 1]];
    file.put(items[index]!, dictOf({ Title, Parent, Dest: [page, 'Fit'], Prev, Next }));
  }
  file.put(Parent, dictOf({ Type: 'Outlines', First: items[0], Last: items.at(-1), Count: items.length }));
  return Parent;
}

async function fill(file: PdfFile, handout: Handout): Promise<void> {
  const { size, language } = handout;
  // Otherwise the deck's rules for paper would apply, which usually undo its layout.
  await handout.copy.inTime(handout.copy.tab.emulateMedia('screen'));
  const printer = new SlidePrinter(handout, await openProof(handout));
  const notesPrinter = handout.options.notes ? await NotesPrinter.open(handout) : undefined;
  const paper = notesPrinter
    ? PAPER
    : { width: size.width * POINTS_PER_PX, height: size.height * POINTS_PER_PX };
  const place = notesPrinter
    ? slidePlace(size)
    : { left: 0, top: 0, right: paper.width, bottom: paper.height };

  const text = new TextLayer(file);
  const Pages = file.reserve();
  const Kids: PDFRef[] = [];
  const bookmarks: Bookmark[] = [];
  /** The first page of each slide, which links may lead to before it is written. */
  const firstPages = new Map<number, PDFRef>();
  for (const { stepIndex } of handout.pages)
    if (!firstPages.has(stepIndex)) firstPages.set(stepIndex, file.reserve());
  const finish = (sheet: Sheet, reference = file.reserve()): void => {
    sheet.finish(reference, Pages);
    Kids.push(reference);
  };

  for await (const slide of handout.slides(SCENERY_FORMAT)) {
    const printed = await printer.print(slide);
    const sheet = new Sheet(file, paper, place, size);
    await sheet.drawSlide(printed);
    if (printed.needsText && slide.words.length > 0) sheet.layText(text, slide.words);
    for (const link of slide.links) {
      const target = 'url' in link ? link.url : firstPages.get(link.stepIndex);
      if (target) sheet.link(link.box, target);
    }
    if (notesPrinter) sheet.frameSlide();
    const [notes, ...moreNotes] = (slide.notes && (await notesPrinter?.print(slide.notes))) ?? [];
    if (notes) sheet.drawNotes(notes);
    const isFirst = handout.pages[slide.index - 1]?.stepIndex !== slide.stepIndex;
    const page = isFirst ? firstPages.get(slide.stepIndex) : undefined;
    finish(sheet, page);
    if (page) bookmarks.push({ title: slide.title, page });
    for (const more of moreNotes) {
      const next = new Sheet(file, paper, place, size);
      next.drawNotes(more);
      finish(next);
    }
  }

  text.finish();
  file.put(Pages, dictOf({ Type: 'Pages', Kids, Count: Kids.length }));
  const Title = PDFHexString.fromText(handout.title || bookmarks[0]!.title);
  const maker = PDFHexString.fromText('Impresario');
  const Lang = language === undefined ? undefined : PDFHexString.fromText(language);
  file.finish(
    { Pages, Outlines: addBookmarks(file, bookmarks), Lang, ViewerPreferences: { DisplayDocTitle: true } },
    { Title, Creator: maker, Producer: maker },
  );
}

/** Writes a PDF with a page and a bookmark for each slide. When it fails, what is at `path` is of no use. */
export async function writePdf(path: string, options: HandoutOptions): Promise<void> {
  const file = new PdfFile(path);
  try {
    await Handout.use(options, (handout) => fill(file, handout));
  } finally {
    file.close();
  }
}
