import type { Editor } from '../core/editor';
import type { Side } from '../ui/panels';
import { swapTabNote } from './browser-store';
import { BusyWatch } from './busy';
import type { DeckFile } from './deck-file';
import type { Drafts } from './drafts';
import { type Handover, handOver, resumeTyping, selectAgain } from './handover';
import type { HeldKeys } from './caret/held-keys';
import { nameOfText } from './unapplied';

const RETRY_MS = 100;
/**
 * Keys that are pressed while a page loads may reach nothing, so a reload waits until typing ends or has paused this
 * long. After Save the person is waiting for it. Somebody who has just finished typing may be about to type elsewhere.
 */
const PAUSE_MS = { usual: 8000, afterSave: 1000, afterTyping: 1000 };
const WAITING_NOTICE = 'reload';

/** Loads the page again for a change on disk, and picks up where it left off. */
export class Reloading {
  /** Whether the page is being unloaded on purpose, with its edits in safety. */
  isLeaving = false;
  /** Whether the server is about to reload the page by itself, and the browser keeps drafts. */
  isExpected = false;
  private readonly handover = swapTabNote<Handover>('handover');
  readonly #busy: BusyWatch;
  #isWanted = false;
  #wasSaving = false;
  /** Whether the reload has had to wait for typing. */
  #wasTyping = false;
  #pauseMs = PAUSE_MS.usual;

  constructor(
    private readonly editor: Editor,
    private readonly file: DeckFile,
    private readonly drafts: Drafts,
    private readonly heldKeys?: HeldKeys,
  ) {
    const { handover } = this;
    if (handover?.camera) editor.viewport.set(handover.camera, handover.isAudienceView);
    this.#busy = new BusyWatch(editor);
  }

  /** Once the source is known: puts back the selection, edits and caret of the page before, or else offers drafts. */
  async resume(): Promise<void> {
    const { handover, heldKeys, editor } = this;
    let isWhole = false;
    try {
      if (!handover) return await this.drafts.start(false);
      editor.mode[handover.isOpen ? 'open' : 'close']();
      for (const [side, id] of Object.entries(handover.panels ?? {})) editor.panels.choose(side as Side, id);
      await this.drafts.start(true);
      // If a slide is gone, the same field would now be that of the whole deck.
      isWhole = selectAgain(editor, handover);
      this.#tellOfEdits(handover);
    } finally {
      if (heldKeys) await resumeTyping(editor, heldKeys, handover?.caret, isWhole);
    }
  }

  #tellOfEdits({ wasSaving }: Handover): void {
    const { actions, deckStore, notices } = this.editor;
    const [text] = deckStore.edits.unapplied;
    if (!this.file.hasEdits && !text) return;
    const sentences = [
      'The file changed on disk. Your unsaved edits were kept.',
      wasSaving && 'Nothing was saved yet: look, then save again.',
      text && `Still not applied: ${nameOfText(deckStore.deck, text)}.`,
    ];
    notices.show(sentences.filter(Boolean).join(' '), {
      id: 'save',
      kind: wasSaving || text ? 'warning' : 'info',
      stays: wasSaving,
      buttons: text && [{ label: 'Show', run: () => actions.run('show-unapplied') }],
    });
  }

  /** Reloads as soon as that cuts into nothing. `wasSaving` says that a save was refused for the change. */
  async reload(wasSaving = false): Promise<void> {
    const { edits } = this.editor.deckStore;
    const busy = this.#busy;
    const isBusy = (): boolean =>
      busy.isOccupied ||
      busy.isTyping(this.#pauseMs) ||
      (this.#wasTyping && busy.isActive(Math.min(this.#pauseMs, PAUSE_MS.afterTyping)));
    this.#wasSaving ||= wasSaving;
    if (wasSaving) this.#pauseMs = Math.min(this.#pauseMs, PAUSE_MS.afterSave);
    if (busy.isTyping(this.#pauseMs)) this.#tellOfWaiting();
    if (this.#isWanted) return;
    this.#isWanted = true;
    for (;;) {
      if (isBusy()) {
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        continue;
      }
      const { deck } = edits;
      if (!(await this.drafts.flush())) return this.#askFirst();
      if (deck === edits.knownDeck && !isBusy()) return this.#leave();
    }
  }

  #tellOfWaiting(): void {
    this.#wasTyping = true;
    const text = this.#wasSaving
      ? 'Not saved yet: a file changed on disk. Stop typing for a moment, so that the page can load it.'
      : 'A file changed on disk. The page loads it when you finish typing.';
    this.editor.notices.show(text, {
      id: WAITING_NOTICE,
      kind: this.#wasSaving ? 'warning' : 'info',
      keepsCaret: true,
      buttons: [{ label: 'Load it now', run: () => (this.#pauseMs = 0) }],
    });
  }

  #askFirst(): void {
    this.#isWanted = false;
    this.editor.notices.dismiss(WAITING_NOTICE);
    this.editor.notices.show(
      'The file has changed on disk, and this browser cannot carry your edits over a reload.',
      {
        kind: 'warning',
        buttons: [
          { label: 'Download', run: () => this.editor.actions.run('download') },
          { label: 'Reload without them', run: () => this.#leave() },
        ],
      },
    );
  }

  #leave(): void {
    this.handOver();
    this.isLeaving = true;
    location.reload();
  }

  /** Leaves things for the next page in this tab, which then puts the edits back unasked. */
  handOver(): void {
    if (!this.isLeaving) handOver(this.editor, this.#wasSaving, this.#wasTyping);
  }
}
