import { InputError } from '../../deck/input-error';
import { parseColumns, type Separator, SEPARATORS } from '../../deck/timing/cue-sheet/columns';
import type { SheetFormat } from '../../deck/timing/cue-sheet/write';
import type { SheetOptions } from './options';

function parseSeparator(text: string): Separator {
  const wanted = text === '\\t' ? '\t' : text.toLowerCase();
  const found = Object.entries(SEPARATORS).find((entry) => (entry as string[]).includes(wanted));
  if (!found) throw new InputError(`--separator must be comma, semicolon or tab, not "${text}"`);
  return found[1];
}

export function sheetFormat({ columns, separator, decimalComma, header }: SheetOptions): SheetFormat {
  return {
    columns: columns === undefined ? undefined : parseColumns(String(columns)),
    separator: separator === undefined ? undefined : parseSeparator(separator),
    decimalComma,
    header,
  };
}
