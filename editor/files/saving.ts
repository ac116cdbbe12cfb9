import { decodePath } from '../../deck/assets/paths';
import { counted } from '../../deck/counted';
import type { Deck } from '../../deck/model/deck';
import { messageOf } from '../../deck/input-error';
import { saveBytes } from '../../deck/model/save';
import type { Editor } from '../core/editor';
import type { DeckFile } from './deck-file';
import type { Drafts } from './drafts';
import { editServer } from './edit-server';
import { bytesOf, download, pickTarget } from './pickers';
import { HandleTarget, type SaveTarget, sameBytes, UnseenChange } from './save-targets';
import type { Reloading } from './reloading';
import { fetchOwnPage, type Source } from './source';
import { nameOfText } from './unapplied';

const FORMATTING_LOST = "It was made from the page, so the file's own formatting was not kept.";

/** Save, Save as and Download, and what is said when they go wrong. */
export class Saving {
  constructor(
    private readonly editor: Editor,
    private readonly file: DeckFile,
    private readonly source: Source,
    private readonly drafts: Drafts,
    private readonly reloading: Reloading,
  ) {}

  /** Writes to the save target where there is one, and otherwise downloads. */
  async save(): Promise<void> {
    await this.source.reuseHandle();
    const { target, name } = this.file;
    if (!target) return this.download();
    const { hasSource, edits } = this.editor.deckStore;
    const { deck } = edits;
    if (editServer && !hasSource) return this.#fail(name, new Error('its source could not be read'));
    if (await this.#write(target, name, deck)) await this.#finish(deck);
  }

  async saveAs(): Promise<void> {
    const { editor, file } = this;
    const { hasSource, edits } = editor.deckStore;
    const { deck } = edits;
    // This throws for a deck that cannot be saved, before the picker has emptied a file.
    saveBytes(deck);
    const name = hasSource ? file.name : file.name.replace(/(\.\w+)?$/, '-edited$1');
    const handle = await pickTarget(
      name,
      file.target instanceof HandleTarget ? file.target.handle : undefined,
    );
    if (handle === 'cancelled') return;
    if (!handle) return this.download();
    const target = new HandleTarget(handle);
    if (!(await this.#write(target, handle.name, deck))) return;
    if (editServer) return this.tell(`Saved a copy as ${handle.name}.`);
    file.remember(target);
    await this.#finish(deck);
  }

  download(): void {
    const { deck } = this.editor.deckStore.edits;
    download(this.file.name, saveBytes(deck));
    this.file.markTakenOut(deck);
    this.tell(`Downloaded ${this.file.name}.`);
  }

  /** Says that the deck has gone out in some way, and whether it lost its formatting or lacks something typed. */
  tell(done: string): void {
    const { actions, deckStore, notices } = this.editor;
    const { deck, objection, unapplied } = deckStore.edits;
    if (unapplied.length > 0) {
      const more = unapplied.length > 1 ? `, and ${counted(unapplied.length - 1, 'other text')}` : '';
      const text = `${done.slice(0, -1)}, but without ${nameOfText(deck, unapplied[0]!)}${more}, which cannot be applied yet.`;
      const buttons = [{ label: 'Show', run: () => actions.run('show-unapplied') }];
      return void notices.show(text, { id: 'save', kind: 'warning', buttons });
    }
    if (objection)
      return void notices.show(`${done.slice(0, -1)}, but without what is being typed: ${objection}`, {
        id: 'save',
        kind: 'warning',
      });
    if (deckStore.hasSource) return void notices.show(done, { id: 'save' });
    const buttons = [{ label: 'Use the original file…', run: () => this.source.pick() }];
    notices.dismiss('source');
    notices.show(`${done} ${FORMATTING_LOST}`, { id: 'save', kind: 'warning', buttons });
  }

  async #finish(deck: Deck): Promise<void> {
    this.file.markWritten(deck);
    await this.drafts.flush();
    this.tell(`Saved ${this.file.name}.`);
  }

  async #write(target: SaveTarget, name: string, deck: Deck): Promise<boolean> {
    const bytes = saveBytes(deck);
    try {
      await target.write(bytes);
      return true;
    } catch (error) {
      if (!(error instanceof UnseenChange)) this.#fail(name, error);
      else if (await this.#isPagesOwn(target)) void this.reloading.reload(true);
      else this.#fail(name, new Error('something else has changed it since it was saved from here'));
      return false;
    }
  }

  /** Whether a reload would show what is in this target. */
  async #isPagesOwn(target: SaveTarget): Promise<boolean> {
    if (!(target instanceof HandleTarget)) return true;
    if (location.protocol === 'file:')
      return decodePath(location.pathname).endsWith(`/${target.handle.name}`);
    const both = Promise.all([fetchOwnPage(), target.handle.getFile().then(bytesOf)]);
    return both.then(([served, picked]) => sameBytes(served, picked)).catch(() => false);
  }

  #fail(name: string, error: unknown): void {
    const cause = messageOf(error).replace(/^cannot write .*: |\.$/g, '');
    this.editor.notices.show(`${name} was not saved: ${cause}. Your edits are still here.`, {
      id: 'save',
      kind: 'error',
      buttons: [
        { label: 'Download', run: () => this.download() },
        { label: 'Save as…', run: () => this.saveAs() },
      ],
    });
  }
}
