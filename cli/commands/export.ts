import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../deck/input-error';
import { DEFAULT_SIZE } from '../../recorder/settings';
import type { PdfFlags } from '../../node/export/formats/pdf';
import { DECK_HELP } from '../flags/deck';

async function exportDeck(argument: string, options: PdfFlags): Promise<void> {
  const extension = extname(options.output).toLowerCase();
  if (extension === '.zip')
    return (await import('../../node/export/formats/zip')).exportZip(argument, options.output);
  if (extension === '.pdf')
    return (await import('../../node/export/formats/pdf')).exportPdf(argument, options);
  throw new InputError(`cannot export to ${options.output}: the name must end in .zip or .pdf`);
}

export function register(program: Command): void {
  program
    .command('export')
    .description('Write a zip of a deck and the files that it uses, or a PDF with a page for each slide.')
    .argument('<deck>', DECK_HELP)
    .requiredOption('-o, --output <file>', 'the .zip or .pdf to write')
    .option('--size <WxH>', "the size of the window and of a PDF's pages", DEFAULT_SIZE)
    .option('--browser <path>', 'the Chromium, Chrome or Edge that prints a PDF')
    .option('--offline', 'block every request that leaves this machine (a zip makes none)')
    .addHelpText(
      'after',
      '\nExamples:\n  impresario export talk.html -o talk.zip\n  impresario export talk.html -o talk.pdf',
    )
    .action(exportDeck);
}
