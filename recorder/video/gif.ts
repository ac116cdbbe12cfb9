import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { askFfmpeg, fileArgument } from './ffmpeg-run';
import { IVF_INPUT, ivfHeader, ivfPacket } from './ivf';
import { dividedFor, OVERLAY_FILTER, overlayInput } from './overlay';
import type { Still, VideoJob } from './writer';

/** Time allowed for each million pixels that a pass goes through. */
const PASS_MS_PER_MEGAPIXEL = 200;
const TO_RGB = 'scale=flags=accurate_rnd+full_chroma_int,format=bgra';

async function* packets(job: VideoJob, stills: AsyncIterable<Still>): AsyncGenerator<Buffer> {
  yield ivfHeader('MJPG', job, job.frames);
  let frame = 0;
  let last: Buffer | undefined;
  for await (const { picture, frames } of dividedFor(job.overlay, stills)) {
    yield ivfPacket(picture, frame);
    frame += frames;
    last = picture;
  }
  // The `fps` filter shows a picture until the next one, so the last needs a successor.
  if (last) yield ivfPacket(last, frame);
}

/** One palette serves the whole GIF, so the pictures wait on disk until all are known. Each is mapped to it once. */
export async function writeGif(job: VideoJob, stills: AsyncIterable<Still>): Promise<void> {
  const picturesPath = join(job.scratchFolder, 'pictures.ivf');
  await pipeline(packets(job, stills), createWriteStream(picturesPath));

  const overlay = job.overlay ? await overlayInput(job, job.overlay) : [];
  const pictures = [...IVF_INPUT, fileArgument(picturesPath), ...overlay];
  const rgb = `[0:v]${TO_RGB}${job.overlay ? `[page];[page][1:v]${OVERLAY_FILTER}:format=rgb` : ''}`;
  const palette = ['-f', 'nut', fileArgument(join(job.scratchFolder, 'palette.nut'))];
  const passMs = Math.ceil((job.frames * job.size.width * job.size.height) / 1e6) * PASS_MS_PER_MEGAPIXEL;
  await askFfmpeg(
    job.ffmpeg,
    [...pictures, '-filter_complex', `${rgb},palettegen`, '-c:v', 'rawvideo', ...palette],
    passMs,
  );

  const mapped = `${rgb}[rgb];[rgb][${job.overlay ? 2 : 1}:v]paletteuse=dither=bayer:bayer_scale=4:diff_mode=rectangle`;
  await askFfmpeg(
    job.ffmpeg,
    [
      ...[...pictures, '-i', palette.at(-1)!],
      ...['-filter_complex', `${mapped},fps=${job.rate.frames}/${job.rate.seconds}`],
      ...['-frames:v', String(job.frames), '-f', 'gif', '-y', fileArgument(job.path)],
    ],
    passMs,
  );
}
