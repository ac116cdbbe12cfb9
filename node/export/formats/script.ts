import { writeFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';

/** The notes as a script to read from. */
export const format: ExportFormat = {
  extensions: ['.md'],
  async write(job) {
    const { withTalk } = await import('../talk/read-talk');
    const { scriptFile } = await import('../talk/script-file');
    await writeFileAtomic(
      job.options.output,
      await withTalk(job, async (talk) => scriptFile(talk, job.target.name)),
    );
    return {};
  },
};
