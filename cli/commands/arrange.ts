import type { Command } from 'commander';
import { type Setting, type SettingName, SETTINGS } from '../../deck/layouts/layout';
import { LAYOUTS } from '../../deck/layouts/layouts';
import type { ArrangeOptions } from '../../node/deck/options';
import { flagOf } from '../../node/deck/flag-name';
import { rewritesDeck } from '../flags/deck';
import { rewriteDeck, type RewriteFlags } from '../terminal/rewrite-deck';

export function register(program: Command): void {
  const command = rewritesDeck(
    program.command('arrange').description('Apply an automatic layout to all steps, or to some.'),
  )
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
    .addHelpText(
      'after',
      `\nLayouts:\n${layouts.join('\n')}\n\nExample:\n  impresario arrange talk.html grid --columns 4 --slide 900x700`,
    )
    .action((argument: string, layout: string, flags: RewriteFlags & ArrangeOptions) =>
      rewriteDeck(argument, flags, (deck) => deck.arrange(layout, flags)),
    );
}
