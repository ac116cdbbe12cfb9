import type { Command } from 'commander';
import type { NarrateOptions } from '../../node/narrate/options';
import { rewritesDeck } from '../flags/deck';
import { runLongCall } from '../terminal/long-call';

const HELP = `
The clips go to voice/ beside the deck. Only changed notes are spoken again.
[click] in the notes ties what follows to the next substep.

Examples:
  impresario narrate talk.html
  impresario narrate talk.html --speak "piper -m en_US-lessac-medium.onnx -f {out}"
  impresario narrate talk.html --clips recordings`;

function run(deck: string, flags: NarrateOptions): Promise<void> {
  const isPrinted = flags.output === '-';
  return runLongCall(flags.output ?? deck, async (options, bar) => {
    const { narrateFile } = await import('../../node/narrate/narrate-deck');
    const { summary } = await narrateFile(
      deck,
      { ...flags, ...options, output: isPrinted ? undefined : flags.output },
      isPrinted ? (bytes) => process.stdout.write(bytes) : undefined,
    );
    bar.say(summary);
  });
}

export function register(program: Command): void {
  rewritesDeck(
    program.command('narrate').description("Speak each slide's notes, and time the slide to them."),
  )
    .option('--voice <name>', "one of the system's voices (default: one for the deck's lang)")
    .option('--rate <words>', 'words a minute, from 80 to 450')
    .option('--speak <command>', 'another engine: it reads standard input and writes the file {out}')
    .option('--clips <folder>', "attach recordings named by a step's id or number, and speak nothing")
    .option('--replace', 'also speak the notes of slides that have a recorded clip')
    .option('--timeout <seconds>', 'how long the engine may take for a sentence (default: 300)')
    .addHelpText('after', HELP)
    .action(run);
}
