/**
 * Turns the text of a printout into shapes, which look the same and are not found by a search. Chromium writes text
 * in the order of painting, again for each shadow, and by glyphs that some scripts cannot be read back from.
 */
import { type PDFContext, PDFDict, type PDFDocument, PDFName } from 'pdf-lib';
import { operands } from './pdf-file';
import { type PrintedFont, readPrintedFont } from './printed-font';
import { rewriteContents, xObjectsOf } from './printout';

const TEXT_OBJECT = /^BT\n([^]*?)^ET$/gm;
/** It says what some glyphs stand for. */
const MARKED_CONTENT = /\/\w+\s*(<<[^]*?>>\s*BDC|BMC)|\bEMC\b/g;
const OPERATION = /\s*((?:(?:\/\w+|<[\da-fA-F]*>|-?[\d.]+)\s+)*)(\w+)/g;
const FONT = PDFName.of('Font');

/** The glyphs of a page or a form, each of which becomes a form among its resources. */
class Glyphs {
  private readonly fonts = new Map<string, PrintedFont>();
  private readonly drawings = new Map<string, string>();

  constructor(
    private readonly resources: PDFDict,
    private readonly context: PDFContext,
  ) {
    for (const [name, font] of resources.lookup(FONT, PDFDict).entries())
      this.fonts.set(name.asString(), readPrintedFont(context.lookup(font, PDFDict)));
    resources.delete(FONT);
  }

  /** Draws a string of codes at a size of 1, and gives how far that has moved the pen. */
  draw(fontName: string, hex: string): { content: string; ems: number } {
    const font = this.fonts.get(fontName)!;
    let content = '';
    let [advance, ems] = [0, 0];
    for (let at = 0; at < hex.length; at += font.digits) {
      const code = parseInt(hex.slice(at, at + font.digits), 16);
      content += `${advance ? `1 0 0 1 ${operands(advance)} 0 cm ` : ''}${this.drawing(font, `${fontName}g${code}`, code)}`;
      advance = font.advanceOf(code);
      ems += advance;
    }
    return { content, ems };
  }

  private drawing(font: PrintedFont, name: string, code: number): string {
    if (!this.drawings.has(name)) {
      const form = font.formOf(code);
      if (form) xObjectsOf(this.resources).set(PDFName.of(name.slice(1)), this.context.register(form));
      this.drawings.set(name, form ? `${name} Do ` : '');
    }
    return this.drawings.get(name)!;
  }
}

function outlined(content: string, glyphs: Glyphs): string {
  let font = { name: '', size: 0 };
  return content.replace(TEXT_OBJECT, (_whole, body: string) => {
    let line = { matrix: '1 0 0 1 0 0', x: 0, y: 0, pen: 0 };
    let drawn = '';
    for (const [, text, operator] of body.replace(MARKED_CONTENT, '').matchAll(OPERATION)) {
      const [first, second] = text!.trim().split(/\s+/) as [string, string];
      if (operator === 'Tf') font = { name: first, size: Number(second) };
      else if (operator === 'Tm') line = { matrix: text!.trim(), x: 0, y: 0, pen: 0 };
      else if (operator === 'Td')
        line = { ...line, x: line.x + Number(first), y: line.y + Number(second), pen: 0 };
      else if (operator === 'Tj') {
        const run = glyphs.draw(font.name, first.slice(1, -1));
        const place = operands(font.size, 0, 0, font.size, line.x + line.pen, line.y);
        drawn += `q ${line.matrix} cm ${place} cm ${run.content}Q\n`;
        line.pen += run.ems * font.size;
      } else throw new Error(`the printout has the text operator ${operator}`);
    }
    return drawn;
  });
}

/** Changes the first page and every form of a printout. Throws if it is written in an unknown way. */
export function outlineText(printout: PDFDocument): void {
  rewriteContents(printout, (content, resources) =>
    resources.has(FONT) ? outlined(content, new Glyphs(resources, printout.context)) : content,
  );
}
