import { findSteps, type Mark, markOf } from '../../deck/changes/marks';
import { stepOf } from '../../deck/model/deck';
import type { Editor } from '../core/editor';
import type { EditorCamera } from '../view/projection';
import { swapTabNote } from './browser-store';
import type { DeckFile } from './deck-file';
import type { Drafts } from './drafts';
import { isReloadHeld } from './reload-holds';
import { commitTyping } from './typing';

/** What a page hands to the one that replaces it. The edits travel as its draft. */
interface Handover {
  camera?: EditorCamera;
  isAudienceView: boolean;
  isOpen: boolean;
  marks: Mark[];
  /** Indexes in `marks`. */
  selected: number[];
  wasSaving: boolean;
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

  constructor(
    private readonly editor: Editor,
    private readonly file: DeckFile,
    private readonly drafts: Drafts,
  ) {
    const { handover } = this;
    if (handover?.camera) editor.viewport.set(handover.camera, handover.isAudienceView);
  }

  /** Once the source is known: puts back the selection and edits of the page before, or else offers drafts. */
  async resume(): Promise<void> {
    const { handover, editor } = this;
    if (handover) editor.mode[handover.isOpen ? 'open' : 'close']();
    await this.drafts.start(Boolean(handover));
    if (!handover) return;
    const found = findSteps(handover.marks, editor.deckStore.deck);
    editor.selection.set(handover.selected.flatMap((index) => found[index]?.key ?? []));
    if (!this.file.hasEdits) return;
    const outcome = handover.wasSaving ? ' Nothing was saved yet: look, then save again.' : '';
    editor.notices.show(`Reloaded for a change on disk, with your edits laid on.${outcome}`, {
      id: 'save',
      kind: outcome ? 'warning' : 'info',
      stays: handover.wasSaving,
    });
  }

  /** Reloads as soon as no gesture, dialog or rehearsal is under way. `wasSaving` says that a save was refused for the change. */
  async reload(wasSaving = false): Promise<void> {
    const { editor } = this;
    this.#wasSaving ||= wasSaving;
    if (this.#isWanted) return;
    this.#isWanted = true;
    for (;;) {
      if (isReloadHeld() || editor.dialogs.isOpen || editor.deckStore.previewed.size > 0) {
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        continue;
      }
      commitTyping();
      const { deck } = editor.deckStore;
      if (!(await this.drafts.flush())) return this.#askFirst();
      if (deck === editor.deckStore.deck) return this.#leave();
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

  /** Leaves the camera and the selection for the next page in this tab, which then puts the edits back unasked. */
  handOver(): void {
    const { deckStore, selection, viewport, mode } = this.editor;
    const { deck } = deckStore;
    swapTabNote<Handover>('handover', {
      camera: viewport.isAimed ? viewport.camera : undefined,
      isAudienceView: viewport.isAudienceView,
      isOpen: mode.isOpen,
      marks: deck.steps.map((step) => markOf(deck, step)),
      selected: selection.keys.map((key) => deck.steps.indexOf(stepOf(deck, key))),
      wasSaving: this.#wasSaving,
    });
  }
}
