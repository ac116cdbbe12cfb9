import { cueIndexAt, type Timeline } from '../../deck/timing/timeline';
import { cueScreenOf } from '../../player/cue-screen';
import type { Editor } from '../core/editor';

/** Shows the deck as the audience sees it at any moment of the timeline, in the middle of a move too. */
export class Scrub {
  #cueIndex = -1;
  #move: Animation[] = [];
  #giveBack!: () => void;
  readonly #shrinking: Animation;
  /** Resolves when the editor has its own view again. */
  readonly ended: Promise<void>;

  constructor(
    private readonly editor: Editor,
    private readonly timeline: Timeline,
  ) {
    this.ended = editor.mode.asPresented(() => new Promise<void>((resolve) => (this.#giveBack = resolve)));
    // The window's picture is fitted between the panels. An animation does that without touching the deck's styles.
    const { left, top, right, bottom } = editor.viewport.freeArea();
    const scale = Math.min((right - left) / innerWidth, (bottom - top) / innerHeight);
    const translate = `${(left + right - innerWidth) / 2}px ${(top + bottom - innerHeight) / 2}px`;
    this.#shrinking = editor.stage.root.animate({ scale, translate }, { fill: 'forwards' });
  }

  show(ms: number): void {
    const { stage } = this.editor;
    const { timeline } = this;
    const cueIndex = cueIndexAt(timeline, ms);
    const cue = timeline.cues[cueIndex]!;
    const slideCueIndex = cueIndex - cue.substep;
    const screen = cueScreenOf(stage);
    const transitions = (): Animation[] =>
      [stage.root, stage.canvas]
        .flatMap((part) => part.getAnimations())
        .filter((each) => each instanceof CSSTransition);
    if (cue.stepIndex !== timeline.cues[this.#cueIndex]?.stepIndex) {
      // Let impress.js start the real move from the slide before, and hold it still.
      screen.show(timeline, Math.max(0, slideCueIndex - 1), true);
      for (const transition of transitions()) transition.finish();
      screen.show(timeline, slideCueIndex);
      this.#move = transitions();
    }
    if (cueIndex !== this.#cueIndex) screen.show(timeline, cueIndex);
    this.#cueIndex = cueIndex;
    for (const transition of this.#move) {
      transition.currentTime = ms - timeline.cues[slideCueIndex]!.startMs;
      transition.pause();
    }
  }

  end(): void {
    for (const transition of this.#move) transition.finish();
    this.#shrinking.cancel();
    this.#giveBack();
  }
}
