/**
 * IVF is the simplest container that ffmpeg reads from a pipe with timestamps: a header, then each packet
 * behind its length and time. Pictures go to the encoder in it, and packets to the muxer.
 */
import type { VideoSettings } from '../settings';

const FILE_HEADER_BYTES = 32;
export const PACKET_HEADER_BYTES = 12;

export const IVF_INPUT = ['-f', 'ivf', '-i'];

export function ivfHeader(
  fourcc: string,
  { size, rate }: Pick<VideoSettings, 'size' | 'rate'>,
  packetCount: number,
): Buffer {
  const header = Buffer.alloc(FILE_HEADER_BYTES);
  header.write('DKIF', 0, 'latin1');
  header.writeUInt16LE(FILE_HEADER_BYTES, 6);
  header.write(fourcc, 8, 'latin1');
  header.writeUInt16LE(size.width, 12);
  header.writeUInt16LE(size.height, 14);
  header.writeUInt32LE(rate.frames, 16);
  header.writeUInt32LE(rate.seconds, 20);
  header.writeUInt32LE(packetCount, 24);
  return header;
}

export function ivfPacketHeader(data: Uint8Array, frame: number): Buffer {
  const header = Buffer.alloc(PACKET_HEADER_BYTES);
  header.writeUInt32LE(data.length, 0);
  header.writeUInt32LE(frame, 4);
  return header;
}

export function ivfPacket(data: Uint8Array, frame: number): Buffer {
  return Buffer.concat([ivfPacketHeader(data, frame), data]);
}

export async function* readIvfPackets(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pending = Buffer.alloc(0);
  let start = FILE_HEADER_BYTES;
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= start + PACKET_HEADER_BYTES) {
      const end = start + PACKET_HEADER_BYTES + pending.readUInt32LE(start);
      if (pending.length < end) break;
      yield pending.subarray(start + PACKET_HEADER_BYTES, end);
      pending = pending.subarray(end);
      start = 0;
    }
  }
}
