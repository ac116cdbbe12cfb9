import { type Command, Option } from 'commander';
import { openDeck } from '../../node/deck/open-deck';
import type { OpenOptions, SheetOptions } from '../../node/deck/options';
import { addSheetOptions } from '../flags/cue-sheet';
import { readsDeck } from '../flags/deck';
import { choosing } from '../terminal/choose-deck';
import { remark } from '../terminal/rewrite-deck';
import { stepTable } from '../terminal/step-listing';

type StepsFlags = OpenOptions & SheetOptions & { format: 'table' | 'json' | 'csv' };

async function listSteps(argument: string, flags: StepsFlags): Promise<void> {
  const deck = await openDeck(argument, choosing(flags));
  const print = {
    table: () => stepTable(deck),
    json: () => `${JSON.stringify(deck.steps(), null, 2)}\n`,
    csv: () => deck.cueSheet(flags),
  };
  process.stdout.write(print[flags.format]());
  remark(deck.warnings);
}

export function register(program: Command): void {
  const command = readsDeck(
    program.command('steps').description('List the steps and where they are.'),
  ).addOption(
    new Option('--format <format>', 'CSV is the cue sheet')
      .choices(['table', 'json', 'csv'])
      .default('table'),
  );
  addSheetOptions(command)
    .addHelpText(
      'after',
      '\nExamples:\n  impresario steps talk.html\n  impresario steps talk.html --format csv > cues.csv',
    )
    .action(listSteps);
}
