import { counted } from '../../../deck/counted';
import { writeFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';

/** A zip of a deck and its files. */
export const format: ExportFormat = {
  extensions: ['.zip'],
  async write(job) {
    const { packDeck } = await import('../../../deck/assets/zip');
    const { preparePacking } = await import('../../packing/prepare');
    const { output } = job.options;
    const { deckPath, bytes, source, leftOut, ...options } = await preparePacking(job, 'a zip');
    const packed = await packDeck(deckPath, bytes, source, options);
    await writeFileAtomic(output, packed.bytes);
    const files = counted(packed.fileCount, 'file');
    return {
      summary: `Wrote ${output} with ${files}. Unpack it and open ${packed.page}.`,
      leftOut: [...packed.leftOut, ...leftOut],
    };
  },
};
