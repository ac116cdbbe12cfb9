/**
 * MP4 and WebM. One ffmpeg encodes each different picture once. Its packets come back here, and go to a scratch file
 * with the codec's repeat packets between them. A second ffmpeg then writes them to the video as they are.
 */
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../deck/input-error';
import { type FrameRate, fpsOf } from '../settings';
import type { Codec } from './codec';
import { FfmpegRun, passthroughOptions } from './ffmpeg-run';
import { IVF_INPUT, ivfHeader, ivfPacket, ivfPacketHeader, PACKET_HEADER_BYTES } from './ivf';
import { COLOUR_TAGS, FINISH_MS_PER_FRAME, mux } from './muxer';
import { dividedFor, OVERLAY_FILTER, overlayInput } from './overlay';
import type { PictureKind, Still, VideoJob } from './writer';

/** The longest that a player has to decode after a seek. */
const KEY_INTERVAL_SECONDS = 10;
/** A picture that stays this long is one that people read. */
const HOLD_SECONDS = 0.3;
const PACKETS_PER_WRITE = 1000;
/** A pipe cannot say "key frame", so the timestamps do: a key frame has the second tick of its frame. */
const TICKS_PER_FRAME = 2;

/** How each kind of picture is named in an IVF header, and the range of its BT.601 colours. */
const PICTURE_INPUTS: Record<PictureKind, { fourcc: string; range: string }> = {
  jpeg: { fourcc: 'MJPG', range: 'pc' },
  yuv: { fourcc: 'I420', range: 'tv' },
};

/** To limited-range BT.709, leaving primaries and transfer alone. */
function toVideoColours(pictures: PictureKind): string {
  const from = `ispace=bt470bg:irange=${PICTURE_INPUTS[pictures].range}:iprimaries=bt709:itrc=iec61966-2-1`;
  return `colorspace=${from}:space=bt709:range=tv:primaries=bt709:trc=iec61966-2-1:format=yuv420p:fast=1`;
}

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

const tickRate = (rate: FrameRate): FrameRate => ({ ...rate, frames: rate.frames * TICKS_PER_FRAME });

async function startEncoder(job: VideoJob, codec: Codec): Promise<FfmpegRun> {
  const { frames, seconds } = tickRate(job.rate);
  const overlay = job.overlay ? await overlayInput(job, job.overlay, TICKS_PER_FRAME) : [];
  const picture = `[0:v]${toVideoColours(job.pictures)}${job.overlay ? `[page];[page][1:v]${OVERLAY_FILTER}` : ''}`;
  // The encoder is not to know of the holds, which would sway its choice of quality.
  const withoutHolds = `setpts='N*${TICKS_PER_FRAME}+mod(PTS,${TICKS_PER_FRAME})'`;
  return new FfmpegRun(job.ffmpeg, [
    ...['-copyts', '-probesize', '32', ...IVF_INPUT, 'pipe:0', ...overlay],
    ...['-filter_complex', `${picture},${withoutHolds}`],
    ...[...(await passthroughOptions(job.ffmpeg)), '-enc_time_base', `${seconds}/${frames}`],
    ...['-force_key_frames', `expr:gt(t*${frames}/${seconds}-n*${TICKS_PER_FRAME},0.5)`],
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
  let frame = 0;
  const { fourcc } = PICTURE_INPUTS[job.pictures];
  await encoder.write(ivfHeader(fourcc, { ...job, rate: tickRate(job.rate) }, job.frames));
  for await (const still of dividedFor(job.overlay, stills)) {
    const isKey = choosesKey(still);
    orders.push({ frames: still.frames, isKey });
    // The first picture is a key frame anyway, and has to begin at 0.
    await encoder.write(ivfPacketHeader(still.picture, frame * TICKS_PER_FRAME + Number(isKey && frame > 0)));
    await encoder.write(still.picture);
    frame += still.frames;
  }
  await encoder.finish(job.frames * FINISH_MS_PER_FRAME);
}

/** Writes a packet for every frame into `file`, as IVF. */
async function storePackets(
  job: VideoJob,
  codec: Codec,
  encoder: FfmpegRun,
  orders: Order[],
  file: FileHandle,
): Promise<void> {
  const stream = codec.openStream(job);
  const interval = Math.round(KEY_INTERVAL_SECONDS * fpsOf(job.rate));
  const batch = [ivfHeader(codec.fourcc, job, job.frames)];
  const keyPositions = new Map<number, number>();
  let position = batch[0]!.length;
  let frame = 0;
  for await (const packet of codec.packets(encoder.output)) {
    const { frames, isKey } = orders.shift() ?? { frames: 1, isKey: false };
    for (let shown = 0; shown < frames; shown++) {
      const isPicture = shown === 0 || (isKey && shown % interval === 0);
      if (isPicture && isKey) keyPositions.set(frame, position + PACKET_HEADER_BYTES);
      batch.push(ivfPacket(isPicture ? stream.picture(packet) : stream.repeat(), frame++));
      position += batch.at(-1)!.length;
      if (batch.length >= PACKETS_PER_WRITE || shown === frames - 1)
        await file.writeFile(Buffer.concat(batch.splice(0)));
    }
  }
  await encoder.ended;
  if (frame !== job.frames)
    throw new InputError(`ffmpeg failed: it encoded ${frame} of ${job.frames} frames`);
  for (const { frame, offset, byte } of stream.corrections?.(job.onWarning) ?? []) {
    const start = keyPositions.get(frame);
    if (start === undefined)
      throw new InputError('ffmpeg failed: it made a key frame that was not asked for');
    await file.write(Buffer.of(byte), 0, 1, start + offset);
  }
}

export async function writeHeldVideo(
  codec: Codec,
  job: VideoJob,
  stills: AsyncIterable<Still>,
): Promise<void> {
  const packetsPath = join(job.scratchFolder, 'packets.ivf');
  const file = await open(packetsPath, 'w');
  let encoder: FfmpegRun | undefined;
  try {
    encoder = await startEncoder(job, codec);
    encoder.giveWay();
    const orders: Order[] = [];
    await Promise.all([
      encode(job, stills, encoder, orders),
      storePackets(job, codec, encoder, orders, file),
      encoder.ended,
    ]);
  } finally {
    await encoder?.kill();
    await file.close();
  }
  await mux(job, packetsPath);
}
