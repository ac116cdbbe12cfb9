// @ts-expect-error The package's own types bring in Node's globals, which must stay out of this folder.
import untypedPapa from 'papaparse/papaparse.min.js';

interface Papa {
  parse(text: string, config: object): { data: string[][]; errors: { code: string; row?: number }[] };
  unparse(rows: readonly (readonly string[])[], config: object): string;
}

const papa = untypedPapa as Papa;

export interface Csv {
  /** As a spreadsheet numbers them: a line break inside quotes starts no row. */
  readonly rows: string[][];
  /** The first row, from 0, whose quotes do not pair up. */
  readonly brokenRow?: number;
}

/** Splits text with any line ends into trimmed cells. With `maxRows`, reads no further than that. */
export function parseCsv(text: string, separator: string, maxRows = 0): Csv {
  const tidy = text
    .replace(/\r*\n|\r/g, '\n')
    // A table copied from a chat or a README comes in a code fence.
    .replace(/^```\w*$/gm, '')
    .replace(/\n$/, '')
    // People type a space after the separator, which would hide an opening quote.
    .replace(new RegExp(`(^|[\\n${separator}]) *("[^"]*(?:""[^"]*)*") *`, 'g'), '$1$2');
  const { data, errors } = papa.parse(tidy, { delimiter: separator, newline: '\n', preview: maxRows });
  return {
    rows: data.map((cells) => cells.map((cell) => cell.replace(/[\u200b\ufeff]/g, '').trim())),
    brokenRow: errors.find(({ code }) => code.endsWith('Quotes'))?.row,
  };
}

/** Quotes any cell that holds something a reader might take for a separator, and ends each row with CRLF. */
export function formatCsv(rows: readonly (readonly string[])[], separator: string): string {
  const quotes = (cell: string): boolean => /[;\t]/.test(cell);
  return `${papa.unparse(rows, { delimiter: separator, newline: '\r\n', quotes })}\r\n`;
}
