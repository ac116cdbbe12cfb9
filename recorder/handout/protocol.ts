/** What the exports ask of `handout.entry.ts` and `proof.entry.ts`. Everything here travels as JSON. */
import type { Timeline } from '../../deck/timing/timeline';

/** An upright rectangle, in the window's CSS pixels unless said otherwise. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Characters that stand together on one line. */
export interface Word {
  text: string;
  box: Box;
  /** How many quarter turns clockwise its line is from the horizontal: 0 to 3. */
  turns: number;
  /** False where a line breaks inside it, as is usual in Chinese and Japanese. */
  endsInSpace: boolean;
}

export type Link = { box: Box } & ({ url: string } | { stepIndex: number });

export interface Notes {
  /** Paragraphs, lists, tables, emphasis and links, without the deck's styles. */
  html: string;
  /** A line for each paragraph. */
  text: string;
}

/** What is on a slide at rest. */
export interface SlideFacts {
  title: string;
  /** The slide's own words that are in the window, in reading order. */
  words: Word[];
  links: Link[];
  /** Whether it shows nothing of its own, as an overview does. */
  isEmpty: boolean;
  notes?: Notes;
}

export interface Fit {
  /** The factor, at most 1, by which the view has shrunk. */
  factor: number;
  /** Whether the slide is too large for even that. */
  isCut: boolean;
}

/** `behind` lacks the current slide, `backdrop` lacks all slides, and `slide` has nothing else. */
export type Layer = 'all' | 'behind' | 'backdrop' | 'slide';

export interface HandoutCalls {
  /** Takes the timeline that `enter` counts in. Gives the deck's language, if it names one. */
  prepare(timeline: Timeline): Promise<string | undefined>;
  /** Goes to a cue. */
  enter(cueIndex: number): Promise<void>;
  /** Ends the animations, gives each video its still, and shrinks the view until the slide fits. */
  rest(): Promise<Fit>;
  describe(withNotes: boolean): Promise<SlideFacts>;
  /** Leaves only one layer of the page to be seen or printed. */
  show(layer: Layer): Promise<void>;
}

/** A part of a picture. */
export interface Cutout {
  /** Base64. It covers `box`, and is only meant to be seen inside `parts`. */
  jpeg: string;
  box: Box;
  parts: Box[];
}

/** A picture as a PDF holds it. `data` is in base64. */
export interface StoredPicture {
  /** `rgb` is three bytes a pixel and `grey` one, deflated. */
  format: 'jpeg' | 'rgb' | 'grey';
  data: string;
  width: number;
  height: number;
}

/** PDFs and JPEGs are in base64, and boxes are in shares of the picture's width and height. */
export interface ProofCalls {
  /** The text of a PDF's first page, as a reader finds it. */
  readText(pdf: string): Promise<string>;
  /** Draws a PDF's first page over `behind`, and gives the parts in which that does not look like `screen`. */
  compare(pdf: string, pagePoints: number, behind: string, screen: string): Promise<Box[]>;
  cutOut(jpeg: string, parts: Box[], quality: number): Promise<Cutout>;
  /** Gives whether it looks like the one before. */
  setBackdrop(jpeg: string): Promise<boolean>;
  /** The parts in which a picture differs from the backdrop. */
  differences(jpeg: string): Promise<Box[]>;
  /** A grey JPEG as a `grey` picture of so many levels, whose sides are shorter by `factor`. */
  shrinkMask(jpeg: string, factor: number, levels: number): Promise<StoredPicture>;
  /** A JPEG of at most `maxPixels`. */
  compress(picture: StoredPicture, maxPixels: number, quality: number): Promise<StoredPicture>;
}
