import type { StepScript } from '../../../deck/timing/captions/time';

/** What the recorder asks of `talk.entry.ts`. */
export interface TalkCalls {
  /** What is said on each step of the running page, those that scripts made included. */
  scripts(): Promise<StepScript[]>;
}
