import { counted } from '../../deck/counted';
import { InputError, messageOf } from '../../deck/input-error';
import type { StepKey } from '../../deck/model/deck';
import { fitTakes, type SpokenSlide } from '../../deck/timing/fit-takes';
import { hasClip } from '../../deck/timing/fit-words';
import type { StoredClip } from '../clips/clip-files';
import type { Editor } from '../core/editor';
import { tellWhereKept } from '../timing/pick-clip';
import type { TimingState } from '../timing/timing-state';
import type { NoticeOptions } from '../ui/notices';
import { recordVoice } from './record-voice';
import { askAboutTakes, type ReviewVisit } from './review-dialog';
import { canKeep, type TakeRow } from './take-list';
import { findStepOf } from './take-slides';
import type { Take, TakeStore } from './take-store';
import { type TrimmedTake, trimTake } from './trimmed-take';

const NOTICE = 'takes';
const NOTHING_RECORDED = 'Nothing was recorded: the microphone heard no words.';
/** A kept take stays in the browser until the edit that names its clip is surely in the draft. */
const DRAFT_WRITTEN_MS = 5000;

/** Lets the author listen to the takes that wait, and keep, retake or discard them. */
export class TakeReview {
  constructor(
    private readonly editor: Editor,
    private readonly state: TimingState,
    private readonly store: TakeStore,
  ) {
    editor.deckStore.changed.listen(() => this.#dropThoseInUse());
  }

  /** Says that takes wait, if any do. `why` comes first. */
  offer(why = '', buttons: NoticeOptions['buttons'] = []): void {
    const { notices, actions } = this.editor;
    this.#dropThoseInUse();
    const { length } = this.store.takes;
    if (length === 0) return;
    notices.show(
      `${why && `${why} `}${counted(length, 'take')} of your voice ${length === 1 ? 'is' : 'are'} waiting.`,
      {
        id: NOTICE,
        kind: why ? 'error' : 'info',
        buttons: [{ label: 'Review', run: () => actions.run('review-takes') }, ...buttons],
      },
    );
  }

  /** Shows the review, and again after each retake, until the author leaves it. `run` is what was just recorded. */
  async open(run?: string): Promise<void> {
    const trimmed = new Map<Take, TrimmedTake | undefined>();
    const discarded: Take[] = [];
    let visit: ReviewVisit = {};
    let hasAsked = false;
    let retakeRun: string | undefined;
    for (;;) {
      const rows = await this.#readRows(trimmed);
      const isEmptyRun = run !== undefined && !rows.some(({ take }) => take.run === run);
      if (rows.length === 0 || (isEmptyRun && run !== retakeRun)) {
        this.editor.notices.show(NOTHING_RECORDED, { kind: 'warning' });
        this.offer();
        break;
      }
      if (isEmptyRun) visit = { ...visit, warning: NOTHING_RECORDED };
      const answer = await askAboutTakes(this.editor, this.store, rows, {
        ...visit,
        countsDiscard: hasAsked && (run === undefined || isEmptyRun),
        discardedCount: discarded.length,
        hasTalkClip: Boolean(this.state.talkClip),
      });
      run = undefined;
      hasAsked = true;
      visit = { focusKey: visit.focusKey };
      if (answer?.action === 'retake') {
        visit = { ...visit, focusKey: answer.key };
        try {
          run = retakeRun = await this.#retake(answer.key);
        } catch (error) {
          visit = { ...visit, warning: messageOf(error) };
        }
      } else if (answer?.action === 'bring-back') {
        for (const take of discarded.splice(0)) this.store.restore(take);
      } else if (answer?.action === 'discard') {
        this.#discard(rows, answer.takes);
        discarded.push(...answer.takes);
        // Discarding a retake goes back to the review that it began in.
        if (answer.takes.some((take) => retakeRun && take.run === retakeRun) && this.store.takes.length > 0)
          continue;
        this.offer();
        break;
      } else {
        await (answer ? this.#keepChosen(rows, answer.chosen) : this.offer());
        break;
      }
    }
    if (discarded.length > 0) this.#tellDiscarded(discarded);
  }

  #retake(key: StepKey): Promise<string> {
    const { editor, state } = this;
    const slides = state.timeline.slides.filter((slide) => state.stepOf(slide).key === key);
    if (slides.length === 0) throw new InputError('That slide is gone.');
    return recordVoice(editor, state, this.store, slides, false);
  }

  /** A slide that is left with no ticked take gets back those that were unticked only since its discarded one came. */
  #discard(rows: readonly TakeRow[], takes: readonly Take[]): void {
    for (const { take, slide } of rows.filter((row) => takes.includes(row.take))) {
      this.store.drop(take);
      const earlier = rows.filter(
        (row) => slide && row.slide?.key === slide.key && !takes.includes(row.take),
      );
      if (!earlier.every((row) => row.take.passedOverAtMs)) continue;
      for (const row of earlier.filter((each) => each.take.passedOverAtMs! > take.beganAtMs)) {
        row.take.passedOverAtMs = undefined;
        this.store.update(row.take);
      }
    }
  }

  /** Takes with words that were not chosen go on waiting, until the author discards them. */
  async #keepChosen(rows: readonly TakeRow[], chosen: readonly TakeRow[]): Promise<void> {
    const { store } = this;
    // One that had no slide to go to was not the author's to choose.
    const others = rows.filter((row) => !chosen.includes(row) && (canKeep(row) || row.content === 'silence'));
    const spoken = others.filter(({ content }) => content === 'speech').map(({ take }) => take);
    for (const take of spoken) {
      take.passedOverAtMs ??= Date.now();
      store.update(take);
    }
    const failure = await this.#keep(chosen);
    if (failure) return this.offer(failure);
    for (const { take, content } of others) if (content === 'silence') store.drop(take);
    const discard = (): void => {
      for (const take of spoken) store.drop(take);
      this.offer();
      this.#tellDiscarded(spoken);
    };
    const label = `Discard the unticked ${spoken.length === 1 ? 'take' : 'takes'}`;
    this.offer('', spoken.length > 0 ? [{ label, run: discard }] : []);
  }

  /** A reload that comes just after they were kept leaves takes whose clips the deck, or its draft, has already. */
  #dropThoseInUse(): void {
    const stored = this.store.takes.filter(({ src }) => src);
    if (stored.length === 0) return;
    const inUse = this.state.sourcesInUse();
    for (const take of stored) if (inUse.has(take.src!)) this.store.drop(take, DRAFT_WRITTEN_MS);
    if (this.store.takes.length === 0) this.editor.notices.dismiss(NOTICE);
  }

  #slideOf(take: Take): TakeRow['slide'] {
    const { state } = this;
    const { step, isSure = false } = findStepOf(this.editor.deckStore.deck, take) ?? {};
    const slide = state.timeline.slides.find((each) => state.stepOf(each) === step);
    if (!slide || !step?.tag || step.sharesTag) return undefined;
    const title = state.titleOf(slide.cues[0]!);
    return { key: step.key, number: slide.stepIndex + 1, title, hasClip: hasClip(state.deck, slide), isSure };
  }

  /** `known` holds the takes that have been trimmed already, and gets the others. */
  async #readRows(known: Map<Take, TrimmedTake | undefined>): Promise<TakeRow[]> {
    const { notices } = this.editor;
    const { takes } = this.store;
    const rows: TakeRow[] = [];
    for (const [index, take] of takes.entries()) {
      if (!known.has(take)) {
        notices.show(`Trimming take ${index + 1} of ${takes.length}…`, { id: NOTICE, stays: true });
        known.set(take, await trimTake(take));
      }
      const trimmed = known.get(take);
      if (trimmed) rows.push({ ...trimmed, slide: this.#slideOf(take) });
      else this.store.drop(take);
    }
    notices.dismiss(NOTICE);
    const placeOf = ({ slide }: TakeRow): number => slide?.number ?? Number.MAX_SAFE_INTEGER;
    return rows.sort((one, other) => placeOf(one) - placeOf(other));
  }

  #tellDiscarded(takes: readonly Take[]): void {
    const bringBack = (): Promise<void> => {
      for (const take of takes) this.store.restore(take);
      return this.editor.actions.run('review-takes');
    };
    this.editor.notices.show(`Discarded ${counted(takes.length, 'take')}.`, {
      id: 'discarded-takes',
      buttons: [{ label: 'Bring back', run: bringBack }],
    });
  }

  /** Stores a take's clip, unless that was done before. */
  async #storeClip({ take, file, sound }: TakeRow): Promise<StoredClip> {
    const { clipFiles } = this.state;
    if (take.src && (await clipFiles.read(take.src))) return { src: take.src, lasts: true };
    const stored = await clipFiles.store(file, sound, true, this.state.sourcesInUse());
    if (!stored.lasts) throw new Error('this browser has no room for it. Download it from the review');
    take.src = stored.src;
    this.store.update(take);
    return stored;
  }

  /** Puts takes into the deck as one undo step. Gives the reason where one could not be stored; it then still waits. */
  async #keep(rows: readonly TakeRow[]): Promise<string | undefined> {
    const { editor, state } = this;
    const clips = new Map<TakeRow, StoredClip | undefined>();
    let failure: string | undefined;
    for (const [index, row] of rows.entries()) {
      editor.notices.show(`Storing take ${index + 1} of ${rows.length}…`, { id: NOTICE, stays: true });
      try {
        clips.set(row, row.content === 'speech' ? await this.#storeClip(row) : undefined);
      } catch (error) {
        failure ??= `The take of “${row.take.title}” could not be stored: ${messageOf(error)}.`;
      }
    }
    editor.notices.dismiss(NOTICE);
    const spoken = new Map<number, SpokenSlide>();
    // The deck may have been edited meanwhile.
    const placed = [...clips].filter(([{ take }]) => this.#slideOf(take));
    for (const [{ take, sound, substepsMs }, clip] of placed)
      spoken.set(this.#slideOf(take)!.number - 1, { src: clip?.src, lengthMs: sound.lengthMs, substepsMs });
    state.commit('Keep takes', fitTakes(state.deck, state.timeline, spoken));
    for (const [{ take }] of placed) this.store.drop(take, DRAFT_WRITTEN_MS);
    tellWhereKept(
      editor,
      placed.flatMap(([, clip]) => clip ?? []),
    );
    return failure;
  }
}
