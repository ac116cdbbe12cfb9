/** The options that several calls share. Each has its flag's name in camel case, and takes what the flag takes. */

export interface DeckOptions {
  /** Picks one of the decks in a folder or zip that holds several. Without it, such a folder is refused. */
  choose?: (decks: string[], folder: string) => Promise<string>;
  /** Files or folders outside the deck's own that it may load. */
  allow?: string | string[];
}

export interface Progress {
  /** The share of the work that is done, from 0 to 1. */
  done: number;
  /** What is being worked on, such as `frame 31 of 900`. */
  message: string;
  /** The time that is left, once it can be told. */
  leftMs?: number;
}

export interface TaskOptions extends DeckOptions {
  /** Cancels the call, which then rejects with the signal's reason and leaves no file or process behind. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Hears each warning when it arises. */
  onWarning?: (warning: string) => void;
}

export interface BrowserOptions extends TaskOptions {
  /** Blocks every request that leaves this machine, or for an address, every one to another origin. */
  offline?: boolean;
  /** The Chromium, Chrome or Edge to use. */
  browser?: string;
  /** The scheme that the page sees. */
  colorScheme?: 'light' | 'dark';
}
