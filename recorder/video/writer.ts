import type { Size } from '../../deck/placement/pose';
import type { Caption } from '../../deck/timing/captions/time';
import type { Chapter, VideoSettings } from '../settings';
import type { Ffmpeg } from './ffmpeg-run';

export type { Chapter };

/** JPEG files, or uncompressed pictures as `recorder/yuv.ts` describes them. */
export type PictureKind = 'jpeg' | 'yuv';

/** A picture and how long it is shown. */
export interface Still {
  /** It may be written over once the next still has been asked for. */
  picture: Buffer;
  frames: number;
  /** The slide's place in the video, from 0. */
  slide: number;
}

/** Pictures with transparency that are laid over the foot of the video, each until the next. */
export interface Overlay {
  size: Size;
  /** The frames with which they begin, rising from 0. */
  frames: number[];
  /** The PNG for one of `frames`. */
  draw(index: number): Promise<Buffer>;
}

/** Sound of exactly the video's length, as interleaved 32-bit floats. */
export interface SoundTrack {
  sampleRate: number;
  channels: number;
  chunks: Iterable<Float32Array>;
}

/** What goes into the file beside the pictures. */
export interface Accompaniment {
  /** One that can encode them. */
  ffmpeg: Ffmpeg;
  sound?: SoundTrack;
  subtitles?: readonly Caption[];
}

export interface VideoJob extends VideoSettings {
  ffmpeg: Ffmpeg;
  /** The file to write, whatever its name ends in. */
  path: string;
  /** A folder for the writer's own use. */
  scratchFolder: string;
  /** A GIF is made of JPEG files. */
  pictures: PictureKind;
  frames: number;
  chapters: Chapter[];
  overlay?: Overlay;
  /** Asked for after the last still, since only then is it known what the deck has played. */
  accompany?: () => Promise<Accompaniment>;
  onWarning: (sentence: string) => void;
}

/** Writes the video. It takes the next still only when it has room for it, and leaves no process behind. */
export type VideoWriter = (job: VideoJob, stills: AsyncIterable<Still>) => Promise<void>;
