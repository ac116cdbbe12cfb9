import { writeFile } from 'node:fs/promises';
import { DEFAULT_TIMEOUT_MS } from '../../../host/deadline';
import { printPdf } from '../../../recorder/handout/pdf';
import { checkSize, DEFAULT_SIZE } from '../../../recorder/settings';
import { bundlePath } from '../../../host/bundles';
import { fileError } from '../../../host/files/file-error';
import { locateDeck } from '../../../host/files/locate-deck';
import { parseSize } from '../../../host/files/read-deck';
import { interruptibly } from '../../../cli/terminal/interruption';
import { ProgressBar } from '../../../cli/terminal/progress-bar';
import { whileServed } from '../../../host/server/served-deck';
import { replaceFileAtomic } from '../../../host/files/write-file';

export interface PdfFlags {
  output: string;
  offline?: boolean;
  browser?: string;
  /** The window, as `WxH`. */
  size?: string;
}

/** Writes a PDF with a page for each slide. */
export async function exportPdf(deckArgument: string, flags: PdfFlags): Promise<void> {
  const { output, offline, browser } = flags;
  const size = checkSize(parseSize('--size', flags.size ?? DEFAULT_SIZE));
  const location = await locateDeck(deckArgument);
  const bar = new ProgressBar();
  const print = (url: string, signal: AbortSignal): Promise<Uint8Array> =>
    printPdf({
      ...{ url, size, offline, browser, signal },
      script: bundlePath('record'),
      timeoutMs: DEFAULT_TIMEOUT_MS,
      onProgress: (page, pages) => bar.show(page / pages, `page ${page + 1} of ${pages}`),
      onWarning: (sentence) => bar.say(`warning: ${sentence}`),
    }).finally(() => bar.clear());

  await interruptibly(output, (signal) =>
    replaceFileAtomic(output, async (path) => {
      const bytes = await whileServed(location, (url) => print(url, signal));
      await writeFile(path, bytes).catch((error: unknown) => {
        throw fileError('write', output, error);
      });
    }),
  );
}
