import { changesBetween, hasChanges } from '../../deck/changes/changes';
import type { Changes } from '../../deck/changes/change-types';
import type { Deck } from '../../deck/model/deck';
import { Signal } from '../events/signal';
import type { DeckStore } from '../state/deck-store';
import { keep } from './browser-store';
import { editServer } from './edit-server';
import { HandleTarget, type SaveTarget, ServerTarget } from './save-targets';

/** How the deck in the editor stands to its file. */
export class DeckFile {
  readonly changed = new Signal();
  target: SaveTarget | undefined = editServer && new ServerTarget(editServer);
  /** The state that this page last wrote to `target`. */
  written: Deck | undefined;
  /** The state that was last downloaded while there was no `target`. */
  takenOut: Deck | undefined;
  isGone = false;
  private compared?: { deck: Deck; saved: Deck; differs: boolean };

  constructor(private readonly deckStore: DeckStore) {}

  /** The state that the file holds. */
  get saved(): Deck {
    return this.written ?? this.deckStore.base;
  }

  get name(): string {
    return this.target instanceof HandleTarget ? this.target.handle.name : this.deckStore.deck.name;
  }

  /** Whether the deck on the screen may differ from the file. Cheap, and exact once `settle` has run. */
  get hasEdits(): boolean {
    const { compared, saved } = this;
    const deck = this.deckStore.edits.knownDeck;
    return compared && compared.deck === deck && compared.saved === saved ? compared.differs : deck !== saved;
  }

  /** Whether closing the page would leave work that is in no file. */
  get isUnsaved(): boolean {
    const { edits } = this.deckStore;
    const deck = edits.knownDeck;
    if (this.isGone || !deck || edits.objection || edits.texts.list(deck).length > 0) return true;
    return this.hasEdits && deck !== this.takenOut;
  }

  /** Works out what the edits come to, the one in progress included. Gives that, unless they cancel out. */
  settle(): Changes | undefined {
    const { saved } = this;
    const { deck } = this.deckStore.edits;
    const changes = deck === saved ? undefined : changesBetween(saved, deck);
    const isChanged = changes !== undefined && hasChanges(changes);
    // Taking out an attribute such as `data-y="0"` changes the file and moves nothing.
    this.compared = { deck, saved, differs: isChanged || deck.markup.text !== saved.markup.text };
    return isChanged ? changes : undefined;
  }

  /** Saves to a picked file from now on, and in later visits. */
  remember(target: HandleTarget): void {
    this.target = target;
    void keep('handle', target.handle);
  }

  markWritten(deck: Deck): void {
    this.written = deck;
    this.isGone = false;
    this.changed.emit();
  }

  markTakenOut(deck: Deck): void {
    if (!this.target) this.takenOut = deck;
    this.changed.emit();
  }
}
