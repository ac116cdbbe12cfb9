import {
  checkChecksSize,
  checksBytes,
  type ChecksFile,
  checksFileName,
  readChecks,
} from '../../deck/checks/checks-file';
import { keep, recall } from '../files/browser-store';
import { editServer } from '../files/edit-server';
import { bytesOf, download, pickFiles } from '../files/pickers';
import type { DeckStore } from '../state/deck-store';

const DRAFT = 'checks';

/**
 * The deck's checks file. Under `impresario edit` it is the one on disk. Elsewhere a page cannot write it, so
 * changes are a draft that the browser keeps until the file beside the deck says the same.
 */
export class ChecksStore {
  #draft?: string;
  readonly #recalled = recall(DRAFT).then(
    ([kept]) => (this.#draft = editServer ? undefined : (kept?.value as string)),
  );

  constructor(private readonly deckStore: DeckStore) {}

  get name(): string {
    return checksFileName(this.deckStore.deck.name);
  }

  get hasDraft(): boolean {
    return this.#draft !== undefined;
  }

  /** Without `text`, forgets the draft. */
  async setDraft(text?: string): Promise<void> {
    await this.#recalled;
    this.#draft = text;
    await keep(DRAFT, text);
  }

  async #parse(response: Response | undefined): Promise<ChecksFile> {
    // Some servers answer every unknown address with a page.
    const isThere = response?.status === 200 && !response.headers.get('Content-Type')?.includes('html');
    return readChecks(this.name, isThere ? await bytesOf(response) : undefined);
  }

  /** Reads it afresh, so that edits by hand count. Throws an error that names the line of a mistake. */
  async read(): Promise<ChecksFile> {
    if (editServer) return this.#parse(await editServer.call('checks'));
    const address = new URL(encodeURIComponent(this.name), location.href);
    const answer = /^http/.test(address.protocol) ? fetch(address, { cache: 'no-store' }) : undefined;
    const beside = this.#parse(await answer?.catch(() => undefined));
    const [saved] = await Promise.all([beside.catch(() => undefined), this.#recalled]);
    if (saved && this.#draft === saved.text) await this.setDraft();
    return this.#draft === undefined ? beside : readChecks(this.name, new TextEncoder().encode(this.#draft));
  }

  async change(edit: (file: ChecksFile) => ChecksFile): Promise<void> {
    if (!editServer) return this.setDraft(edit(await this.read()).text);
    const response = await editServer.call('checks');
    const body = checksBytes(edit(await this.#parse(response)));
    await editServer.call('checks', {
      method: 'PUT',
      body,
      headers: { 'If-Match': response.headers.get('ETag')! },
    });
  }

  /** Asks for a file, since a page on `file://` cannot read the one beside it. Gives whether one was picked. */
  async open(): Promise<boolean> {
    const [file] = await pickFiles({ accept: '.json' });
    if (!file) return false;
    checkChecksSize(file.name, file.size);
    await this.setDraft(readChecks(file.name, await bytesOf(file)).text);
    return true;
  }

  async download(): Promise<void> {
    download(this.name, checksBytes(await this.read()), 'application/json');
  }
}
