/** A TrueType font of two empty glyphs, for text that is only there to be found and selected. */

export const UNITS_PER_EM = 1000;
export const ASCENT = 800;
export const ADVANCE = 500;
const DESCENT = ASCENT - UNITS_PER_EM;

const zeros = (count: number): number[] => Array<number>(count).fill(0);

/** Each as 16-bit numbers, in the order of their names. */
const TABLES: Record<string, number[]> = {
  glyf: zeros(2),
  head: [
    1,
    0,
    1,
    0,
    0,
    0,
    0x5f0f,
    0x3cf5,
    3,
    UNITS_PER_EM,
    ...zeros(8),
    0,
    DESCENT,
    ADVANCE,
    ASCENT,
    0,
    8,
    2,
    0,
    0,
  ],
  hhea: [1, 0, ASCENT, DESCENT, 0, ADVANCE, 0, 0, ADVANCE, 1, ...zeros(7), 2],
  hmtx: [ADVANCE, 0, ADVANCE, 0],
  loca: zeros(3),
  maxp: [1, 0, 2, ...zeros(4), 1, ...zeros(8)],
};

function bytesOf(words: number[]): Buffer {
  const bytes = Buffer.alloc(Math.ceil(words.length / 2) * 4);
  words.forEach((word, at) => bytes.writeUInt16BE(word & 0xffff, at * 2));
  return bytes;
}

export function blankFont(): Buffer {
  const tables = Object.entries(TABLES);
  const header = bytesOf([1, 0, tables.length, 64, 2, tables.length * 16 - 64]);
  let offset = header.length + tables.length * 16;
  const records = tables.map(([name, words]) => {
    const record = Buffer.alloc(16);
    const checksum = words.reduce((sum, word, at) => sum + (word & 0xffff) * (at % 2 ? 1 : 0x10000), 0);
    record.write(name, 'latin1');
    [checksum % 2 ** 32, offset, words.length * 2].forEach((value, at) =>
      record.writeUInt32BE(value, 4 + at * 4),
    );
    offset += bytesOf(words).length;
    return record;
  });
  return Buffer.concat([header, ...records, ...tables.map(([, words]) => bytesOf(words))]);
}
