import { type Command, Option } from 'commander';
import type { SheetFormat } from '../../deck/timing/cue-sheet/write';
import { addSheetOptions } from '../flags/cue-sheet';
import { readsDeck } from '../flags/deck';
import type { ReadOptions } from '../../host/files/read-deck';

type StepsOptions = ReadOptions & SheetFormat & { format: 'table' | 'json' | 'csv' };

async function listSteps(argument: string, options: StepsOptions): Promise<void> {
  const { deck } = await (await import('../../host/files/read-deck')).readDeck(argument, options);
  const print = {
    table: async () => (await import('../terminal/step-listing')).stepTable(deck),
    json: async () => (await import('../terminal/step-listing')).stepJson(deck),
    csv: async () => (await import('../../deck/timing/cue-sheet/apply')).sheetOf(deck, options),
  };
  process.stdout.write(await print[options.format]());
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
