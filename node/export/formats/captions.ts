import { writeFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';

/** The notes as captions. */
export const format: ExportFormat = {
  extensions: ['.vtt', '.srt'],
  async write(job) {
    const { withTalk } = await import('../talk/read-talk');
    const { captionFile } = await import('../talk/caption-file');
    await writeFileAtomic(job.options.output, await withTalk(job, (talk) => captionFile(talk, job)));
    return {};
  },
};
