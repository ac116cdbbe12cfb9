import type { Command } from 'commander';
import { counted } from '../../deck/counted';
import { LAYOUTS } from '../../deck/layouts/layouts';
import { printable } from '../../host/printable';
import { newDeck } from '../../node/new/new-deck';
import type { NewOptions } from '../../node/new/options';
import { remark } from '../terminal/rewrite-deck';

const EXAMPLES = `
Examples:
  impresario new talk
  impresario new talk --from talk.md --theme night`;

export function register(program: Command): void {
  program
    .command('new')
    .description('Write a new deck, from an example or from Markdown. It overwrites nothing.')
    .argument('<folder>', 'where to write index.html, its style sheet and impress.js')
    .option('--from <file>', 'make the slides from this Markdown file')
    .option('--theme <name>', 'paper, night or poster (default: paper)')
    .option('--layout <layout>', `${Object.keys(LAYOUTS).join(', ')} (default: each section as a group)`)
    .addHelpText('after', EXAMPLES)
    .action(async (folder: string, flags: NewOptions) => {
      const { deck, slides, warnings } = await newDeck(folder, flags);
      process.stdout.write(`${printable(deck)}\n`);
      const count = counted(slides, 'slide');
      remark([
        ...warnings.map((warning) => `warning: ${warning}`),
        `wrote ${count} and an overview; "impresario edit" opens them`,
      ]);
    });
}
