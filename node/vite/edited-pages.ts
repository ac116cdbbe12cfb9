import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DeckTarget } from '../../host/files/deck-target';
import { type DeckLocation, locateDeck } from '../../host/files/locate-deck';
import { callRoute } from '../../host/server/answers';
import { checkPage, isSecret, newSecret } from '../../host/server/gate';
import { LiveDeck } from '../../host/server/live-deck';
import { Refusal } from '../../host/server/refusal';
import { EDITOR_ROUTES, editorAttributes, identityOf } from '../edit/editor-tag';
import { isFromThisMachine, originOf } from './this-machine';

interface EditedPage {
  location: DeckLocation;
  live: LiveDeck;
  /** The path at which Vite serves it. */
  address: string;
}

/** The query that asks for a page as it stands in the editor, unsaved, for a recording or an export. */
const UNSAVED_QUERY = 'impresario-unsaved';
const ONLY_HERE = 'only the machine that runs Vite can edit, at an address with localhost';

/** The decks that a Vite server has served, and the routes behind their editors: `FOLDER/TOKEN/DECK/ROUTE`. */
export class EditedPages {
  private readonly token = newSecret();
  private readonly pages = new Map<string, EditedPage>();
  private readonly unsaved = new Map<string, Buffer>();

  /** `folder` is a path on the server, with its closing slash. */
  constructor(readonly folder: string) {}

  /** The attributes of the editor's tag for the page in `file`, which was just read as `bytes`. */
  async attributesFor(
    file: string,
    bytes: Buffer,
    address: string,
  ): Promise<{ src: string } & Record<string, string>> {
    const location = await locateDeck(file);
    const identity = await identityOf(location);
    const page = this.pages.get(identity) ?? { location, live: new LiveDeck(location), address };
    this.pages.set(identity, page);
    const folder = `${this.folder}${this.token}/${identity}/`;
    return { ...editorAttributes(folder, identity, bytes, page.live), 'data-token': this.token };
  }

  /** The source that stands in for the file's when a page is asked for at `address`, if any does. */
  unsavedAt(address = ''): Buffer | undefined {
    return this.unsaved.get(new URL(address, 'http://localhost').searchParams.get(UNSAVED_QUERY) ?? '');
  }

  /** Answers a request for `way`, which follows `folder`. Throws a `Refusal` with the same guards as `edit`. */
  async answer(request: IncomingMessage, response: ServerResponse, way: string): Promise<void> {
    response.setHeader('Cache-Control', 'no-store');
    // Vite lets pages on the machine's other ports read what it serves.
    response.removeHeader('Access-Control-Allow-Origin');
    const [token, identity = '', ...rest] = way.split('/');
    const page = this.pages.get(identity);
    if (!isSecret(token, this.token) || !page) throw new Refusal(403, 'Reload the page.');
    let name = rest.join('/');
    if (!isFromThisMachine(request)) {
      if (name !== 'impresario.edit.js') throw new Refusal(403, ONLY_HERE);
      // Those who watch from elsewhere get the presentation.
      name = 'impresario.play.js';
    }
    if (!name.endsWith('.js')) checkPage(request, originOf(request), this.token);
    const targetFor = (bytes: Buffer): DeckTarget => this.targetFor(page, bytes, request, response);
    await callRoute(EDITOR_ROUTES, name, { request, response, ...page, targetFor });
  }

  async close(): Promise<void> {
    await Promise.all([...this.pages.values()].map(({ live }) => live.close()));
  }

  /** Only Vite can serve a deck that imports packages, so a recording takes it from there. */
  private targetFor(
    { location, address }: EditedPage,
    bytes: Buffer,
    request: IncomingMessage,
    response: ServerResponse,
  ): DeckTarget {
    const key = newSecret();
    this.unsaved.set(key, bytes);
    response.once('close', () => this.unsaved.delete(key));
    const url = `${originOf(request)}${address}?${UNSAVED_QUERY}=${key}`;
    return {
      url,
      name: location.name,
      label: `${location.name} under Vite`,
      read: async () => bytes,
    };
  }
}
