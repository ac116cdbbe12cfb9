import { PDFDocument, PDFHexString, PDFName, type PDFPage } from 'pdf-lib';
import { buildTimeline, type TimingDeck } from '../../deck/timing/timeline';
import { BrowserPool, type PoolOptions } from '../capture/browser-pool';

export interface PdfOptions extends PoolOptions {
  onProgress?: (page: number, pages: number) => void;
  onWarning: (sentence: string) => void;
}

const POINTS_PER_PX = 0.75;
/** Pictures are taken at twice the window's size while that stays within 4K. */
const MAX_DOUBLED_PIXELS = 1920 * 1080;
const JUMP_ATTRIBUTE = /^data-goto/;

/** The deck as it reads from first to last: a PDF has the slides after a `.stop` or off a `data-goto` path too. */
function inReadingOrder(deck: TimingDeck): TimingDeck {
  const steps = deck.steps.map((step) => {
    const kept = Object.entries(step.attributes).filter(([name]) => !JUMP_ATTRIBUTE.test(name));
    const classes = (step.attributes.class ?? '').split(/\s+/).filter((name) => name !== 'stop');
    return { ...step, attributes: { ...Object.fromEntries(kept), class: classes.join(' ') } };
  });
  return { ...deck, steps };
}

function addBookmarks(document: PDFDocument, pages: PDFPage[], titles: string[]): void {
  const { context } = document;
  const outline = context.nextRef();
  const items = pages.map(() => context.nextRef());
  for (const [index, item] of items.entries()) {
    const [Prev, Next] = [items[index - 1], items[index + 1]];
    const Title = PDFHexString.fromText(titles[index]!);
    context.assign(
      item,
      context.obj({ Title, Parent: outline, Dest: [pages[index]!.ref, 'Fit'], Prev, Next }),
    );
  }
  context.assign(
    outline,
    context.obj({ Type: 'Outlines', First: items[0], Last: items.at(-1), Count: items.length }),
  );
  document.catalog.set(PDFName.of('Outlines'), outline);
}

/** A PDF with a picture of each slide at rest, its substeps shown, and a bookmark for it. */
export function printPdf(options: PdfOptions): Promise<Uint8Array> {
  const { size, onWarning } = options;
  const scale = size.width * size.height <= MAX_DOUBLED_PIXELS ? 2 : 1;
  return BrowserPool.use({ ...options, scale }, async (pool) => {
    const copy = await pool.openCopy();
    for (const name of copy.missingAssets) onWarning(`${name} did not load`);
    const facts = await copy.call('facts');
    const timeline = buildTimeline(inReadingOrder(facts.timing));
    const document = await PDFDocument.create({ updateMetadata: false });
    const box = { width: size.width * POINTS_PER_PX, height: size.height * POINTS_PER_PX };
    for (const [index, { id, stepIndex }] of timeline.slides.entries()) {
      options.onProgress?.(index, timeline.slides.length);
      const factor = await copy.call('settleOn', timeline, stepIndex);
      if (factor < 1)
        onWarning(`slide ${id} is larger than the window, and was shrunk to ${Math.round(factor * 100)}%`);
      await copy.waitForRequests();
      // A copy, since pdf-lib reads the whole of a buffer's memory, which Node shares among small ones.
      const picture = await document.embedJpg(new Uint8Array(await copy.takePicture()));
      document.addPage([box.width, box.height]).drawImage(picture, box);
    }
    addBookmarks(
      document,
      document.getPages(),
      timeline.slides.map(({ stepIndex }) => facts.titles[stepIndex]!),
    );
    document.setTitle(facts.title);
    document.setCreator('Impresario');
    return document.save();
  });
}
