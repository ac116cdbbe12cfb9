import type { Pose } from '../../stage/public-types';
import type { DeckOptions } from '../task/options';

export interface OpenOptions extends DeckOptions {
  /** Follows the rules of this release, not those of the impress.js that the deck loads. */
  impress?: string;
  /** The window that sizes the `w` and `h` units of impress.js 1.x: `1280x720` by default. */
  window?: string;
}

export interface MoveOptions {
  /** Takes along the later steps that hang on this one. */
  follow?: boolean;
}

export interface ArrangeOptions {
  /** Ids and ranges such as `intro,step-4..end`, laid out in this order. */
  steps?: string | string[];
  /** The size of a slide, such as `900x700`. By default, the deck's canvas. */
  slide?: string;
  /** The layout's own settings, such as `columns`. `impresario arrange --help` lists them. */
  [setting: string]: string | string[] | number | boolean | undefined;
}

export interface SheetOptions {
  /** The columns in order, such as `id,title,duration`. */
  columns?: string | string[];
  separator?: string;
  /** Writes `2,5` for 2.5. */
  decimalComma?: boolean;
  /** `false` leaves out the row of column names. */
  header?: boolean;
}

/** A deck's file, opened for editing. Nothing is written before `save`. A wrong argument throws an `InputError`. */
export interface OpenedDeck {
  /** What reading and editing it have had to assume or leave. */
  readonly warnings: string[];
  /** As `ImpressJS.steps()`. */
  steps(): Array<{ id: string; index: number } & Pose>;
  /** Each step's title, and its line in the file if it has one. */
  outline(): Array<{ id: string; title: string; line: number | null }>;
  /** As `ImpressJS.update()`. A step is an id, or an index from 0. */
  update(step: string | number, pose: Partial<Pose>, options?: MoveOptions): void;
  /** As `impresario set`: `set('intro', { x: 1200, duration: '4.5' })`. */
  set(step: string | number, fields: Record<string, string | number>, options?: MoveOptions): void;
  /** As `impresario arrange`. */
  arrange(layout: string, options?: ArrangeOptions): void;
  /** As `impresario apply`. Gives a line that says what changed. */
  apply(sheetPath: string, options?: Pick<SheetOptions, 'columns'>): Promise<string>;
  /** The cue sheet, as `impresario steps --format csv`. */
  cueSheet(options?: SheetOptions): string;
  /** The edited deck as text. */
  html(): string;
  /** The edited deck in its own encoding. */
  bytes(): Uint8Array;
  /** Replaces the deck atomically, or writes to `path`. Rejects if the deck has changed on disk since it was read. */
  save(path?: string): Promise<void>;
}
