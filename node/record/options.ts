import type { BrowserOptions, Progress } from '../task/options';

export interface RecordProgress extends Progress {
  /** The frame that has been reached, from 0. */
  frame: number;
  frames: number;
}

export interface RecordOptions extends Omit<BrowserOptions, 'onProgress'> {
  /** The `.mp4`, `.webm` or `.gif` to write. */
  output: string;
  /** The size of the window and of the video: `1920x1080` by default. */
  size?: string;
  /** Frames a second, such as `25`, `29.97` or `'30000/1001'`: 30 by default. */
  fps?: string | number;
  /** A cue sheet that gives the slides' durations. */
  cues?: string;
  /** One narration for the whole talk, in place of the deck's own clips. */
  audio?: string;
  /** Leaves out the deck's own sound and narration. */
  mute?: boolean;
  /** Captions from the notes, as a subtitle track or in the picture. */
  captions?: 'track' | 'burn';
  /** The first slide: an id, or a number from 1. */
  from?: string | number;
  /** The last slide. */
  to?: string | number;
  /** Takes a picture of every frame, even when nothing can have changed. */
  everyFrame?: boolean;
  /** Lets the browser use the machine's GPU. */
  gpu?: boolean;
  /** How many copies of the deck take pictures. */
  jobs?: string | number;
  /** How many seconds one call to the browser or to ffmpeg may take. */
  timeout?: string | number;
  onProgress?: (progress: RecordProgress) => void;
}

export interface RecordResult {
  frames: number;
  durationMs: number;
  warnings: string[];
}
