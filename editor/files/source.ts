import { InputError, messageOf } from '../../deck/input-error';
import { checkDeckSize } from '../../deck/model/open';
import { saveBytes } from '../../deck/model/save';
import type { Editor } from '../core/editor';
import type { AdoptOptions } from '../state/deck-store';
import { recall } from './browser-store';
import type { DeckFile } from './deck-file';
import { editServer } from './edit-server';
import { bytesOf, type FileHandle, type GivenFile, pickDeck } from './pickers';
import { HandleTarget, sameBytes } from './save-targets';

/** The bytes at the page's own address, unless something else now answers there. */
export async function fetchOwnPage(): Promise<Uint8Array> {
  const response = await fetch(location.href, { cache: 'no-cache', headers: { Accept: 'text/html' } });
  if (!response.ok || response.redirected)
    throw new InputError(`its address answers with ${response.status}`);
  return bytesOf(response);
}

/** Gets the deck's real bytes to the editor: from the server, or from the person. */
export class Source {
  /** A file that was picked on an earlier visit, and that the browser has to ask about before it is used again. */
  private remembered: FileHandle | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly file: DeckFile,
  ) {}

  /** Tries the ways that need no help from the person. */
  async load(): Promise<void> {
    try {
      if (editServer) {
        const response = await editServer.call('source');
        // A file that is already newer than the page is not its source. The page is about to be reloaded.
        if (response.headers.get('ETag') !== `"${editServer.served.version}"`) return;
        return this.#adopt(await bytesOf(response), { isTrusted: true });
      }
      if (/^https?:$/.test(location.protocol)) this.#adopt(await fetchOwnPage(), { isTrusted: true });
      this.remembered = (await recall('handle'))[0]?.value as FileHandle | undefined;
      if ((await this.remembered?.queryPermission?.({ mode: 'read' })) === 'granted')
        await this.reuseHandle();
    } catch (error) {
      this.editor.notices.show(`The deck's file could not be read: ${messageOf(error)}.`, {
        kind: 'warning',
      });
    } finally {
      this.file.changed.emit();
    }
  }

  get hasRemembered(): boolean {
    return this.remembered !== undefined;
  }

  /** Goes back to the remembered file if it is the one that this page shows. The browser may ask first. */
  async reuseHandle(): Promise<void> {
    const { remembered: handle, editor } = this;
    this.remembered = undefined;
    try {
      if (!handle || (!editor.deckStore.hasSource && handle.name !== editor.deckStore.deck.name)) return;
      if ((await handle.queryPermission?.({ mode: 'read' })) !== 'granted') {
        await handle.requestPermission?.({ mode: 'readwrite' });
      }
      const file = await handle.getFile();
      if (!editor.deckStore.hasSource) return await this.#take({ file, handle });
      const bytes = await bytesOf(file);
      if (sameBytes(bytes, saveBytes(this.file.saved))) this.file.remember(new HandleTarget(handle, bytes));
    } catch {
      // It was moved, or is another deck by now. The person can pick again.
    } finally {
      this.file.changed.emit();
    }
  }

  async pick(): Promise<void> {
    const given = await pickDeck();
    if (given) await this.give(given);
  }

  /** Takes a file that the person says is the deck's own. Throws the reason where it is not. */
  async give(given: GivenFile): Promise<void> {
    if (editServer)
      throw new InputError(`${given.file.name} was not opened: this page edits ${this.file.name}.`);
    await this.#take(given);
    const gain = given.handle ? 'Save writes to it' : 'Its formatting is kept';
    this.editor.notices.show(`Using ${given.file.name}. ${gain}.`, { id: 'source' });
  }

  /** Takes the deck's source as text, which has lost its encoding on the way. */
  giveText(text: string): Promise<void> {
    const { codec, name } = this.editor.deckStore.deck;
    const bytes = document.characterSet === 'UTF-8' ? new TextEncoder().encode(text) : codec.encode(text);
    return this.give({ file: new File([bytes], name) }).catch((error: unknown) => {
      throw new InputError(messageOf(error).replace(name, 'What was pasted'));
    });
  }

  async #take({ file, handle }: GivenFile): Promise<void> {
    checkDeckSize(file.name, file.size);
    const bytes = await bytesOf(file);
    this.#adopt(bytes, { name: file.name });
    this.remembered = undefined;
    this.file.target = undefined;
    if (handle) this.file.remember(new HandleTarget(handle, bytes));
    this.file.changed.emit();
  }

  #adopt(bytes: Uint8Array, options: AdoptOptions): void {
    const lost = this.editor.deckStore.adopt(bytes, options);
    this.file.written = undefined;
    this.file.changed.emit();
    if (lost.length === 0) return;
    const text = `These edits do not fit the file and were left out: ${lost.slice(0, 5).join('; ')}`;
    this.editor.notices.show(text, { kind: 'warning', stays: true });
  }
}
