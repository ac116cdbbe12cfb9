import { scriptMarkdown } from '../../../deck/timing/captions/script-markdown';
import { writeFileAtomic } from '../../../host/files/write-file';
import type { ExportFormat } from '../job/format';

/** The notes as a script to read from. */
export const format: ExportFormat = {
  extensions: ['.md'],
  async write(job) {
    const { withTalk } = await import('../talk/read-talk');
    await writeFileAtomic(
      job.options.output,
      await withTalk(job, async ({ facts, plan, scripts }) =>
        scriptMarkdown(facts.title || job.target.name, plan.slides, facts.titles, scripts),
      ),
    );
    return {};
  },
};
