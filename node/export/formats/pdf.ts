import { fileError } from '../../../host/files/file-error';
import { replaceFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';
import { withHandoutOptions } from '../job/handout-options';

/** A PDF with a page for each slide. */
export const format: ExportFormat = {
  extensions: ['.pdf'],
  async write(job) {
    const { output } = job.options;
    const { writePdf } = await import('../../../recorder/handout/pdf/write-pdf');
    await replaceFileAtomic(output, (path) =>
      withHandoutOptions(job, (options) => writePdf(path, options)).catch((error: unknown) => {
        job.task.signal.throwIfAborted();
        throw fileError('write', output, error);
      }),
    );
    return {};
  },
};
