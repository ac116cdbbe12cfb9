/** Reads the shapes of a TrueType font's glyphs. Chromium embeds subsets that lack most other tables. */

interface Point {
  x: number;
  y: number;
  isOnCurve: boolean;
}

const POINT = { onCurve: 1, shortX: 2, shortY: 4, repeats: 8, sameX: 16, sameY: 32 };
const COMPONENT = { wideOffsets: 1, scale: 8, more: 32, scaleXY: 64, matrix: 128 };
const GLYPH_HEADER_BYTES = 10;

/** Reads big-endian numbers one after another. */
class Reader {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  unsigned(length: number): number {
    return this.bytes.readUIntBE((this.at += length) - length, length);
  }

  signed(length: number): number {
    return this.bytes.readIntBE((this.at += length) - length, length);
  }
}

function simpleContours(reader: Reader, count: number): Point[][] {
  const ends = Array.from({ length: count }, () => reader.unsigned(2) + 1);
  const instructionBytes = reader.unsigned(2);
  reader.at += instructionBytes;
  const flags: number[] = [];
  while (flags.length < (ends.at(-1) ?? 0)) {
    const flag = reader.unsigned(1);
    flags.push(...Array<number>(flag & POINT.repeats ? reader.unsigned(1) + 1 : 1).fill(flag));
  }
  const coordinates = (short: number, same: number): number[] => {
    let value = 0;
    return flags.map((flag) => {
      if (flag & short) return (value += reader.unsigned(1) * (flag & same ? 1 : -1));
      return flag & same ? value : (value += reader.signed(2));
    });
  };
  const [xs, ys] = [coordinates(POINT.shortX, POINT.sameX), coordinates(POINT.shortY, POINT.sameY)];
  const points = flags.map((flag, at) => ({
    x: xs[at]!,
    y: ys[at]!,
    isOnCurve: Boolean(flag & POINT.onCurve),
  }));
  return ends.map((end, at) => points.slice(ends[at - 1] ?? 0, end));
}

/** A contour of quadratic curves as PDF's operators, which has only cubic ones. */
function pathOf(contour: Point[]): string {
  const between = (from: Point, to: Point, share: number): Point => ({
    x: from.x + (to.x - from.x) * share,
    y: from.y + (to.y - from.y) * share,
    isOnCurve: true,
  });
  const text = ({ x, y }: Point): string => `${Number(x.toFixed(1))} ${Number(y.toFixed(1))}`;
  // Two control points in a row have a point of the curve halfway between them.
  const points = contour.flatMap((point, at) => {
    const next = contour[(at + 1) % contour.length]!;
    return point.isOnCurve || next.isOnCurve ? [point] : [point, between(point, next, 1 / 2)];
  });
  const first = points.findIndex(({ isOnCurve }) => isOnCurve);
  const round = [...points.slice(first), ...points.slice(0, first + 1)];
  const segments = round.map((point, at) => {
    if (at === 0) return `${text(point)} m`;
    const before = round[at - 1]!;
    if (!point.isOnCurve) return text(between(before, point, 2 / 3));
    return before.isOnCurve ? `${text(point)} l` : `${text(between(point, before, 2 / 3))} ${text(point)} c`;
  });
  return `${segments.join(' ')} h\n`;
}

export class GlyphShapes {
  readonly unitsPerEm: number;
  private readonly tables = new Map<string, number>();
  private readonly hasLongOffsets: boolean;

  constructor(private readonly font: Buffer) {
    for (let at = 12; at < 12 + font.readUInt16BE(4) * 16; at += 16)
      this.tables.set(font.toString('latin1', at, at + 4), font.readUInt32BE(at + 8));
    this.unitsPerEm = font.readUInt16BE(this.tables.get('head')! + 18);
    this.hasLongOffsets = font.readUInt16BE(this.tables.get('head')! + 50) === 1;
  }

  /** PDF's operators that fill a glyph, in the font's units. Empty for a space. */
  drawing(glyph: number): string {
    const contours = this.contours(glyph).filter((contour) => contour.length > 1);
    return contours.length > 0 ? `${contours.map(pathOf).join('')}f` : '';
  }

  private contours(glyph: number): Point[][] {
    const width = this.hasLongOffsets ? 4 : 2;
    const offsets = new Reader(this.font, this.tables.get('loca')! + glyph * width);
    const [start, end] = [offsets.unsigned(width), offsets.unsigned(width)];
    if (start === end) return [];
    const at = this.tables.get('glyf')! + start * (4 / width);
    const count = this.font.readInt16BE(at);
    const reader = new Reader(this.font, at + GLYPH_HEADER_BYTES);
    return count >= 0 ? simpleContours(reader, count) : this.components(reader);
  }

  /** The contours of a glyph that is put together from others, as a letter with an accent is. */
  private components(reader: Reader): Point[][] {
    const contours: Point[][] = [];
    const factor = (): number => reader.signed(2) / 2 ** 14;
    for (let flags = COMPONENT.more; flags & COMPONENT.more;) {
      flags = reader.unsigned(2);
      const glyph = reader.unsigned(2);
      const width = flags & COMPONENT.wideOffsets ? 2 : 1;
      const [dx, dy] = [reader.signed(width), reader.signed(width)];
      let [a, b, c, d] = [1, 0, 0, 1];
      if (flags & COMPONENT.scale) a = d = factor();
      else if (flags & COMPONENT.scaleXY) [a, d] = [factor(), factor()];
      else if (flags & COMPONENT.matrix) [a, b, c, d] = [factor(), factor(), factor(), factor()];
      const placed = ({ x, y, isOnCurve }: Point): Point => ({
        x: a * x + c * y + dx,
        y: b * x + d * y + dy,
        isOnCurve,
      });
      contours.push(...this.contours(glyph).map((contour) => contour.map(placed)));
    }
    return contours;
  }
}
