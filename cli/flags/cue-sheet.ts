import { type Command, Option } from 'commander';
import { COLUMNS } from '../../deck/timing/cue-sheet/columns';

export function columnsOption(description: string): Option {
  return new Option('--columns <list>', `${description} (default: ${COLUMNS.join(',')})`);
}

/** Adds the flags that make up `SheetOptions`. */
export function addSheetOptions(command: Command): Command {
  return command
    .addOption(columnsOption('CSV: the columns, in order'))
    .option('--separator <name>', 'CSV: comma, semicolon or tab (default: comma)')
    .option('--decimal-comma', 'CSV: write 2,5 for 2.5')
    .option('--no-header', 'CSV: leave out the row of column names');
}
