import {
  decodePDFRawStream,
  PDFArray,
  PDFDict,
  PDFName,
  PDFNumber,
  type PDFObject,
  type PDFRawStream,
} from 'pdf-lib';
import { GlyphShapes } from './glyph-shapes';
import { deflatedStream } from './pdf-file';
import { streamText } from './printout';

/** One of the two kinds of font that Chromium writes into a PDF. */
export interface PrintedFont {
  /** How many hexadecimal digits a glyph's code has. */
  digits: number;
  /** In ems. */
  advanceOf(code: number): number;
  /** A form that draws the glyph at a size of 1, or nothing for a space. */
  formOf(code: number): PDFRawStream | undefined;
}

/** Around any glyph, in its font's units. */
const BBox = [-32767, -32767, 32767, 32767];

const entry = <Value extends PDFObject>(dict: PDFDict, name: string): Value =>
  dict.lookup(PDFName.of(name)) as Value;
const numberOf = (object: PDFObject | undefined): number => (object as PDFNumber).asNumber();

/** Reads `first [width width …]` and `first last width`. */
function widthsOf(list: PDFObject[]): Map<number, number> {
  const widths = new Map<number, number>();
  for (let at = 0; at < list.length;) {
    const [first, second] = [numberOf(list[at++]), list[at++]];
    const values =
      second instanceof PDFArray
        ? second.asArray()
        : Array<PDFObject>(numberOf(second) - first + 1).fill(list[at++]!);
    values.forEach((width, index) => widths.set(first + index, numberOf(width)));
  }
  return widths;
}

function trueTypeFont(font: PDFDict): PrintedFont {
  const file = entry<PDFRawStream>(entry(font, 'FontDescriptor'), 'FontFile2');
  const shapes = new GlyphShapes(Buffer.from(decodePDFRawStream(file).decode()));
  const widths = widthsOf(entry<PDFArray>(font, 'W')?.asArray() ?? []);
  const usualWidth = entry<PDFNumber>(font, 'DW')?.asNumber() ?? 1000;
  const Matrix = [1 / shapes.unitsPerEm, 0, 0, 1 / shapes.unitsPerEm, 0, 0];
  return {
    digits: 4,
    advanceOf: (code) => (widths.get(code) ?? usualWidth) / 1000,
    formOf(code) {
      const drawing = shapes.drawing(code);
      return drawing ? deflatedStream(drawing, { Subtype: 'Form', BBox, Matrix, Resources: {} }) : undefined;
    },
  };
}

/** Variable, PostScript and colour fonts come as a drawing for each glyph. */
function drawnFont(font: PDFDict): PrintedFont {
  const Matrix = entry<PDFArray>(font, 'FontMatrix');
  const [firstCode, ...names] = entry<PDFArray>(entry(font, 'Encoding'), 'Differences').asArray();
  const Resources = entry<PDFDict>(font, 'Resources') ?? {};
  return {
    digits: 2,
    advanceOf: (code) =>
      numberOf(entry<PDFArray>(font, 'Widths').get(code - numberOf(entry(font, 'FirstChar')))) *
      numberOf(Matrix.get(0)),
    formOf(code) {
      const glyph = entry<PDFDict>(font, 'CharProcs').lookup(names[code - numberOf(firstCode)] as PDFName);
      const drawing = streamText(glyph as PDFRawStream).replace(/^[^a-z]*d[01]\s*/, '');
      return drawing ? deflatedStream(drawing, { Subtype: 'Form', BBox, Matrix, Resources }) : undefined;
    },
  };
}

export function readPrintedFont(font: PDFDict): PrintedFont {
  const descendants = font.lookupMaybe(PDFName.of('DescendantFonts'), PDFArray);
  return descendants ? trueTypeFont(descendants.lookup(0, PDFDict)) : drawnFont(font);
}
