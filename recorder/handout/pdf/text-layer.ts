import { type PDFRef, PDFString } from 'pdf-lib';
import { heightOf, shareLine, widthOf } from '../boxes';
import type { Word } from '../protocol';
import { ADVANCE, ASCENT, blankFont, UNITS_PER_EM } from './blank-font';
import { deflatedStream, dictOf, operands, type PdfFile } from './pdf-file';

const FONT_NAME = 'InvisibleText';
const INVISIBLE_MODE = 3;
const MAPPINGS_PER_BLOCK = 100;
/** Readers expect these to take no room. */
const WITHOUT_WIDTH = /[\p{Mn}\p{Cf}]/u;
const RIGHT_TO_LEFT = /(?!\p{Nd})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u;
/** A number or a Latin word keeps its direction inside a word that runs from right to left. */
const ONE_DIRECTION = /[\p{Nd}\p{sc=Latin}]+(?:[.,:/-][\p{Nd}\p{sc=Latin}]+)*|./gsu;

const hex = (code: number): string => code.toString(16).padStart(4, '0');

/** A PDF holds right-to-left text as it is seen, from left to right, and readers turn it round. */
function asSeen(words: readonly Word[]): Word[] {
  const lines: Word[][] = [];
  for (const word of words) {
    const line = lines.at(-1);
    if (line && shareLine(line.at(-1)!.box, word.box)) line.push(word);
    else lines.push([word]);
  }
  const turned = (word: Word): Word =>
    RIGHT_TO_LEFT.test(word.text)
      ? { ...word, text: word.text.match(ONE_DIRECTION)!.reverse().join('') }
      : word;
  return lines.flatMap((line) =>
    line.some(({ text }) => RIGHT_TO_LEFT.test(text))
      ? line.map(turned).sort((one, other) => one.box.left - other.box.left)
      : line,
  );
}

/** Invisible text in any script, laid where a page shows its words. One font serves the whole file. */
export class TextLayer {
  private reference?: PDFRef;
  private readonly codes = new Map<string, number>();

  constructor(private readonly file: PdfFile) {}

  /** The font that `content` calls `/Text`. */
  get font(): PDFRef {
    return (this.reference ??= this.file.reserve());
  }

  /** For a space in which y grows downwards, as in the window. */
  content(words: readonly Word[]): string {
    let lastSize = 0;
    const lines = asSeen(words).map(({ text, box, turns, endsInSpace }) => {
      const [length, size] = turns % 2 ? [heightOf(box), widthOf(box)] : [widthOf(box), heightOf(box)];
      const letters = Math.max(1, [...text].filter((each) => !WITHOUT_WIDTH.test(each)).length);
      const stretch = length / ((letters * size * ADVANCE) / UNITS_PER_EM);
      const [cos, sin] = [[1, 0, -1, 0][turns]!, [0, 1, 0, -1][turns]!];
      // From the box's centre to the start of the baseline.
      const [along, down] = [-length / 2, size * (ASCENT / UNITS_PER_EM - 1 / 2)];
      const x = (box.left + box.right) / 2 + along * cos - down * sin;
      const y = (box.top + box.bottom) / 2 + along * sin + down * cos;
      const codes = [...text, ...(endsInSpace ? ' ' : '')].map((each) => hex(this.codeOf(each))).join('');
      const font = Math.abs(size - lastSize) > 0.01 ? `/Text ${operands((lastSize = size))} Tf ` : '';
      return `${font}${operands(stretch * 100)} Tz ${operands(cos, sin, sin, -cos, x, y)} Tm <${codes}> Tj`;
    });
    return `BT ${INVISIBLE_MODE} Tr\n${lines.join('\n')}\nET`;
  }

  /** Writes the font, now that its characters are known. */
  finish(): void {
    const { file, reference } = this;
    if (!reference) return;
    const entries = [...this.codes];
    const fontFile = blankFont();
    const descriptor = dictOf({
      ...{ Type: 'FontDescriptor', FontName: FONT_NAME, Flags: 4, ItalicAngle: 0, StemV: 80 },
      ...{ Ascent: ASCENT, Descent: ASCENT - UNITS_PER_EM, CapHeight: ASCENT },
      FontBBox: [0, ASCENT - UNITS_PER_EM, ADVANCE, ASCENT],
      FontFile2: file.add(deflatedStream(fontFile, { Length1: fontFile.length })),
    });
    const glyphs = dictOf({
      ...{ Type: 'Font', Subtype: 'CIDFontType2', BaseFont: FONT_NAME, FontDescriptor: file.add(descriptor) },
      CIDSystemInfo: { Registry: PDFString.of('Adobe'), Ordering: PDFString.of('Identity'), Supplement: 0 },
      CIDToGIDMap: file.add(deflatedStream('\0\x01'.repeat(entries.length + 1))),
      DW: ADVANCE,
      W: entries.flatMap(([character, code]) => (WITHOUT_WIDTH.test(character) ? [code, [0]] : [])),
    });
    const font = { Type: 'Font', Subtype: 'Type0', BaseFont: FONT_NAME, Encoding: 'Identity-H' };
    const ToUnicode = file.add(deflatedStream(unicodeMap(entries)));
    file.put(reference, dictOf({ ...font, DescendantFonts: [file.add(glyphs)], ToUnicode }));
  }

  private codeOf(character: string): number {
    if (!this.codes.has(character)) this.codes.set(character, this.codes.size + 1);
    return this.codes.get(character)!;
  }
}

function unicodeMap(codes: [string, number][]): string {
  const rows = codes.map(
    ([character, code]) => `<${hex(code)}> <${Buffer.from(character, 'utf16le').swap16().toString('hex')}>`,
  );
  const blocks: string[] = [];
  while (rows.length > 0) {
    const block = rows.splice(0, MAPPINGS_PER_BLOCK);
    blocks.push(`${block.length} beginbfchar`, ...block, 'endbfchar');
  }
  return [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
    ...blocks,
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ].join('\n');
}
