import { findSteps, type Mark, markOf } from '../../deck/changes/marks';
import { stepOf } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import type { Side } from '../ui/panels';
import type { EditorCamera } from '../view/projection';
import { swapTabNote } from './browser-store';
import { watchBusy } from './busy';
import { type Caret, HeldKeys, noteCaret, placeCaret, replay } from './caret-handover';
import type { DeckFile } from './deck-file';
import type { Drafts } from './drafts';
import { nameOfText } from './unapplied';

/** What a page hands to the one that replaces it. The edits travel as its draft. */
interface Handover {
  camera?: EditorCamera;
  isAudienceView: boolean;
  isOpen: boolean;
  marks: Mark[];
  /** Indexes in `marks`. */
  selected: number[];
  wasSaving: boolean;
  /** The panel on each side, or `null` where that was folded. An earlier release left this out. */
  panels?: Record<Side, string | null>;
  caret?: Caret;
}

const RETRY_MS = 300;

/** Loads the page again for a change on disk, and picks up where it left off. */
export class Reloading {
  /** Whether the page is being unloaded on purpose, with its edits in safety. */
  isLeaving = false;
  /** Whether the server is about to reload the page by itself, and the browser keeps drafts. */
  isExpected = false;
  private readonly handover = swapTabNote<Handover>('handover');
  #isWanted = false;
  #wasSaving = false;
  readonly #isBusy: () => boolean;
  readonly #heldKeys?: HeldKeys;

  constructor(
    private readonly editor: Editor,
    private readonly file: DeckFile,
    private readonly drafts: Drafts,
  ) {
    const { handover } = this;
    if (handover?.camera) editor.viewport.set(handover.camera, handover.isAudienceView);
    if (handover?.caret) this.#heldKeys = new HeldKeys(editor);
    this.#isBusy = watchBusy(editor);
  }

  /** Once the source is known: puts back the selection, edits and caret of the page before, or else offers drafts. */
  async resume(): Promise<void> {
    const { handover, editor } = this;
    if (!handover) return this.drafts.start(false);
    let hasCaret = false;
    try {
      editor.mode[handover.isOpen ? 'open' : 'close']();
      for (const [side, id] of Object.entries(handover.panels ?? {})) editor.panels.choose(side as Side, id);
      await this.drafts.start(true);
      const found = findSteps(handover.marks, editor.deckStore.deck);
      editor.selection.set(handover.selected.flatMap((index) => found[index]?.key ?? []));
      this.#tellOfEdits(handover);
      // If a slide is gone, the same field would now be that of the whole deck.
      const isAllFound = editor.selection.keys.length === handover.selected.length;
      hasCaret = Boolean(handover.caret && isAllFound && (await placeCaret(editor, handover.caret)));
    } finally {
      const keys = this.#heldKeys?.release() ?? [];
      if (hasCaret) replay(keys);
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
    this.#wasSaving ||= wasSaving;
    if (this.#isWanted) return;
    this.#isWanted = true;
    for (;;) {
      if (this.#isBusy()) {
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        continue;
      }
      const { deck } = edits;
      if (!(await this.drafts.flush())) return this.#askFirst();
      if (deck === edits.knownDeck && !this.#isBusy()) return this.#leave();
    }
  }

  #askFirst(): void {
    this.#isWanted = false;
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

  /** Leaves the camera, the selection and the caret for the next page in this tab, which then puts the edits back unasked. */
  handOver(): void {
    const { deckStore, panels, selection, viewport, mode } = this.editor;
    const { deck } = deckStore.edits;
    const shownOn = (side: Side): string | null => {
      const shown = panels.shownOn(side);
      return (shown?.closesOnReload ? panels.on(side)[0] : shown)?.id ?? null;
    };
    swapTabNote<Handover>('handover', {
      camera: viewport.isAimed ? viewport.camera : undefined,
      isAudienceView: viewport.isAudienceView,
      isOpen: mode.isOpen,
      marks: deck.steps.map((step) => markOf(deck, step)),
      selected: selection.keys.map((key) => deck.steps.indexOf(stepOf(deck, key))),
      wasSaving: this.#wasSaving,
      panels: { left: shownOn('left'), right: shownOn('right'), bottom: shownOn('bottom') },
      caret: noteCaret(this.editor),
    });
  }
}
