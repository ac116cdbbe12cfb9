import { rm, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { parseSize } from '../../../host/files/read-deck';
import type { RouteCall } from '../../../host/server/route';
import { DEFAULT_FPS, DEFAULT_SIZE, parseVideoSettings } from '../../../recorder/settings';
import type { RecordOptions } from '../../record/options';
import { recordTarget } from '../../record/record-target';
import { runJob } from './job';

/** The body is the deck as edited, `deckBytes` long, and then a narration if there is one. */
export async function record(call: RouteCall): Promise<void> {
  const { query, location } = call;
  const size = parseSize('the size', query.get('size') ?? DEFAULT_SIZE);
  const fps = query.get('fps') ?? DEFAULT_FPS;
  const { format } = parseVideoSettings(`video.${query.get('format') ?? 'mp4'}`, size, fps);
  await runJob(call, 'video', async (folder, body, options) => {
    const deckBytes = Number(query.get('deckBytes') ?? body.length);
    const output = join(folder, `${parse(location.name).name}.${format}`);
    const audio = deckBytes < body.length ? join(folder, 'narration') : undefined;
    if (audio) await writeFile(audio, body.subarray(deckBytes));
    const target = call.targetFor(Buffer.from(body.subarray(0, deckBytes)));
    const captions = (query.get('captions') as RecordOptions['captions']) ?? undefined;
    await recordTarget(async () => target, {
      ...options,
      output,
      audio,
      fps,
      captions,
      mute: query.has('mute'),
    });
    if (audio) await rm(audio);
    return { path: output };
  });
}
