import type { Timeline } from '../../deck/timing/timeline';
import { durationsFromMarks } from '../../deck/timing/retime';
import { onBlackout } from '../../player/blackout';
import { Clock } from '../../player/clock';
import { cueScreenOf, shownCueIndex, SUBSTEP_EVENT } from '../../player/cue-screen';
import type { Stage } from '../../stage/stage';
import { Signal } from '../events/signal';

const FORWARD_KEYS = [' ', 'Tab', 'PageDown', 'ArrowRight', 'ArrowDown'];
/** Ending a rehearsal this soon after reaching a slide says nothing of how long that slide should be. */
const GLANCE_MS = 1000;

interface Mark {
  readonly cueIndex: number;
  readonly atMs: number;
}

export interface RehearsalOptions {
  readonly firstCueIndex: number;
  /** Keeps the rehearsal to the cues from the first to this one. */
  readonly lastCueIndex?: number;
  /** A recording of the whole talk, which plays along and is the clock. */
  readonly narration?: { readonly audio: HTMLAudioElement; readonly lengthMs: number };
  /** Going back by a substep takes the whole slide again. */
  readonly keepsSlidesWhole?: boolean;
}

/** One rehearsal: the deck is presented by hand, and the moment of each change is noted. */
export class Rehearsal {
  readonly clock: Clock;
  /** Resolves with new durations by cue index, or rejects if the narration cannot play. */
  readonly result: Promise<Map<number, number>>;
  /** After the deck went on or back to a cue, and after the clock was stopped or started. */
  readonly changed = new Signal<'on' | 'back' | 'clock'>();
  readonly #marks: Mark[] = [];
  #endingKey?: string;
  readonly #ending = new AbortController();

  constructor(
    private readonly stage: Stage,
    private readonly timeline: Timeline,
    private readonly options: RehearsalOptions,
  ) {
    const { firstCueIndex, narration } = options;
    const { signal } = this.#ending;
    this.clock = new Clock(narration?.audio, (error) => this.#ending.abort(error));
    cueScreenOf(stage).show(timeline, firstCueIndex, true);
    this.#rewindTo(firstCueIndex);
    const releases = [stage.holdAutoplay(), stage.onMove(() => this.#notice(false))];
    addEventListener(SUBSTEP_EVENT, () => this.#notice(true), { signal });
    for (const type of ['keydown', 'keyup'] as const) {
      addEventListener(type, (event) => this.#onKey(event), { signal, capture: true });
    }
    let wasRunning = false;
    const pauseForBlackout = (isOn: boolean): void => {
      if (isOn) wasRunning = this.clock.running;
      if (wasRunning) this.setRunning(!isOn);
    };
    onBlackout(stage, pauseForBlackout, signal);
    narration?.audio.addEventListener('ended', () => this.finish(), { signal });
    this.result = new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => {
        const endMs = this.clock.nowMs();
        this.clock.set(endMs, false);
        for (const release of releases) release();
        if (signal.reason === this) resolve(this.#durationsUntil(endMs));
        else reject(signal.reason);
      });
    });
  }

  get cueIndex(): number {
    return this.#marks.at(-1)!.cueIndex;
  }

  get isOnLastCue(): boolean {
    return this.cueIndex === (this.options.lastCueIndex ?? this.timeline.cues.length - 1);
  }

  setRunning(isRunning: boolean): void {
    this.clock.set(this.clock.nowMs(), isRunning);
    this.changed.emit('clock');
  }

  finish(): void {
    this.#ending.abort(this);
  }

  /** "Next" on the last cue would wrap, so it ends the rehearsal. Releases differ in which half of a press they act on. */
  #onKey(event: KeyboardEvent): void {
    if (event.type === 'keydown' && !event.repeat && this.isOnLastCue && !event.shiftKey) {
      if (FORWARD_KEYS.includes(event.key)) this.#endingKey = event.key;
    }
    if (event.key !== this.#endingKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === 'keyup') this.finish();
  }

  #notice(withSubsteps: boolean): void {
    const atMs = this.clock.nowMs();
    const { cues, slides } = this.timeline;
    const { firstCueIndex, lastCueIndex, keepsSlidesWhole } = this.options;
    let cueIndex = shownCueIndex(this.stage, this.timeline, withSubsteps);
    if (cueIndex < 0 || cueIndex === this.cueIndex) return;
    const hasWrapped = cueIndex === 0 && this.cueIndex === cues.length - 1 && slides.length > 2;
    if (hasWrapped || cueIndex > (lastCueIndex ?? Infinity)) return this.finish();
    const goesOn = cueIndex > this.cueIndex;
    if (goesOn) this.#marks.push({ cueIndex, atMs });
    else {
      if (keepsSlidesWhole) cueIndex -= cues[cueIndex]!.substep;
      if (lastCueIndex !== undefined) cueIndex = Math.max(cueIndex, firstCueIndex);
      this.#rewindTo(cueIndex);
    }
    cueScreenOf(this.stage).show(this.timeline, cueIndex);
    this.changed.emit(goesOn ? 'on' : 'back');
  }

  /** Going back takes that cue again, from the time at which it first came on. */
  #rewindTo(cueIndex: number): void {
    const from = this.#marks.findIndex((mark) => mark.cueIndex >= cueIndex);
    const isRehearsed = from > 0 || this.#marks[0]?.cueIndex === cueIndex;
    const atMs = isRehearsed ? this.#marks[from]!.atMs : this.timeline.cues[cueIndex]!.startMs;
    this.#marks.splice(Math.max(from, 0), Infinity, { cueIndex, atMs });
    this.clock.set(atMs, true);
  }

  #durationsUntil(endMs: number): Map<number, number> {
    const marks = [...this.#marks];
    const { cueIndex, atMs } = marks.at(-1)!;
    if (this.isOnLastCue)
      marks.push({ cueIndex: cueIndex + 1, atMs: Math.max(endMs, this.options.narration?.lengthMs ?? 0) });
    else if (endMs - atMs >= GLANCE_MS) marks.push({ cueIndex: cueIndex + 1, atMs: endMs });
    return durationsFromMarks(marks);
  }
}
