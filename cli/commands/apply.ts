import type { Command } from 'commander';
import type { SheetOptions } from '../../node/deck/options';
import { columnsOption } from '../flags/cue-sheet';
import { rewritesDeck } from '../flags/deck';
import { rewriteDeck, type RewriteFlags } from '../terminal/rewrite-deck';

export function register(program: Command): void {
  rewritesDeck(program.command('apply').description('Set durations and positions from a cue sheet.'))
    .argument('<sheet>', 'a CSV file with a row a step; - is standard input')
    .addOption(columnsOption('the columns of a sheet that has no header'))
    .addHelpText(
      'after',
      `
Rows are matched by id, or by order where there is no id column. An empty cell changes nothing.
Times are in seconds (2.5 or m:ss); change either the durations or the starts.
If any cell is wrong, nothing is applied.

Example:
  impresario steps talk.html --format csv --columns id,title,duration > cues.csv
  impresario apply talk.html cues.csv`,
    )
    .action((argument: string, sheet: string, flags: RewriteFlags & SheetOptions) =>
      rewriteDeck(argument, flags, (deck) => deck.apply(sheet, flags)),
    );
}
