import type { Chapter, VideoSettings } from '../settings';
import type { Ffmpeg } from './ffmpeg';

/** A picture and how long it is shown. */
export interface Still {
  jpeg: Buffer;
  frames: number;
  /** The slide's place in the video, from 0. */
  slide: number;
}

export type { Chapter };

export interface VideoJob extends VideoSettings {
  ffmpeg: Ffmpeg;
  /** The file to write, whatever its name ends in. */
  path: string;
  /** A folder for the writer's own use. */
  scratchFolder: string;
  frames: number;
  chapters: Chapter[];
  /** The narration, and the time in it at which the video begins. */
  audio?: { path: string; startMs: number };
}

/** Writes the video. It takes the next still only when it has room for it, and leaves no process behind. */
export type VideoWriter = (job: VideoJob, stills: AsyncIterable<Still>) => Promise<void>;
