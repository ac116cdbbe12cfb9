/**
 * MP4 and WebM. One ffmpeg encodes each different picture once. Its packets come back here, the codec's repeat
 * packets are put between them, and a second ffmpeg writes them to the file as they are.
 */
import { InputError } from '../../deck/input-error';
import { fpsOf } from '../settings';
import type { Codec } from './codec';
import { FfmpegRun, passthroughOptions } from './ffmpeg';
import { IVF_INPUT, ivfHeader, ivfPacket } from './ivf';
import { COLOUR_TAGS, startMuxer } from './muxer';
import type { Still, VideoJob } from './writer';

/** The longest that a player has to decode after a seek. */
const KEY_INTERVAL_SECONDS = 10;
/** A picture that stays this long is one that people read. */
const HOLD_SECONDS = 0.3;
const PACKETS_PER_WRITE = 1000;
/** Time allowed, for each frame, to flush the encoder and to move the index to the front of the file. */
const FINISH_MS_PER_FRAME = 2;

/** From a JPEG's full-range BT.601 to limited-range BT.709, leaving primaries and transfer alone. */
const TO_VIDEO_COLOURS = [
  'colorspace=ispace=bt470bg:irange=pc:iprimaries=bt709:itrc=iec61966-2-1',
  'space=bt709:range=tv:primaries=bt709:trc=iec61966-2-1:format=yuv420p:fast=1',
].join(':');

/** What is to become of the packet that the encoder owes for a still. */
interface Order {
  frames: number;
  isKey: boolean;
}

/** Makes key frames of the first picture, of each slide once it stands still, and of any that is overdue. */
function keyChooser(fps: number): (still: Still) => boolean {
  const interval = Math.round(KEY_INTERVAL_SECONDS * fps);
  let framesSinceKey = Infinity;
  let keyedSlide = -1;
  return ({ frames, slide }) => {
    const isHeld = frames > 1 && frames >= HOLD_SECONDS * fps;
    const isKey = (isHeld && slide !== keyedSlide) || framesSinceKey + frames > interval;
    if (isKey && isHeld) keyedSlide = slide;
    framesSinceKey = isKey ? ((frames - 1) % interval) + 1 : framesSinceKey + frames;
    return isKey;
  };
}

async function startEncoder(job: VideoJob, codec: Codec): Promise<FfmpegRun> {
  const { frames, seconds } = job.rate;
  return new FfmpegRun(job.ffmpeg, [
    ...['-probesize', '32', ...IVF_INPUT, 'pipe:0', '-vf', TO_VIDEO_COLOURS],
    ...[...(await passthroughOptions(job.ffmpeg)), '-enc_time_base', `${seconds}/${frames}`],
    // A pipe cannot say "key frame", so the timestamps do: they leave out one tick before each but the first.
    ...['-force_key_frames', `expr:gt(t*${frames}/${seconds}-n,n_forced-0.5)`],
    ...[...COLOUR_TAGS, ...codec.encoderOptions(job), 'pipe:1'],
  ]);
}

async function encode(
  job: VideoJob,
  stills: AsyncIterable<Still>,
  encoder: FfmpegRun,
  orders: Order[],
): Promise<void> {
  const choosesKey = keyChooser(fpsOf(job.rate));
  let tick = 0;
  await encoder.write(ivfHeader('MJPG', job, job.frames));
  for await (const still of stills) {
    const isKey = choosesKey(still);
    if (isKey && tick > 0) tick++;
    orders.push({ frames: still.frames, isKey });
    await encoder.write(ivfPacket(still.jpeg, tick++));
  }
  await encoder.finish(job.frames * FINISH_MS_PER_FRAME);
}

async function mux(
  job: VideoJob,
  codec: Codec,
  encoder: FfmpegRun,
  muxer: FfmpegRun,
  orders: Order[],
): Promise<void> {
  const stream = codec.openStream(job);
  const interval = Math.round(KEY_INTERVAL_SECONDS * fpsOf(job.rate));
  const batch = [ivfHeader(codec.fourcc, job, job.frames)];
  let frame = 0;
  for await (const packet of codec.packets(encoder.output)) {
    const { frames, isKey } = orders.shift() ?? { frames: 1, isKey: false };
    for (let shown = 0; shown < frames; shown++) {
      const isPicture = shown === 0 || (isKey && shown % interval === 0);
      batch.push(ivfPacket(isPicture ? stream.picture(packet) : stream.repeat(), frame++));
      if (batch.length >= PACKETS_PER_WRITE || shown === frames - 1)
        await muxer.write(Buffer.concat(batch.splice(0)));
    }
  }
  await encoder.ended;
  if (frame !== job.frames)
    throw new InputError(`ffmpeg failed: it encoded ${frame} of ${job.frames} frames`);
  await muxer.finish(job.frames * FINISH_MS_PER_FRAME);
}

export async function writeHeldVideo(
  codec: Codec,
  job: VideoJob,
  stills: AsyncIterable<Still>,
): Promise<void> {
  const muxer = await startMuxer(job);
  let encoder: FfmpegRun | undefined;
  try {
    encoder = await startEncoder(job, codec);
    const orders: Order[] = [];
    await Promise.all([
      encode(job, stills, encoder, orders),
      mux(job, codec, encoder, muxer, orders),
      encoder.ended,
      muxer.ended,
    ]);
  } finally {
    await Promise.all([encoder?.kill(), muxer.kill()]);
  }
}
