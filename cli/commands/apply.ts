import type { Command } from 'commander';
import type { Column } from '../../deck/timing/cue-sheet/columns';
import { columnsOption } from '../flags/cue-sheet';
import { rewritesDeck } from '../flags/deck';
import type { ReadOptions } from '../../host/files/read-deck';

interface ApplyOptions extends ReadOptions {
  readonly columns?: Column[];
  readonly output?: string;
}

async function apply(deckArgument: string, sheetPath: string, options: ApplyOptions): Promise<void> {
  const { applySheet } = await import('../../deck/timing/cue-sheet/apply');
  const { timingOf } = await import('../../deck/timing/source-timeline');
  const { readSheetFile } = await import('../../host/files/cue-sheet');
  const { readDeck, remark, writeDeck } = await import('../../host/files/read-deck');
  const file = await readDeck(deckArgument, options);
  const { deck, summary } = applySheet(
    file.deck,
    await readSheetFile(sheetPath, timingOf(file.deck), options.columns),
  );
  await writeDeck(deck, file, options.output);
  remark(summary);
}

export function register(program: Command): void {
  rewritesDeck(program.command('apply').description('Set durations and positions from a cue sheet.'))
    .argument('<sheet>', 'a CSV file with a row a step; - is standard input')
    .addOption(columnsOption('the columns of a sheet that has no header'))
    .addHelpText(
      'after',
      `
Rows are matched by id, or by order where there is no id column. An empty cell changes nothing.
Times are in seconds (2.5 or m:ss). If any cell is wrong, nothing is applied.

Example:
  impresario steps talk.html --format csv --columns id,title,duration > cues.csv
  impresario apply talk.html cues.csv`,
    )
    .action(apply);
}
