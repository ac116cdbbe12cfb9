import { counted } from '../../../deck/counted';
import { writeFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';

/** The deck and its files as one page. */
export const format: ExportFormat = {
  extensions: ['.html', '.htm'],
  async write(job) {
    const { packSingleFile } = await import('../../../deck/assets/single-file/pack');
    const { installEmbeddedFiles } = await import('../../../editor/files/embedded-files');
    const { preparePacking } = await import('../../packing/prepare');
    const { output } = job.options;
    const { deckPath, bytes, source, leftOut, ...options } = await preparePacking(job, 'a single HTML file');
    const packed = await packSingleFile(deckPath, bytes, source, {
      ...options,
      runtime: String(installEmbeddedFiles),
    });
    await writeFileAtomic(output, packed.bytes);
    const files = counted(packed.fileCount, 'file');
    return {
      summary: `Wrote ${output} from ${files}, ${(packed.bytes.length / 2 ** 20).toFixed(1)} MB.`,
      leftOut: [...packed.leftOut, ...leftOut],
    };
  },
};
