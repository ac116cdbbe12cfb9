/** How one thing that a mover drives looks at present. */
export interface Look {
  element: Element | undefined;
  /** Equal, at two times or in two copies of the page, only if the thing looks the same. */
  state: string;
  /** What it is, such as "the animation spin". */
  reason: string;
}

/** Something that the browser would move in real time, and that the virtual clock moves instead. */
export interface Mover {
  /** Takes stock after scripts have run. Gives whether the browser now owes the page events. */
  survey(nowMs: number): boolean;
  /** Whether anything was running at the last survey. */
  readonly isRunning: boolean;
  /** When something that is running next ends, so that the clock stops there for its event; or `Infinity`. */
  readonly nextEndMs: number;
  /**
   * Moves what the last survey found from one time to a later one. Gives whether the picture can have changed, which
   * need not be found out if it `changesAnyway`.
   */
  move(fromMs: number, toMs: number, changesAnyway: boolean): boolean;
  /** One for each thing that it drives, whether or not that is running or in sight. */
  looks(): Look[];
}
