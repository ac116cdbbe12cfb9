import { writeFile } from 'node:fs/promises';
import { bundlePath } from '../../../host/bundles';
import { DEFAULT_TIMEOUT_MS } from '../../../host/deadline';
import { fileError } from '../../../host/files/file-error';
import { parseSize } from '../../../host/files/read-deck';
import { replaceFileAtomic } from '../../../host/files/write-file';
import { whileServed } from '../../../host/server/served-deck';
import { checkSize, DEFAULT_SIZE } from '../../../recorder/settings';
import { browserSettings } from '../../task/option-values';
import type { ExportFormat } from '../job/format';

/** A PDF with a page for each slide. */
export const format: ExportFormat = {
  extensions: ['.pdf'],
  async write({ target, options, task }) {
    const { printPdf } = await import('../../../recorder/handout/pdf');
    const size = checkSize(parseSize('--size', options.size ?? DEFAULT_SIZE));
    const print = (url: string): Promise<Uint8Array> =>
      printPdf({
        ...{ ...browserSettings(options), url, size },
        signal: task.signal,
        script: bundlePath('record'),
        timeoutMs: DEFAULT_TIMEOUT_MS,
        onProgress: (page, pages) => task.report(page / pages, `page ${page + 1} of ${pages}`),
        onWarning: task.warn,
      });
    await replaceFileAtomic(options.output, async (path) => {
      await writeFile(path, await whileServed(target, task.warn, print)).catch((error: unknown) => {
        throw fileError('write', options.output, error);
      });
    });
    return {};
  },
};
