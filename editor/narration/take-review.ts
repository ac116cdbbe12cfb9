import { html, nothing } from 'lit';
import { findSteps } from '../../deck/changes/marks';
import { counted } from '../../deck/counted';
import { messageOf } from '../../deck/input-error';
import { indexOfKey } from '../../deck/model/deck';
import { fitTakes, type SpokenSlide } from '../../deck/timing/fit-takes';
import { hasClip } from '../../deck/timing/fit-words';
import type { StoredClip } from '../clips/clip-files';
import type { Editor } from '../core/editor';
import { tellWhereKept } from '../timing/pick-clip';
import type { TimingState } from '../timing/timing-state';
import { canKeep, TakeList, type TakeRow } from './take-list';
import type { Take, TakeStore } from './take-store';
import { trimTake } from './trimmed-take';

const NOTICE = 'takes';
/** A kept take stays in the browser until the edit that names its clip is surely in the draft. */
const DRAFT_WRITTEN_MS = 5000;

/** Lets the author listen to the takes that wait, and keep or discard them. */
export class TakeReview {
  constructor(
    private readonly editor: Editor,
    private readonly state: TimingState,
    private readonly store: TakeStore,
  ) {
    editor.deckStore.changed.listen(() => this.#dropThoseInUse());
  }

  /** Says that takes wait, if any do. `why` comes first. */
  offer(why = ''): void {
    const { notices, actions } = this.editor;
    this.#dropThoseInUse();
    const { length } = this.store.takes;
    if (length === 0) return;
    notices.show(
      `${why && `${why} `}${counted(length, 'take')} of your voice ${length === 1 ? 'is' : 'are'} waiting.`,
      {
        id: NOTICE,
        kind: why ? 'error' : 'info',
        buttons: [{ label: 'Review', run: () => actions.run('review-takes') }],
      },
    );
  }

  async open(): Promise<void> {
    const { dialogs, notices } = this.editor;
    const rows = await this.#readRows();
    if (rows.length === 0)
      return void notices.show('Nothing was recorded: the microphone heard no words.', { kind: 'warning' });
    const list = new TakeList(this.editor, rows);
    const isSilent = rows.every(({ content }) => content === 'silence');
    const { answer } = await dialogs.ask({
      title: rows.length === 1 ? 'Keep this take?' : 'Keep these takes?',
      body: html`<p class=${isSilent ? 'warn' : 'muted'}>
          ${isSilent ? 'The microphone heard no words. See that it is not muted, and that the browser uses the right one.' : 'Each ticked slide gets its clip, trimmed of silence, and a duration that fits it.'}
        </p>
        ${this.state.talkClip && !isSilent ? html`<p class="warn">The narration of the whole talk will sound too.</p>` : nothing}
        ${list}`,
      buttons: [
        { label: 'Discard', answer: false },
        { label: 'Keep', answer: true },
      ],
    });
    if (answer === undefined) return this.offer();
    if (!answer) return this.#discard(rows.map(({ take }) => take));
    const failure = await this.#keep(list.chosen);
    // One that had no slide to go to was not the author's to choose.
    const passedOver = rows.filter(
      (row) => !list.chosen.includes(row) && (canKeep(row) || row.content === 'silence'),
    );
    for (const { take, content } of failure ? [] : passedOver)
      if (content === 'silence') this.store.drop(take);
    const spoken = passedOver.filter(({ content }) => content === 'speech');
    if (!failure && spoken.length > 0) this.#discard(spoken.map(({ take }) => take));
    this.offer(failure);
  }

  /** A reload that comes just after they were kept leaves takes whose clips the deck, or its draft, has already. */
  #dropThoseInUse(): void {
    const stored = this.store.takes.filter(({ src }) => src);
    if (stored.length === 0) return;
    const inUse = this.state.sourcesInUse();
    for (const take of stored) if (inUse.has(take.src!)) this.store.drop(take, DRAFT_WRITTEN_MS);
    if (this.store.takes.length === 0) this.editor.notices.dismiss(NOTICE);
  }

  #slideOf({ stepKey, mark }: Take): TakeRow['slide'] {
    const { deck } = this.editor.deckStore;
    const step = deck.steps[indexOfKey(deck, stepKey ?? findSteps([mark], deck)[0]?.key ?? -1)];
    const slide = this.state.timeline.slides.find(({ stepIndex }) => deck.steps[stepIndex] === step);
    if (!slide || !step?.tag || step.sharesTag) return undefined;
    return { key: step.key, number: slide.stepIndex + 1, hasClip: hasClip(this.state.deck, slide) };
  }

  async #readRows(): Promise<TakeRow[]> {
    const { notices } = this.editor;
    const { takes } = this.store;
    const rows: TakeRow[] = [];
    for (const [index, take] of takes.entries()) {
      notices.show(`Trimming take ${index + 1} of ${takes.length}…`, { id: NOTICE, stays: true });
      const trimmed = await trimTake(take);
      if (trimmed) rows.push({ ...trimmed, slide: this.#slideOf(take) });
      else this.store.drop(take);
    }
    notices.dismiss(NOTICE);
    const placeOf = ({ slide }: TakeRow): number => slide?.number ?? Number.MAX_SAFE_INTEGER;
    return rows.sort((one, other) => placeOf(one) - placeOf(other));
  }

  #discard(takes: readonly Take[]): void {
    for (const take of takes) this.store.drop(take);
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
