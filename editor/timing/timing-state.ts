import { type Deck, type Step, stepTitle, substepTags } from '../../deck/model/deck';
import type { AttributeEdits } from '../../deck/source/attributes';
import { shortTitle } from '../../deck/source/markup';
import {
  buildTimeline,
  type Cue,
  cueIndexAt,
  type TimedSlide,
  type Timeline,
  type TimingDeck,
} from '../../deck/timing/timeline';
import {
  resizeSlide,
  retimeCues,
  type StepTiming,
  type TimingEdits,
  withTiming,
} from '../../deck/timing/retime';
import { NARRATION, type NarrationClip, narrationClips } from '../../deck/timing/narration';
import { applyTiming } from '../../deck/timing/source-timeline';
import { liveTimingDeck, substepsOf } from '../../player/live-timeline';
import { shared } from '../../player/shared-state';
import { ClipFiles } from '../clips/clip-files';
import type { Editor } from '../core/editor';
import { Signal } from '../events/signal';

export interface TimingCommit {
  /** Edits in a row that pass the same object are one undo step. */
  readonly run?: object;
  /** The deck to write into, where it has another edit that belongs to the same step. */
  readonly onto?: Deck;
}

/** The edits that the file has tags for, and the ids of the slides that have others. */
export function sortEdits(deck: Deck, edits: TimingEdits): { writable: TimingEdits; left: string[] } {
  const writable = new Map<number, StepTiming>();
  const left: string[] = [];
  for (const [index, timing] of edits) {
    const step = deck.steps[index]!;
    const tagCount = substepTags(deck, step).length;
    const substeps = new Map([...(timing.substeps ?? [])].filter(([place]) => place < tagCount));
    if (step.tag && !step.sharesTag) writable.set(index, { step: timing.step, substeps });
    const isUnwritten = ([place, change]: [number, AttributeEdits]): boolean =>
      place >= tagCount && Object.values(change).some((value) => value !== null);
    if (!writable.has(index) || [...(timing.substeps ?? [])].some(isUnwritten)) left.push(step.id);
  }
  return { writable, left };
}

/** The running deck's timeline as the editor shows it, and the edits that can be made to it. */
export class TimingState {
  readonly changed = new Signal();
  playheadMs = 0;
  readonly clipFiles = new ClipFiles();
  /** The substep's cue that was clicked, to which a typed duration goes in place of its slide. */
  pickedCueIndex?: number;
  #known?: { deck: TimingDeck; timeline: Timeline; queueLength: number };
  #previewed?: Timeline;
  #placed?: { timeline: Timeline; clips: NarrationClip[] };
  /** The page's `play(ms)` queue, and the copy of it that the player has while some of its slides are retimed. */
  #queue?: { ownMs: (number | undefined)[]; maskedMs: (number | undefined)[] };

  constructor(private readonly editor: Editor) {
    editor.deckStore.changed.listen(() => {
      this.#known = undefined;
      this.#maskQueue();
      this.changed.emit();
    });
    this.clipFiles.changed.listen(() => this.changed.emit());
    editor.mode.changed.listen(() => (this.#known = undefined));
    editor.selection.changed.listen(() => {
      this.pickedCueIndex = undefined;
      const [key, another] = editor.selection.keys;
      if (key === undefined || another !== undefined || !editor.panels.shownOn('bottom')) return;
      // The selection can change just before the deck does.
      queueMicrotask(() => {
        const [slide] = editor.selection.has(key) ? this.chosenSlides() : [];
        if (slide && slide.stepIndex !== this.currentCue().stepIndex) this.setPlayhead(slide.startMs);
      });
    });
  }

  get deck(): TimingDeck {
    return this.#read().deck;
  }

  get timeline(): Timeline {
    return this.#previewed ?? this.#read().timeline;
  }

  get clips(): readonly NarrationClip[] {
    const { timeline } = this;
    if (this.#placed?.timeline !== timeline)
      this.#placed = { timeline, clips: narrationClips(this.deck, timeline) };
    return this.#placed.clips;
  }

  /** The root's clip, for the whole talk. */
  get talkClip(): NarrationClip | undefined {
    const [first] = this.clips;
    return first?.isRoot ? first : undefined;
  }

  /** Every `data-narration` of the deck, those of slides that do not play included. */
  sourcesInUse(): Set<string> {
    const { root, steps } = this.deck;
    const elements = [root, ...steps.flatMap(({ attributes, substeps }) => [attributes, ...substeps])];
    return new Set(elements.flatMap((attributes) => attributes[NARRATION]?.trim() || []));
  }

  stepOf({ stepIndex }: Cue | TimedSlide): Step {
    return this.editor.deckStore.deck.steps[stepIndex]!;
  }

  /** A slide's title, or a substep's first words. */
  titleOf(cue: Cue): string {
    const step = this.stepOf(cue);
    if (!cue.substep) return stepTitle(this.editor.deckStore.deck, step) || cue.id;
    const element = substepsOf(this.editor.stepElements.elementOf(step.key))[cue.reveals[0]!];
    return shortTitle(element?.textContent ?? '') || `Substep ${cue.substep}`;
  }

  currentCueIndex(): number {
    return cueIndexAt(this.timeline, this.playheadMs);
  }

  currentCue(): Cue {
    return this.timeline.cues[this.currentCueIndex()]!;
  }

  /** The selected slides that play, or all of them while nothing is selected. */
  chosenSlides(): readonly TimedSlide[] {
    const { selection, deckStore } = this.editor;
    const isChosen = (slide: TimedSlide): boolean =>
      selection.has(deckStore.deck.steps[slide.stepIndex]?.key ?? -1);
    return selection.keys.length ? this.timeline.slides.filter(isChosen) : this.timeline.slides;
  }

  /** The substep that was clicked, or else the cues with which the selected slides begin. */
  chosenCueIndexes(): number[] {
    if (this.pickedCueIndex !== undefined && this.timeline.cues[this.pickedCueIndex])
      return [this.pickedCueIndex];
    const slides = this.editor.selection.keys.length ? this.chosenSlides() : [];
    const first = new Set(slides.map(({ cues }) => cues[0]));
    return this.timeline.cues.flatMap((cue, index) => (first.has(cue) ? [index] : []));
  }

  setPlayhead(ms: number): void {
    this.playheadMs = Math.max(0, Math.min(ms, this.timeline.totalMs));
    this.changed.emit();
  }

  /** Shows what `retime` would do, without changing the deck. With nothing given, shows the deck's own times. */
  preview(durationsMs?: ReadonlyMap<number, number>): void {
    const { deck, timeline } = this.#read();
    const edits = durationsMs && retimeCues(deck, timeline, durationsMs);
    const queueMs = timeline.slides.map(({ stepIndex }, place) =>
      edits?.has(stepIndex) ? undefined : shared.queueMs[place],
    );
    this.#previewed = edits && buildTimeline(withTiming(deck, edits), { queueMs });
    this.changed.emit();
  }

  /** Gives cues, by index, new durations as one undo step. */
  retime(label: string, durationsMs: ReadonlyMap<number, number>, run?: object): void {
    this.preview();
    this.commit(label, retimeCues(this.deck, this.timeline, durationsMs), { run });
  }

  /** What gives a substep's cue a duration. `undefined` takes its own away, so that it shares its slide's time. */
  substepEdits(cueIndex: number, ms?: number): TimingEdits {
    const { deck, timeline } = this;
    if (ms !== undefined) return retimeCues(deck, timeline, new Map([[cueIndex, ms]]));
    const { stepIndex, reveals } = timeline.cues[cueIndex]!;
    const substeps = new Map(reveals.map((index) => [index, { 'data-duration': null }]));
    return new Map([[stepIndex, { step: {}, substeps }]]);
  }

  /** What gives whole slides a duration, keeping the proportions of timed substeps. `undefined` takes theirs away. */
  slideEdits(slides: readonly TimedSlide[], ms?: number): TimingEdits {
    const timingFor = (slide: TimedSlide): StepTiming => {
      if (ms !== undefined) return resizeSlide(this.deck, slide, ms);
      const { substeps } = this.deck.steps[slide.stepIndex]!;
      const none = { 'data-duration': null };
      return { step: none, substeps: new Map(substeps.map((_substep, index) => [index, none])) };
    };
    return new Map(slides.map((slide) => [slide.stepIndex, timingFor(slide)]));
  }

  /** Commits the edits that the file has tags for, and says which slides had to be left. */
  commit(label: string, edits: TimingEdits, { run, onto }: TimingCommit = {}): void {
    const { deckStore, notices } = this.editor;
    const deck = onto ?? deckStore.deck;
    const { writable, left } = sortEdits(deck, edits);
    this.warnOfQueue([...writable.keys()].filter((index) => 'data-duration' in edits.get(index)!.step));
    deckStore.commit(label, applyTiming(deck, writable), { run });
    if (left.length === 0) return;
    notices.show(
      `Not all times could be set for ${listed(left)}: a script or Markdown makes these slides or their substeps. Time them with play(ms) or a cue sheet given to “record”.`,
      { kind: 'warning' },
    );
  }

  /** Call before retiming steps, by index: their new times hold only until the page's own script runs again. */
  warnOfQueue(stepIndexes: readonly number[]): void {
    const ownMs = this.#ownQueueMs();
    const retimed = new Set(stepIndexes);
    if (
      this.timeline.slides.some((slide, place) => ownMs[place] !== undefined && retimed.has(slide.stepIndex))
    )
      this.#showQueueWarning();
  }

  #showQueueWarning(): void {
    this.editor.notices.show(
      'This page’s play(ms) calls beat data-duration when it loads. Replace them, or take them out.',
      {
        kind: 'warning',
        buttons: [{ label: 'Copy as script', run: () => this.editor.actions.run('copy-play-script') }],
      },
    );
  }

  #ownQueueMs(): (number | undefined)[] {
    return this.#queue?.maskedMs === shared.queueMs ? this.#queue.ownMs : shared.queueMs;
  }

  /** Lets a duration set in the editor beat the queue, for as long as that edit is not undone. */
  #maskQueue(): void {
    const ownMs = this.#ownQueueMs();
    if (ownMs.length === 0) return;
    const maskedMs = [...ownMs];
    this.timeline.slides.forEach((slide, place) => {
      if (place < ownMs.length && this.stepOf(slide).edits['data-duration']) maskedMs[place] = undefined;
    });
    // Any edit can set a duration, such as one in the inspector.
    if (maskedMs.some((ms, place) => ms === undefined && shared.queueMs[place] !== undefined))
      this.#showQueueWarning();
    this.#queue = { ownMs, maskedMs };
    shared.queueMs = maskedMs;
    this.#known = undefined;
  }

  #read(): { deck: TimingDeck; timeline: Timeline } {
    const { queueMs } = shared;
    if (this.#known?.queueLength !== queueMs.length) {
      const { deckStore, stepElements, stage } = this.editor;
      const elements = deckStore.deck.steps.map(({ key }) => stepElements.elementOf(key));
      const deck = liveTimingDeck(stage, elements);
      this.#known = { deck, timeline: buildTimeline(deck, { queueMs }), queueLength: queueMs.length };
    }
    return this.#known;
  }
}

/** A few ids for a sentence. */
export function listed(ids: readonly string[]): string {
  return ids.slice(0, 4).join(', ') + (ids.length > 4 ? ` and ${ids.length - 4} more` : '');
}

const states = new WeakMap<Editor, TimingState>();

/** An editor's one timing state, for any feature that needs the timeline or the narration. */
export function timingStateOf(editor: Editor): TimingState {
  if (!states.has(editor)) states.set(editor, new TimingState(editor));
  return states.get(editor)!;
}
