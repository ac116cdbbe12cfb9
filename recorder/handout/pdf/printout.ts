import {
  decodePDFRawStream,
  ParseSpeeds,
  PDFDict,
  PDFDocument,
  PDFName,
  type PDFPage,
  PDFRawStream,
  type PDFRef,
} from 'pdf-lib';
import type { Size } from '../../../deck/placement/pose';
import { deflatedStream, type PdfFile } from './pdf-file';

export const POINTS_PER_PX = 0.75;
const PX_PER_INCH = 96;

/** What `Page.printToPDF` takes for sheets of a size in CSS pixels. */
export function printSettings({ width, height }: Size): Record<string, number | boolean> {
  return {
    ...{ paperWidth: width / PX_PER_INCH, paperHeight: height / PX_PER_INCH },
    ...{ marginTop: 0, marginRight: 0, marginBottom: 0, marginLeft: 0 },
    printBackground: true,
    generateTaggedPDF: false,
  };
}

export function openPrintout(base64: string): Promise<PDFDocument> {
  const bytes = new Uint8Array(Buffer.from(base64, 'base64'));
  return PDFDocument.load(bytes, { updateMetadata: false, parseSpeed: ParseSpeeds.Fastest });
}

export async function base64Of(printout: PDFDocument): Promise<string> {
  const settings = { useObjectStreams: false, updateFieldAppearances: false, objectsPerTick: Infinity };
  return Buffer.from(await printout.save(settings)).toString('base64');
}

export function streamText(stream: PDFRawStream): string {
  return Buffer.from(decodePDFRawStream(stream).decode()).toString('latin1');
}

/** The forms and pictures among some resources. */
export function xObjectsOf(resources: PDFDict): PDFDict {
  const name = PDFName.of('XObject');
  if (!resources.has(name)) resources.set(name, resources.context.obj({}));
  return resources.lookup(name, PDFDict);
}

/** Passes the content of a printout's first page, and of each of its forms, through `rewrite`. */
export function rewriteContents(
  printout: PDFDocument,
  rewrite: (content: string, resources: PDFDict) => string,
): void {
  const { context } = printout;
  const { node } = printout.getPage(0);
  for (const [reference, stream] of context.enumerateIndirectObjects()) {
    if (!(stream instanceof PDFRawStream)) continue;
    const isPage = reference === node.get(PDFName.of('Contents'));
    const resources = isPage ? node.Resources() : stream.dict.lookupMaybe(PDFName.of('Resources'), PDFDict);
    if (!resources) continue;
    const content = streamText(stream);
    const rewritten = rewrite(content, resources);
    if (rewritten === content) continue;
    stream.dict.set(PDFName.of('Filter'), PDFName.of('FlateDecode'));
    context.assign(reference, PDFRawStream.of(stream.dict, deflatedStream(rewritten).contents));
  }
}

function blendsColours({ doc }: PDFPage): boolean {
  return doc.context.enumerateIndirectObjects().some(([, object]) => {
    const mode = object instanceof PDFDict && object.get(PDFName.of('BM'));
    return mode && mode !== PDFName.of('Normal');
  });
}

/** Adds a printed page to a file as a form, in points, with its top left corner at the origin. */
export function addAsForm(file: PdfFile, page: PDFPage): PDFRef {
  const { context } = page.doc;
  const { width, height } = page.getSize();
  const content = page.node.Contents() as PDFRawStream;
  const entries = context.obj({
    Subtype: 'Form',
    Filter: content.dict.get(PDFName.of('Filter')),
    BBox: [0, 0, width, height],
    Matrix: [1, 0, 0, 1, 0, -height],
    Resources: page.node.Resources(),
    // As on the screen, a slide's colours blend with each other and not with what is behind it.
    Group: blendsColours(page) ? { S: 'Transparency', I: true } : undefined,
  });
  return file.adopt(PDFRawStream.of(entries, content.contents), context);
}
