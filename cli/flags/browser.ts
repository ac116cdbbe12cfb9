import type { Command } from 'commander';

export const TARGET_HELP = 'an HTML file, a folder or zip that holds one, or an http(s) address';

/** Adds `--allow`, which may be given several times. */
export function allowsFiles(command: Command): Command {
  return command.option(
    '--allow <path>',
    'let the deck load this file or folder from outside its own (may be repeated)',
    (path, earlier: string[] = []) => [...earlier, path],
  );
}

/** Adds the flags that make up `BrowserOptions`. */
export function usesBrowser(command: Command): Command {
  return allowsFiles(command)
    .option('--color-scheme <scheme>', 'light or dark: the scheme that the page sees (default: light)')
    .option('--offline', "block every request that leaves this machine, or an address's origin")
    .option('--browser <path>', 'the Chromium, Chrome or Edge to use');
}
