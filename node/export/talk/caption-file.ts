import { toSubRip, toWebVtt } from '../../../deck/timing/captions/files';
import { captionsWithin, timeCaptions } from '../../../deck/timing/captions/time';
import { narrationClips } from '../../../deck/timing/narration';
import { DEFAULT_TIMEOUT_MS } from '../../../host/deadline';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../../host/files/temporary-folders';
import { loadClips } from '../../../recorder/sound/narration';
import { FfmpegChooser } from '../../../recorder/video/ffmpeg';
import type { ExportJob } from '../job/format';
import type { Talk } from './read-talk';

/** The captions that `record --captions` would give the same slides, as the text of a `.vtt` or `.srt`. */
export async function captionFile(
  { facts, plan, scripts, download }: Talk,
  { extension, task }: ExportJob,
): Promise<string> {
  const { timeline } = plan.range;
  const chooser = new FfmpegChooser({ signal: task.signal, timeoutMs: DEFAULT_TIMEOUT_MS }, task.warn);
  const scratchFolder = makeTemporaryFolder('captions');
  try {
    const placed = narrationClips(facts.timing, timeline).filter(({ isRoot }) => !isRoot);
    const clips = await loadClips(placed, timeline, plan, {
      ...{ download, scratchFolder, onWarning: task.warn },
      ffmpeg: () => chooser.withEncoders(['pcm_s16le'], 'a WAV'),
    });
    const captions = captionsWithin(
      timeCaptions(timeline, scripts, clips, task.warn),
      plan.startMs,
      plan.lengthMs,
    );
    if (captions.length === 0) task.warn('there are no captions, since these slides have no notes');
    return extension === '.srt' ? toSubRip(captions) : toWebVtt(captions);
  } finally {
    removeTemporaryFolder(scratchFolder);
  }
}
