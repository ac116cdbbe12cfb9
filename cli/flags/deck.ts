import type { Command } from 'commander';

export const DECK_HELP = 'an HTML file, or a folder or zip that holds one';

/** Adds the `DECK` argument and the flags that `openDeck` takes. */
export function readsDeck(command: Command): Command {
  return command
    .argument('<deck>', DECK_HELP)
    .option('--impress <version>', 'follow the rules of this release, not of the one that the deck loads')
    .option(
      '--window <WxH>',
      'the window that sizes the w and h units of impress.js 1.x (default: 1280x720)',
    );
}

/** Adds those, and the `-o` that `rewriteDeck` takes. */
export function rewritesDeck(command: Command): Command {
  return readsDeck(command).option('-o, --output <file>', 'write here, not in place; - is standard output');
}
