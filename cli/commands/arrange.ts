import type { Command } from 'commander';
import { type Setting, type SettingName, SETTINGS } from '../../deck/layouts/layout';
import { LAYOUTS } from '../../deck/layouts/layouts';
import type { ArrangeOptions } from '../arrange/arrange-deck';
import { flagOf } from '../arrange/flags';

export function register(program: Command): void {
  const command = program
    .command('arrange')
    .description('Apply an automatic layout to all steps, or to some.')
    .argument('<deck>', 'an HTML file, or a folder or zip that holds one')
    .argument('<layout>', Object.keys(LAYOUTS).join(', '))
    .option('--steps <list>', 'ids and ranges such as intro,step-4..end, laid out in this order')
    .option('--slide <WxH>', "the size of a slide (default: the deck's canvas)");
  for (const [name, setting] of Object.entries(SETTINGS) as [SettingName, Setting][]) {
    if (!('min' in setting)) command.option(flagOf(name), setting.help);
    else {
      const value = { px: 'px', '°': 'degrees', '': 'n' }[setting.unit ?? ''];
      command.option(`${flagOf(name)} <${value}>`, `${setting.help} (default: ${setting.initial})`);
    }
  }
  const layouts = Object.entries(LAYOUTS).map(
    ([name, { description, settings }]) =>
      `  ${name.padEnd(10)}${description}\n${' '.repeat(12)}${settings.map(flagOf).join(' ')}`,
  );
  command
    .option('-o, --output <file>', 'write there instead of in place; - for standard output')
    .option('--impress <version>', 'the release of impress.js whose rules apply')
    .option('--window <WxH>', 'the window that sizes w and h units (default: 1280x720)')
    .addHelpText(
      'after',
      `\nLayouts:\n${layouts.join('\n')}\n\nExample:\n  impresario arrange talk.html grid --columns 4 --slide 900x700`,
    )
    .action(async (deck: string, layout: string, options: ArrangeOptions) => {
      const { arrangeDeck } = await import('../arrange/arrange-deck');
      await arrangeDeck(deck, layout, options);
    });
}
