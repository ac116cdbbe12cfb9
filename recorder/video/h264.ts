/**
 * H.264 with repeats. A P slice in which every macroblock is skipped decodes to an exact copy of its reference,
 * so it can go between any two pictures as long as each picture refers only to the one before. The encoder is
 * set up for that, and all that is left to do is to renumber `frame_num`. Section numbers are those of ITU-T H.264.
 */
import { InputError } from '../../deck/input-error';
import type { VideoSettings } from '../settings';
import { packBits } from './bits';
import type { Codec, Correction, PacketStream } from './codec';
import { HIGHEST_LEVEL, LevelMeter, macroblocksOf } from './h264-level';

const START_CODE = Buffer.from([0, 0, 1]);
const NAL_TYPE_MASK = 0x1f;
const NAL_SLICE = 1;
const NAL_IDR_SLICE = 5;
const REFERENCE_SLICE_HEADER = 0x41;
/** How a sequence parameter set of the High profile begins. A byte of flags follows, and then `level_idc`. */
const SEQUENCE_START = Buffer.from([...START_CODE, 0x67, 100]);

/** With one reference frame, x264 counts `frame_num` in four bits. */
const FRAME_NUMBERS = 16;
/** How its P slices begin (7.3.3): first macroblock 0, type 5, parameter set 0. `frame_num` comes next. */
const P_SLICE_START = 0b1_00110_1;
const P_SLICE_START_SHIFT = 9;
const FRAME_NUMBER_SHIFT = 5;

const X264_SETTINGS = [
  // What the skipped slices rely on: CAVLC, one reference, no reordering or weights, one slice a picture.
  'cabac=0:ref=1:bframes=0:weightp=0:sliced-threads=0',
  'keyint=infinite:scenecut=0:force-cfr=1',
  // The encoder cannot see that a picture is held. Held pictures are key frames, so those get more bits.
  'ipratio=2.5',
].join(':');

/** An unsigned Exp-Golomb code (9.1), as text. */
function golomb(value: number): string {
  const bits = (value + 1).toString(2);
  return '0'.repeat(bits.length - 1) + bits;
}

function skippedSlice(macroblocks: number): Buffer {
  const slice = packBits([
    P_SLICE_START.toString(2),
    '0000', // frame_num
    '000', // no other count of references, no reordering, no marking
    golomb(0), // the quantiser stays
    golomb(1), // no deblocking
    golomb(macroblocks), // mb_skip_run
    '1', // the stop bit
  ]);
  // The longest run of zeros, 17 bits at 8K, is too short to need emulation prevention.
  return Buffer.from([0, ...START_CODE, REFERENCE_SLICE_HEADER, ...slice]);
}

function isSlice(nalHeader: number): boolean {
  return [NAL_SLICE, NAL_IDR_SLICE].includes(nalHeader & NAL_TYPE_MASK);
}

/** Where the header of the first slice in `bytes` is, or -1. */
function sliceOffset(bytes: Buffer): number {
  for (let at = bytes.indexOf(START_CODE); at >= 0; at = bytes.indexOf(START_CODE, at + 1)) {
    if (isSlice(bytes[at + START_CODE.length] ?? 0)) return at + START_CODE.length;
  }
  return -1;
}

/** Cuts an Annex B stream after each slice, so that parameter sets stay with the picture that follows them. */
async function* readPictures(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pending = Buffer.alloc(0);
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const slice = sliceOffset(pending);
      const next = slice < 0 ? -1 : pending.indexOf(START_CODE, slice);
      if (next < 0) break;
      const end = pending[next - 1] === 0 ? next - 1 : next;
      yield pending.subarray(0, end);
      pending = pending.subarray(end);
    }
  }
  if (pending.length > 0) yield pending;
}

class H264Stream implements PacketStream {
  private frameNumber = 0;
  private frames = 0;
  private readonly skipped: Buffer;
  private readonly meter: LevelMeter;
  /** Each `level_idc`, as the encoder wrote it. */
  private readonly levels: Correction[] = [];

  constructor(settings: VideoSettings) {
    const { columns, rows } = macroblocksOf(settings);
    this.skipped = skippedSlice(columns * rows);
    this.meter = new LevelMeter(settings);
  }

  picture(packet: Buffer): Buffer {
    const slice = sliceOffset(packet);
    const sequence = packet.subarray(0, Math.max(0, slice)).indexOf(SEQUENCE_START);
    const offset = sequence + SEQUENCE_START.length + 1;
    if (sequence >= 0) this.levels.push({ frame: this.frames, offset, byte: packet[offset]! });
    this.frames++;
    this.meter.add(packet.length);
    if (slice >= 0 && (packet[slice]! & NAL_TYPE_MASK) === NAL_IDR_SLICE) {
      this.frameNumber = 0;
      return packet;
    }
    const start = slice >= 0 && slice + 3 <= packet.length ? packet.readUInt16BE(slice + 1) : 0;
    if (start >> P_SLICE_START_SHIFT !== P_SLICE_START)
      throw new InputError('ffmpeg failed: its libx264 did not write the H.264 that it was asked for');
    this.frameNumber = (this.frameNumber + 1) % FRAME_NUMBERS;
    const otherBits = start & ~((FRAME_NUMBERS - 1) << FRAME_NUMBER_SHIFT);
    packet.writeUInt16BE(otherBits | (this.frameNumber << FRAME_NUMBER_SHIFT), slice + 1);
    return packet;
  }

  repeat(): Buffer {
    return this.picture(Buffer.from(this.skipped));
  }

  corrections(onWarning: (sentence: string) => void): Correction[] {
    // The encoder's own level limited its motion vectors, so the stream cannot have a lower one.
    const level = this.meter.level(this.levels[0]?.byte);
    if (level === undefined)
      onWarning('the video is beyond the highest level of H.264, and may not play: lower --size or --fps');
    return this.levels.map((place) => ({ ...place, byte: level ?? HIGHEST_LEVEL }));
  }
}

export const H264: Codec = {
  fourcc: 'H264',
  encoderOptions: ({ rate }) => [
    ...['-c:v', 'libx264', '-preset', 'superfast', '-qp', '23', '-forced-idr', '1'],
    ...['-x264-params', `${X264_SETTINGS}:fps=${rate.frames}/${rate.seconds}`, '-f', 'h264'],
  ],
  packets: readPictures,
  openStream: (settings) => new H264Stream(settings),
};
