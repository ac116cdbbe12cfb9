import { type Command, Option } from 'commander';
import { COLUMNS, parseColumns, type Separator, SEPARATORS } from '../../deck/timing/cue-sheet/columns';
import { InputError } from '../../deck/input-error';

function parseSeparator(text: string): Separator {
  const wanted = text === '\\t' ? '\t' : text.toLowerCase();
  const found = Object.entries(SEPARATORS).find((entry) => (entry as string[]).includes(wanted));
  if (!found) throw new InputError(`--separator must be comma, semicolon or tab, not "${text}"`);
  return found[1];
}

export function columnsOption(description: string): Option {
  return new Option('--columns <list>', `${description} (default: ${COLUMNS.join(',')})`).argParser(
    parseColumns,
  );
}

/** Adds the options that make up a `SheetFormat`. */
export function addSheetOptions(command: Command): Command {
  return command
    .addOption(columnsOption('CSV: the columns, in order'))
    .option('--separator <name>', 'CSV: comma, semicolon or tab (default: comma)', parseSeparator)
    .option('--decimal-comma', 'CSV: write 2,5 for 2.5')
    .option('--no-header', 'CSV: leave out the row of column names');
}
