import {
  type Deck,
  indexOfKey,
  placerFor,
  type Poses,
  setPoses,
  type StepKey,
  stepOf,
} from '../../deck/model/deck';
import { changedIds } from '../../deck/compare/changed-ids';
import { followers, setPosesWithFollowers } from '../../deck/model/follow';
import { type LiveStep, scriptMadeStep } from '../../deck/model/pairing';
import type { Pose } from '../../deck/placement/pose';
import { checkSavable } from '../../deck/model/save';
import { announce } from '../../stage/api';
import type { StepElements } from '../page/step-elements';
import { Signal } from '../events/signal';
import { EditsInProgress } from './edits-in-progress';
import { History, type Moment } from './history';
import { rebase } from './rebase';
import type { Selection } from './selection';
import type { Settings } from './settings';
import type { PageAtStart } from './source';

export interface CommitOptions {
  /** The selection after the edit; by default what is left of the present one. */
  readonly select?: readonly StepKey[];
  /** Edits in a row that pass the same object are one undo step, as for a held key. */
  readonly run?: object;
}

export interface AdoptOptions {
  readonly name?: string;
  /** The bytes are known to be the page's own, so they are not checked for being another deck. */
  readonly isTrusted?: boolean;
  /** They are a snapshot of the page, not the author's file. */
  readonly isSnapshot?: boolean;
}

const NO_POSES: Poses = new Map();

/** The deck being edited, its history, the edit in progress, and the poses that are shown for the moment. */
export class DeckStore {
  /** After every commit, undo, redo and change of source. */
  readonly changed = new Signal();
  /** After every change of `previewed`. It fires on each pointer move of a drag, so listeners must be cheap. */
  readonly previewChanged = new Signal();
  readonly history = new History();
  readonly edits = new EditsInProgress(this);
  /** The committed state, which edits are made to. To save or export, read `edits.deck`. */
  deck: Deck;
  /** The source as it was adopted, with no edits. */
  base: Deck;
  /** False while the source is a snapshot of the page, which has lost the file's formatting. */
  hasSource = false;
  /** Settles once the source has been fetched, or is known not to be had. Whoever fetches it sets this. */
  sourceSought: Promise<unknown> = Promise.resolve();
  /** The poses that a gesture or a layout shows in place of the deck's. */
  previewed: Poses = NO_POSES;
  /** The gesture's part of `previewed`. */
  dragged: Poses = NO_POSES;
  /** The layout's part. */
  #laidOut: Poses | undefined;
  readonly #afterPreview = new Set<() => void>();
  #following?: { deck: Deck; add: (moved: Poses) => Poses };

  constructor(
    snapshot: Deck,
    private readonly page: PageAtStart,
    private readonly stepElements: StepElements,
    private readonly selection: Selection,
    private readonly settings: Settings,
  ) {
    this.deck = this.base = snapshot;
    selection.changing.listen(() => this.edits.finishTyping());
    this.edits.changed.listen(() => this.#laidOut !== this.edits.open?.poses && this.#showPoses());
  }

  /**
   * Makes `deck` the present state, as one undo step. Throws, and changes nothing, where it could not be saved. An edit
   * in progress that this would disturb is committed first, and both are kept.
   */
  commit(label: string, deck: Deck, { select, run }: CommitOptions = {}): void {
    this.preview(null);
    if (deck === this.deck) return this.selection.set(select ?? this.selection.keys);
    const { deck: start, edits } = this;
    const changesSelection = select && select.join() !== this.selection.keys.join();
    if (changesSelection || !edits.canGoOnAfter(deck)) edits.finish();
    if (this.deck !== start) deck = rebase(start, this.deck, deck).deck;
    checkSavable(deck);
    const before = { deck: this.deck, selection: this.selection.keys };
    const after = {
      deck,
      selection: (select ?? before.selection).filter((key) => indexOfKey(deck, key) >= 0),
    };
    this.history.record(label, before, after, run);
    this.#show(after);
  }

  /** `deck` with new poses. With "Later slides follow" on, the steps that hang on these go along. */
  withPoses(deck: Deck, poses: Poses): Deck {
    return (this.settings.values.laterFollow ? setPosesWithFollowers : setPoses)(deck, poses);
  }

  /** Commits new poses. A layout that is being previewed is applied first, since they were worked out from it. */
  move(label: string, poses: Poses, options?: CommitOptions): void {
    this.preview(null);
    this.edits.finishPreview();
    this.commit(label, this.withPoses(this.deck, poses), options);
  }

  /** Shows what `move` would do, without changing the deck. `null` puts everything back. */
  preview(poses: Poses | null): void {
    if (!poses && this.dragged.size === 0) return;
    this.dragged = poses ? this.withFollowers(poses, this.#laidOut && this.edits.deck) : NO_POSES;
    this.#showPoses();
  }

  /** These poses, and with "Later slides follow" on, those of the steps that would go along. */
  withFollowers(poses: Poses, deck = this.deck): Poses {
    if (!this.settings.values.laterFollow) return poses;
    if (this.#following?.deck !== deck) this.#following = { deck, add: followers(deck) };
    return this.#following.add(poses);
  }

  #showPoses(): void {
    const laidOut = (this.#laidOut = this.edits.open?.poses);
    const shown = laidOut ? new Map([...laidOut, ...this.dragged]) : this.dragged;
    for (const key of this.previewed.keys())
      if (!shown.has(key)) this.stepElements.preview(key, stepOf(this.deck, key).pose);
    for (const [key, pose] of shown)
      if (pose !== this.previewed.get(key)) this.stepElements.preview(key, pose);
    this.previewed = shown;
    this.previewChanged.emit();
    if (shown.size > 0) return;
    const waiting = [...this.#afterPreview];
    this.#afterPreview.clear();
    for (const work of waiting) work();
  }

  /** Calls `work` once the preview that is shown now has ended. */
  afterPreview(work: () => void): void {
    this.#afterPreview.add(work);
  }

  /** Where a step is shown now, preview included. */
  poseOf(key: StepKey): Pose {
    return this.previewed.get(key) ?? stepOf(this.deck, key).pose;
  }

  /** What `undo` would take back, if anything. */
  get undoLabel(): string | undefined {
    const { open, knownDeck } = this.edits;
    return open && (open.poses || knownDeck !== this.deck) ? open.label : this.history.undoLabel;
  }

  undo(): void {
    this.edits.finish();
    this.#returnTo(this.history.undo());
  }

  redo(): void {
    this.edits.finish();
    this.#returnTo(this.history.redo());
  }

  /**
   * Takes the bytes that this page was loaded from as the source, and carries the edits and their history over.
   * Throws the reason, and changes nothing, where they are not this deck. Gives what could not be carried over.
   */
  adopt(bytes: Uint8Array, { name = this.deck.name, isTrusted, isSnapshot }: AdoptOptions = {}): string[] {
    const opened = this.page.open(bytes, name, !isTrusted);
    const oldBase = this.base;
    const base = {
      ...opened,
      steps: opened.steps.map((step, index) => ({ ...step, key: oldBase.steps[index]!.key })),
    };
    const { deck, lost } = rebase(oldBase, base, this.deck);
    const rebased = new Map([[this.deck, deck]]);
    this.history.rewrite((old) => {
      if (!rebased.has(old)) rebased.set(old, rebase(oldBase, base, old).deck);
      return rebased.get(old)!;
    });
    this.base = base;
    this.hasSource = !isSnapshot;
    this.stepElements.adopt(deck);
    this.deck = deck;
    this.selection.set(this.selection.keys.filter((key) => indexOfKey(deck, key) >= 0));
    this.changed.emit();
    return lost;
  }

  /** Takes a step that a script has just made into every state, after the step with the key `after`. */
  admit(shown: LiveStep, element: HTMLElement, after: StepKey | undefined): void {
    const step = scriptMadeStep(placerFor(this.deck), { ...shown, isLate: true });
    const indexIn = (deck: Deck): number =>
      after === undefined ? 0 : indexOfKey(deck, after) + 1 || deck.steps.length;
    const admitted = new Map<Deck, Deck>();
    const admitTo = (deck: Deck): Deck => {
      if (!admitted.has(deck))
        admitted.set(deck, { ...deck, steps: deck.steps.toSpliced(indexIn(deck), 0, step) });
      return admitted.get(deck)!;
    };
    this.page.insert(indexIn(this.base), { ...shown, isLate: true });
    this.history.rewrite(admitTo);
    [this.base, this.deck] = [admitTo(this.base), admitTo(this.deck)];
    this.stepElements.register(step.key, element);
    this.stepElements.adopt(this.deck);
    this.changed.emit();
  }

  #returnTo(moment: Moment | undefined): void {
    this.preview(null);
    if (moment) this.#show(moment);
  }

  #show({ deck, selection }: Moment): void {
    const before = this.deck;
    // No listener may meet a selected key that the deck lacks.
    this.selection.set(this.selection.keys.filter((key) => indexOfKey(deck, key) >= 0));
    this.deck = deck;
    this.stepElements.show(deck);
    this.selection.set(selection.filter((key) => indexOfKey(deck, key) >= 0));
    this.changed.emit();
    announce('change', { ids: changedIds(before, deck) });
  }
}
