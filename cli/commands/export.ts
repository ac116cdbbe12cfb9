import type { Command } from 'commander';
import { printable } from '../../host/printable';
import { exportDeck } from '../../node/export/export';
import type { ExportOptions } from '../../node/export/job/options';
import { TARGET_HELP, usesBrowser } from '../flags/browser';
import { runLongCall } from '../terminal/long-call';

const HELP = `
Formats:
  .pdf         a page for each slide
  .png, .jpg   a picture for each slide: slide.png gives slide-01.png, …
  .pptx        PowerPoint, with a picture and a title for each slide
  .html        the deck and its files as one page
  .zip         the deck and its files
  .vtt, .srt   captions from the notes
  .md          the notes, slide by slide

Examples:
  impresario export talk.html -o talk.pdf
  impresario export talk.html -o handout.pdf --notes
  impresario export talk.html -o talk.zip`;

export function register(program: Command): void {
  const command = program
    .command('export')
    .description('Write a deck as a PDF, pictures, PowerPoint, one HTML file, a zip, captions or a script.')
    .argument('<deck>', TARGET_HELP)
    .requiredOption('-o, --output <file>', 'the file to write; its ending chooses the format')
    .option(
      '--size <WxH>',
      "the size of the window and of the pages (default: the deck's shape, or 1920x1080)",
    )
    .option('--substeps', 'a page for each substep')
    .option('--notes', 'the notes with each slide')
    .option('--from <step>', 'begin on this slide: an id, or a number from 1')
    .option('--to <step>', 'end with this slide');
  usesBrowser(command)
    .addHelpText('after', HELP)
    .action((deck: string, flags: ExportOptions) =>
      runLongCall(flags.output, async (options, bar) => {
        const { summary, leftOut } = await exportDeck(deck, { ...flags, ...options });
        const omissions = leftOut.flatMap(({ heading, addresses }) => [
          `${heading}:`,
          ...addresses.map((address) => `  ${address}`),
        ]);
        bar.clear();
        for (const line of [...(summary ? [summary] : []), ...omissions])
          process.stderr.write(`${printable(line)}\n`);
      }),
    );
}
