import { type Command, Option } from 'commander';
import type { CheckFlags } from '../../node/check/check';

export function register(program: Command): void {
  program
    .command('check')
    .description('Check the layout and the pinned styles of decks. Exits with 1 if there are findings.')
    .argument('<deck...>', 'HTML files, zips, or folders of decks')
    .addOption(new Option('--format <format>', 'what to print').choices(['text', 'json']).default('text'))
    .option('--out <folder>', 'write a PNG of each failing step, with the fault outlined')
    .option('--update', 'accept the present values of the pinned styles')
    .option('--window <WxH>', "the audience's window (default: the size that the deck asks for, or 1366x768)")
    .option('--impress <version>', 'judge attributes by this release, not by the one that the deck loads')
    .option('--offline', 'block every request that leaves this machine')
    .option('--browser <path>', 'the Chromium, Chrome or Edge to use')
    .addHelpText(
      'after',
      '\nExamples:\n  impresario check talk.html\n  impresario check talks/ --format json --out failures',
    )
    .action(async (decks: string[], flags: CheckFlags) => {
      const { checkDecks } = await import('../../node/check/check');
      await checkDecks(decks, flags);
    });
}
