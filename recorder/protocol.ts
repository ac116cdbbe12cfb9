/** What the recorder asks of `recorder/page/record.entry.ts`. Everything here travels as JSON. */
import type { Timeline, TimingDeck } from '../deck/timing/timeline';
import type { Cycle } from './cycles';
import type { FrameLook, LookSettings, PictureCalls } from './picture-protocol';
import type { FrameRate } from './settings';

export interface DeckFacts {
  timing: TimingDeck;
  /** What the page has given to `play(ms)`. */
  queueMs: (number | null)[];
  /** For each step. A step without words has its id. */
  titles: string[];
  /** The deck's own title. */
  title: string;
}

export interface CueRange {
  timeline: Timeline;
  /** The first cue to film, and the one after the last. */
  firstCue: number;
  endCue: number;
  rate: FrameRate;
  /** Set if the cues before the first are to be played too, with no pictures. */
  hasLeadIn?: boolean;
}

/** A stretch of time in which one `<audio>` or `<video>` is heard, and nothing about it changes. */
export interface PlayedSpan {
  /** A place in the list of files. */
  file: number;
  startMs: number;
  endMs: number;
  offsetMs: number;
  rate: number;
  preservesPitch: boolean;
  volume: number;
}

export interface PlayedSound {
  files: { url: string; name: string }[];
  spans: PlayedSpan[];
  /** About sound that cannot be recorded. */
  warnings: string[];
}

/** An animated SVG file that has been opened. */
export interface Drawing {
  id: number;
  /** When it comes to rest, if it does. */
  endMs: number | null;
  /** The longest round of its animations, if all of them repeat for ever. */
  loopMs: number | null;
  cycles: Cycle[];
}

/** What the recorder asks of `recorder/page/drawing.entry.ts`. */
export interface DrawingCalls {
  open(text: string): Drawing;
  /** The text of an SVG file that stands still, and looks as the drawing does at that time. */
  stillAt(id: number, timeMs: number): string;
}

/** What the recorder does for the clock, since a page cannot. */
export interface PageServices {
  /** A `data:` address with a picture that the page has loaded from another origin; `null` if it cannot be animated. */
  ImpresarioReadPicture(url: string): Promise<string | null>;
  ImpresarioOpenDrawing(text: string): Promise<Drawing>;
  ImpresarioDrawingAt(id: number, timeMs: number): Promise<string>;
  /** Gives `Marquees.adopt` the animations that have started since the last call. */
  ImpresarioHandOverAnimations(): Promise<void>;
}

export interface PageCalls extends PictureCalls {
  /** Loads the deck's fonts, pictures and media. Gives the names of those that did not come. */
  loadAssets(limitMs: number): Promise<string[]>;
  facts(): Promise<DeckFacts>;
  /** Shows the first cue of a range at rest. */
  cutTo(range: CueRange): Promise<void>;
  /** Runs one timer of the page's loading, and gives whether there was one. See `LoadingTurns`. */
  takeTurn(hasRequested: boolean, ownKeys: string[] | null): Promise<boolean>;
  endTurns(): Promise<string[]>;
  /** Makes the present time that of frame 0, after `cutTo`. */
  begin(range: CueRange): Promise<void>;
  /**
   * Runs towards `lastFrame`. Stops early after a second of work, and at a frame that has changed, which has a `look`.
   * `isOverlapping` says that the picture of the present frame is still on its way.
   */
  advanceAndLook(
    lastFrame: number,
    settings: LookSettings,
    isOverlapping: boolean,
  ): Promise<{ frame: number; look?: FrameLook }>;
  /** The same with no pictures, for at most `changes` frames that have changed. Gives the frame that it has reached. */
  skip(lastFrame: number, changes: number): Promise<number>;
  /** Lets time pass with no pictures. Stops early where a request may have been made, and gives the time that is left. */
  pass(ms: number): Promise<number>;
  /** Runs to the end of the range, and gives what was to be heard in it. */
  sound(): Promise<PlayedSound>;
  hasSounded(): Promise<boolean>;
  /** Takes in what has arrived from the network, without letting time pass. */
  refresh(): Promise<void>;
  /** Sentences about what the clock cannot hold on these steps, or outside all steps. */
  warnings(stepIndexes: number[]): Promise<string[]>;
}
