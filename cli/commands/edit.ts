import { once } from 'node:events';
import { type Command, InvalidArgumentError } from 'commander';
import { allowsFiles } from '../flags/browser';
import { DECK_HELP } from '../flags/deck';
import { choosing } from '../terminal/choose-deck';
import { offerNewDeck } from '../terminal/offer-new';
import { remark } from '../terminal/rewrite-deck';

const MAX_PORT = 65_535;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_PORT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MAX_PORT}.`);
}

async function openInBrowser(url: string): Promise<void> {
  const { default: open } = await import('open');
  const complain = (): void =>
    void process.stderr.write('No browser could be started; open the address above.\n');
  await open(url).then((opener) => opener.once('error', complain), complain);
}

async function edit(
  argument: string,
  options: { port?: number; open: boolean; allow?: string[]; speak?: string },
): Promise<void> {
  const { parseDeck } = await import('../../deck/model/open');
  const { locateDeck } = await import('../../host/files/locate-deck');
  const { serveEditor } = await import('../../node/edit/serve-editor');
  await offerNewDeck(argument);
  const location = await locateDeck(argument, choosing(options));
  // Refuses what is no page at all. One without steps is served, since a script may make them.
  parseDeck(await location.read(), { name: location.label });
  if (options.speak !== undefined)
    (await import('../../node/edit/jobs/speech')).useSpeakCommand(options.speak);
  const server = await serveEditor(location, options.port, (warning) => remark([`warning: ${warning}`]));
  const stopped = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
  const saveKey = process.platform === 'darwin' ? 'Cmd+S' : 'Ctrl+S';
  process.stdout.write(`${server.url}\n`);
  process.stderr.write(`Editing ${location.label}. ${saveKey} in the browser saves it; Ctrl+C here stops.\n`);
  if (options.open) await openInBrowser(server.url);
  await stopped;
  await server.close();
}

export function register(program: Command): void {
  const command = program
    .command('edit')
    .description('Open a deck in the editor, and save it in place.')
    .argument('<deck>', DECK_HELP)
    .option(
      '--port <number>',
      'the port to listen on, on loopback (default: one chosen for this deck)',
      parsePort,
    )
    .option('--speak <command>', "the speech engine of the editor's Speak notes, as for narrate")
    .option('--no-open', 'print the address without starting a browser');
  allowsFiles(command).addHelpText('after', '\nExample:\n  impresario edit talk.html').action(edit);
}
