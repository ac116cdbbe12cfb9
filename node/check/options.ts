import type { BrowserOptions } from '../task/options';

/** An entry of `check --format json`. */
export interface Finding {
  deck: string;
  rule: string;
  /** The step's id; `null` for a fault of the page around the steps. */
  step: string | null;
  /** What is wrong and what to do. */
  message: string;
  /** In the deck's source; `null` for what a script or a style sheet brought in. */
  line: number | null;
  /** The pinned case that failed, and how. */
  case?: string;
  differences?: readonly object[];
  /** The PNG that was written into `out`. */
  picture?: string;
}

/** The outcome for one deck. */
export interface CheckedDeck {
  deck: string;
  stepCount: number;
  caseCount: number;
  /** How many cases `update` changed. */
  acceptedCount: number;
  findings: readonly Finding[];
}

export interface CheckOptions extends BrowserOptions {
  /** A folder for a PNG of each failing step, with the fault outlined. */
  out?: string;
  /** Accepts the present values of the pinned styles. */
  update?: boolean;
  /** The audience's window, such as `1366x768`. */
  window?: string;
  /** Judges attributes by this release, not by the one that the deck loads. */
  impress?: string;
  /** Hears of each deck when it has been checked. */
  onDeck?: (result: CheckedDeck) => void;
}
