interface SharedState {
  /** The durations given to `play(ms)`. */
  queueMs: (number | undefined)[];
  /** Whether `play()` has been called since the queue was begun. */
  queuePlayed?: boolean;
  /** Where to find clips that the editor keeps in the browser, by their `data-narration`. */
  clipUrls?: Map<string, string>;
}

const KEY = Symbol.for('impresario.player');

/** One for the page, since a deck with the player can get the editor's or the recorder's script as well. */
export const shared = ((window as { [KEY]?: SharedState })[KEY] ??= { queueMs: [] });
