import { markOf } from '../../deck/changes/marks';
import type { Editor } from '../core/editor';
import type { Rehearsal } from '../timing/rehearsal';
import type { TimingState } from '../timing/timing-state';
import type { Microphone } from './microphone';
import type { Take, TakeStore } from './take-store';

/** A crash loses at most this much. */
const PIECE_MS = 250;
const BITS_PER_SECOND = 128_000;
/** Trimming holds all of a take's samples at once. */
const MAX_TAKE_MINUTES = 30;

/** Records a rehearsal: a take for each visit to a slide. The browser encodes it apart from the page's own work. */
export class TakeRecorder {
  /** Why the recording ended by itself, if it did. */
  fault?: string;
  private current?: { take: Take; recorder: MediaRecorder; stepIndex: number; startMs: number };
  /** What its takes have as their `run`. */
  readonly run: string;
  readonly #stopped: Promise<unknown>[] = [];

  constructor(
    private readonly editor: Editor,
    private readonly state: TimingState,
    private readonly store: TakeStore,
    private readonly microphone: Microphone,
    private readonly rehearsal: Rehearsal,
  ) {
    this.run = store.newRun();
  }

  start(): void {
    this.microphone.track.onended = () =>
      this.#fail('The microphone was disconnected, so the recording ended.');
    this.rehearsal.changed.listen((change) => this.#follow(change));
    this.#follow('on');
  }

  /** Resolves when the last piece of every take has come. */
  async stop(): Promise<void> {
    this.current?.recorder.stop();
    await Promise.all(this.#stopped);
  }

  #fail(fault: string): void {
    this.fault ??= fault;
    this.rehearsal.finish();
  }

  #follow(change: 'on' | 'back' | 'clock'): void {
    const { clock, cueIndex } = this.rehearsal;
    const { current } = this;
    const { stepIndex } = this.state.timeline.cues[cueIndex]!;
    if (change === 'back' || stepIndex !== current?.stepIndex) {
      // The new one starts first, so that nothing falls between them.
      this.#beginTake(cueIndex);
      current?.recorder.stop();
    } else if (change === 'on') {
      current.take.substepsMs.push(clock.nowMs() - current.startMs);
      this.store.update(current.take);
    }
    const { recorder } = this.current!;
    if (recorder.state !== 'inactive') recorder[clock.running ? 'resume' : 'pause']();
  }

  #beginTake(cueIndex: number): void {
    const { state, store, rehearsal } = this;
    const cue = state.timeline.cues[cueIndex]!;
    const step = state.stepOf(cue);
    const recorder = new MediaRecorder(this.microphone.stream, { audioBitsPerSecond: BITS_PER_SECOND });
    recorder.start(PIECE_MS);
    const take = store.begin({
      run: this.run,
      stepKey: step.key,
      mark: markOf(this.editor.deckStore.deck, step),
      title: state.titleOf(cue),
    });
    const startMs = rehearsal.clock.nowMs();
    this.current = { take, recorder, stepIndex: cue.stepIndex, startMs };
    this.#stopped.push(new Promise((resolve) => (recorder.onstop = resolve)));
    recorder.onerror = () => this.#fail('The browser could not go on recording.');
    recorder.ondataavailable = ({ data }) => {
      if (data.size > 0) store.append(take, data);
      if (this.current?.take === take && rehearsal.clock.nowMs() - startMs > MAX_TAKE_MINUTES * 60_000)
        this.#fail(`The recording ended, since a slide’s take can last up to ${MAX_TAKE_MINUTES} minutes.`);
    };
  }
}
