import type { Difference } from '../deck/checks/checks-file';
import type { Size } from '../deck/placement/pose';
import type { Release } from '../deck/placement/release';
import type { Rule } from './findings/finding';

/** A finding as plain data. */
export interface Reported {
  readonly rule: Rule;
  /** The step's id; `null` for a fault of the page around the steps. */
  readonly step: string | null;
  /** What is wrong and what to do. */
  readonly message: string;
  /** In the deck's source; `null` for what a script or a style sheet brought in. */
  readonly line: number | null;
  readonly case?: string;
  readonly differences?: readonly Difference[];
}

export interface CheckRequest {
  readonly deckName: string;
  readonly deckBase64: string;
  readonly checksName: string;
  readonly checksBase64: string;
  readonly window: Size;
  /** Overrides the release that the page runs. */
  readonly release?: Release;
  readonly offline: boolean;
}

export interface CheckAnswer {
  readonly stepCount: number;
  /** Each with the index of its step, or -1. */
  readonly findings: readonly (Reported & { stepIndex: number })[];
}

/** What `impresario.check.js` gives the `check` command, as `window.ImpresarioCheck`. */
export interface CheckPage {
  /** Gives the message of an `InputError` as text, since a class does not survive the way out of a page. */
  run(request: CheckRequest): Promise<CheckAnswer | string>;
  /** Shows a step with the faults that the last run found in it outlined. */
  outline(stepIndex: number): Promise<void>;
}
