// Unlike Papa Parse, this reads a quoted cell after a space and names the cell whose quote is open. The tests hold the rest to it.

export interface Csv {
  /** As a spreadsheet numbers them: a line break inside quotes starts no row. */
  readonly rows: string[][];
  /** The first cell whose quotes do not pair up, counted from 0. */
  readonly broken?: { readonly row: number; readonly column: number };
}

/** Splits text with any line ends into trimmed cells. With `maxRows`, reads no further than that. */
export function parseCsv(text: string, separator: string, maxRows = Infinity): Csv {
  const tidy = text
    .replace(/\r*\n|\r/g, '\n')
    // A table copied from a chat or a README comes in a code fence.
    .replace(/^```\w*$/gm, '')
    .replace(/\n$/, '');
  // People type spaces around a quoted cell, too.
  const cell = new RegExp(`(?: *"([^"]*(?:""[^"]*)*)" *|([^\\n${separator}]*))([\\n${separator}]|$)`, 'y');
  const rows: string[][] = [];
  let broken: Csv['broken'];
  for (let ending = '\n'; ending && (ending !== '\n' || rows.length < maxRows);) {
    if (ending === '\n') rows.push([]);
    const [, quoted, bare = '', next] = cell.exec(tidy)!;
    const cells = rows.at(-1)!;
    if (/^ *"/.test(bare)) broken ??= { row: rows.length - 1, column: cells.length };
    cells.push((quoted?.replaceAll('""', '"') ?? bare).replace(/[\u200b\ufeff]/g, '').trim());
    ending = next!;
  }
  return { rows, broken };
}

/** Quotes any cell that holds something a reader might take for a separator, and ends each row with CRLF. */
export function formatCsv(rows: readonly (readonly string[])[], separator: string): string {
  const written = (cell: string): string =>
    /[";\t\r\n\ufeff]|^ | $/.test(cell) || cell.includes(separator)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  return rows.map((cells) => `${cells.map(written).join(separator)}\r\n`).join('');
}
