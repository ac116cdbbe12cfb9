import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileArgument } from './ffmpeg-run';
import { IVF_INPUT, ivfHeader, ivfPacket } from './ivf';
import type { Overlay, Still, VideoJob } from './writer';

/** ffmpeg's filter that lays its second input over the foot of its first. */
export const OVERLAY_FILTER = 'overlay=y=main_h-overlay_h';

/**
 * Draws an overlay into a file, and gives the options that make it an input of ffmpeg. Its timestamps count
 * `ticksPerFrame` to a frame, as those of the video's pictures must.
 */
export async function overlayInput(job: VideoJob, overlay: Overlay, ticksPerFrame = 1): Promise<string[]> {
  const path = join(job.scratchFolder, 'overlay.ivf');
  const rate = { ...job.rate, frames: job.rate.frames * ticksPerFrame };
  await pipeline(async function* () {
    yield ivfHeader('MPNG', { size: overlay.size, rate }, overlay.frames.length);
    for (const [index, frame] of overlay.frames.entries())
      yield ivfPacket(await overlay.draw(index), frame * ticksPerFrame);
  }, createWriteStream(path));
  return [...IVF_INPUT, fileArgument(path)];
}

/** Divides each still at the frames at which the overlay changes. */
export async function* dividedFor(
  overlay: Overlay | undefined,
  stills: AsyncIterable<Still>,
): AsyncGenerator<Still> {
  const changes = overlay?.frames ?? [];
  let next = 0;
  let frame = 0;
  for await (const still of stills) {
    for (const end = frame + still.frames; frame < end;) {
      while (changes[next]! <= frame) next++;
      const frames = Math.min(changes[next] ?? end, end) - frame;
      yield { ...still, frames };
      frame += frames;
    }
  }
}
