import type { Deck } from '../../deck/model/deck';
import type { NewClip } from '../../deck/timing/attach-clips';
import type { Cue, Timeline, TimingDeck } from '../../deck/timing/timeline';
import type { Task } from '../task/task';
import type { ClipStore } from './clip-store';

/** What speaking the notes and attaching recordings both work on. */
export interface ClipJob {
  readonly deck: Deck;
  readonly timing: TimingDeck;
  readonly timeline: Timeline;
  readonly store: ClipStore;
  readonly task: Task;
}

export interface FoundClips {
  /** By cue index: what is to be attached and timed, or with `null` taken away. */
  readonly clips: Map<number, NewClip | null>;
  /** The addresses of those that are new to their cue. */
  readonly attached: string[];
  readonly unchanged: number;
  readonly recorded: number;
}

/** Whether attributes can be written for a cue. If not, it warns. */
export function canAttach({ deck, task }: ClipJob, { id, stepIndex }: Cue): boolean {
  const { sharesTag, lock } = deck.steps[stepIndex]!;
  if (sharesTag) task.warn(`slide ${id} gets no clip. ${lock}`);
  return !sharesTag;
}
