import { constants } from 'node:fs';
import { access, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { fileError } from '../../../host/files/file-error';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../../host/files/temporary-folders';
import { writeFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';
import { withHandoutOptions } from '../job/handout-options';

const LEAST_DIGITS = 2;

/** A picture for each slide: `slide.png` gives `slide-01.png` and so on. None is written until all have been taken. */
export const format: ExportFormat = {
  extensions: ['.png', '.jpg', '.jpeg'],
  async write(job) {
    const { options, extension, task } = job;
    const { output } = options;
    const { takePictures } = await import('../../../recorder/handout/pictures');
    const fail = (error: unknown): never => {
      throw fileError('write', output, error);
    };
    await access(dirname(output) + sep, constants.W_OK).catch(fail);
    const folder = makeTemporaryFolder('pictures');
    try {
      let count = 0;
      const keep = (picture: Buffer): Promise<void> =>
        writeFile(join(folder, String(count++)), picture).catch(fail);
      await withHandoutOptions(job, (handout) =>
        takePictures(handout, extension === '.png' ? 'png' : 'jpeg', keep),
      );
      task.signal.throwIfAborted();

      const digits = Math.max(LEAST_DIGITS, String(count).length);
      const [stem, ending] = [output.slice(0, -extension.length), output.slice(-extension.length)];
      const files = Array.from(
        { length: count },
        (_, at) => `${stem}-${String(at + 1).padStart(digits, '0')}${ending}`,
      );
      for (const [at, file] of files.entries())
        await writeFileAtomic(file, await readFile(join(folder, String(at))));
      return { files, summary: `Wrote ${files[0]}${count > 1 ? ` to ${files.at(-1)}` : ''}.` };
    } finally {
      removeTemporaryFolder(folder);
    }
  },
};
