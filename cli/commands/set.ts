import type { Command } from 'commander';
import { InputError } from '../../deck/input-error';
import type { MoveOptions } from '../../node/deck/options';
import { rewritesDeck } from '../flags/deck';
import { rewriteDeck, type RewriteFlags } from '../terminal/rewrite-deck';

const HELP = `
Keys: x, y, z, rotateX, rotateY, rotateZ (or rotate), rotateOrder, scale, and
duration: seconds, m:ss, or a number with ms. Also transition (ms), goto, wait (yes or no),
autoplay and narration. A key such as data-duration takes what that attribute takes.
An empty value takes the attribute away. A step without an id is step-N.

Example:
  impresario set talk.html intro x=1200 rotateZ=90 duration=4.5`;

function splitAssignment(assignment: string): [string, string] {
  const [, name, value] = /^([^=]+)=([^]*)$/.exec(assignment) ?? [];
  if (name === undefined || value === undefined)
    throw new InputError(`"${assignment}" is not KEY=VALUE, as in x=250`);
  return [name, value];
}

export function register(program: Command): void {
  rewritesDeck(
    program.command('set').description('Move or time one step, and leave the others where they are.'),
  )
    .argument('<step>', 'its id')
    .argument('<key=value...>', 'the fields to set')
    .option('--follow', 'take along the later steps that hang on this one')
    .addHelpText('after', HELP)
    .action((argument: string, id: string, assignments: string[], flags: RewriteFlags & MoveOptions) => {
      const fields = Object.fromEntries(assignments.map(splitAssignment));
      return rewriteDeck(argument, flags, (deck) => deck.set(id, fields, flags));
    });
}
