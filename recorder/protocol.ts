/** What the recorder asks of `recorder/page/record.entry.ts`. Everything here travels as JSON. */
import type { Timeline, TimingDeck } from '../deck/timing/timeline';
import type { PictureCalls } from './picture-protocol';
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
}

export interface FrameState {
  frame: number;
  /** Whether the picture can differ from that of the state before. */
  hasChanged: boolean;
}

export interface PageCalls extends PictureCalls {
  /** Loads the deck's fonts, pictures and media. Gives the names of those that did not come. */
  loadAssets(limitMs: number): Promise<string[]>;
  facts(): Promise<DeckFacts>;
  /** Puts frame 0 on the screen. */
  begin(range: CueRange): Promise<void>;
  /** Runs towards `lastFrame`. Stops early after a second of work, and if asked, at a frame that has changed. */
  advance(lastFrame: number, stopsAtChange: boolean): Promise<FrameState>;
  /** Takes in what has arrived from the network, without letting time pass. */
  refresh(): Promise<void>;
  /** Shows a step at rest with all its substeps, for a PDF. Gives the factor by which it had to shrink to fit. */
  settleOn(timeline: Timeline, stepIndex: number): Promise<number>;
  /** Sentences about what the clock cannot hold on these steps, or outside all steps. */
  warnings(stepIndexes: number[]): Promise<string[]>;
}
