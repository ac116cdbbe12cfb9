/** One change on the screen. Times are milliseconds. */
export interface TimelineEntry {
  id: string;
  /** 0 for the slide itself, then 1, 2… for its substeps. */
  substep: number;
  start: number;
  duration: number;
}

export interface PlayOptions {
  /** Start again after the last slide, until stopped. */
  loop?: boolean;
  /** Where to start, in milliseconds. */
  from?: number;
  /** Narration in place of the deck's `data-narration`. It plays along, and its position is the clock. */
  audio?: HTMLMediaElement;
  /** Recording mode, for filming the screen. Any of the three options below also turns it on. */
  recording?: boolean;
  /** Seconds to count down; 3 unless given. */
  countdown?: number;
  fullscreen?: boolean;
  /** Milliseconds to wait for fonts, images and media; 10000 unless given. */
  timeout?: number;
}

export interface PlayerApi {
  /** Queues the next slide's duration in milliseconds. The first call after a `play()` starts a new queue. */
  play(ms: number): void;
  /** Plays from the first slide. Resolves when playback ends or is stopped. */
  play(options?: PlayOptions): Promise<void>;
  pause(): void;
  /** Goes on with the time that was left, or past a slide that waits for a key. */
  resume(): void;
  stop(): void;
  /** Goes to a time in milliseconds. When nothing is playing, it stays paused there. */
  seek(ms: number): void;
  timeline(): TimelineEntry[];
}

/** The player's events on `document`. */
export interface PlayerEventMap {
  'impresario:play': CustomEvent<{ duration: number }>;
  'impresario:cue': CustomEvent<TimelineEntry>;
  'impresario:end': CustomEvent<{ stopped: boolean }>;
}
