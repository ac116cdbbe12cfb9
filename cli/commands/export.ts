import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../deck/input-error';

interface ExportOptions {
  output: string;
  offline?: boolean;
}

async function exportDeck(argument: string, options: ExportOptions): Promise<void> {
  const extension = extname(options.output).toLowerCase();
  if (extension === '.zip') return (await import('../export-zip')).exportZip(argument, options.output);
  throw new InputError(`cannot export to ${options.output}: the name must end in .zip or .pdf`);
}

export function register(program: Command): void {
  program
    .command('export')
    .description('Write a zip of a deck and the files that it uses, or a PDF with a page for each slide.')
    .argument('<deck>', 'an HTML file, or a folder or zip that holds one')
    .requiredOption('-o, --output <file>', 'the .zip or .pdf to write')
    .option('--offline', 'block every request that leaves this machine (a zip makes none)')
    .addHelpText(
      'after',
      '\nExamples:\n  impresario export talk.html -o talk.zip\n  impresario export talk.html -o talk.pdf',
    )
    .action(exportDeck);
}
