import { writeFile } from 'node:fs/promises';
import { fileError } from '../../../host/files/file-error';
import { replaceFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';
import { withHandoutOptions } from '../job/handout-options';

/** A PowerPoint file with a picture and a title for each slide. */
export const format: ExportFormat = {
  extensions: ['.pptx'],
  async write(job) {
    const { output } = job.options;
    const { makePowerPoint } = await import('../../../recorder/handout/powerpoint');
    await replaceFileAtomic(output, async (path) => {
      await writeFile(path, await withHandoutOptions(job, makePowerPoint)).catch((error: unknown) => {
        throw fileError('write', output, error);
      });
    });
    return {};
  },
};
