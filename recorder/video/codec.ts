import type { VideoSettings } from '../settings';

/** One byte to overwrite in a packet that has been written. */
export interface Correction {
  frame: number;
  offset: number;
  byte: number;
}

/** Numbers the packets of one video, among which repeats are put. */
export interface PacketStream {
  /** An encoder's packet as it must be written at this point. A key frame may be given more than once. */
  picture(packet: Buffer): Buffer;
  /** A packet of a few bytes that shows the last picture for one more frame. */
  repeat(): Buffer;
  /** After the last packet: the headers that could not be right before the whole stream was known. */
  corrections?(onWarning: (sentence: string) => void): Correction[];
}

/** A video codec in which a picture can be held without running the encoder. */
export interface Codec {
  /** Its name in an IVF header. */
  fourcc: string;
  /** ffmpeg's output options: one packet for each picture, in order, and key frames only where forced. */
  encoderOptions(settings: VideoSettings): string[];
  /** Cuts the encoder's output into packets. */
  packets(output: AsyncIterable<Buffer>): AsyncIterable<Buffer>;
  openStream(settings: VideoSettings): PacketStream;
}
