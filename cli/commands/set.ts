import type { Command } from 'commander';
import { rewritesDeck } from '../flags/deck';

const HELP = `
Keys: x, y, z, rotateX, rotateY, rotateZ (or rotate), rotateOrder, scale, and
duration: seconds, m:ss, or a number with ms. A step without an id is step-N.

Example:
  impresario set talk.html intro x=1200 rotateZ=90 duration=4.5`;

export function register(program: Command): void {
  rewritesDeck(
    program.command('set').description('Move or time one step, and leave the others where they are.'),
  )
    .argument('<step>', 'its id')
    .argument('<key=value...>', 'the fields to set')
    .option('--follow', 'take along the later steps that hang on this one')
    .addHelpText('after', HELP)
    .action(async (argument, id, assignments, options) =>
      (await import('../../node/deck/set-fields')).setFields(argument, id, assignments, options),
    );
}
