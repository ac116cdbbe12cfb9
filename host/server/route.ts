import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DeckLocation } from '../files/locate-deck';
import type { DeckTarget } from '../files/deck-target';
import type { LiveDeck } from './live-deck';
import { Refusal } from './refusal';

/** One request to a route, already past the checks of `Host`, `Origin` and the token. */
export interface RouteCall {
  request: IncomingMessage;
  response: ServerResponse;
  query: URLSearchParams;
  location: DeckLocation;
  /** The deck's bytes, versions and changes. */
  live: LiveDeck;
  /** Aborted when the caller goes away before the answer is complete, or the server stops. */
  signal: AbortSignal;
  /** The deck with `bytes` as its source, for `recordTarget` and `exportTarget`. It lasts as long as the request. */
  targetFor(bytes: Buffer): DeckTarget;
}

/** Something that the editor can ask of `impresario edit`. Each file in `routes/` exports `routes: Route[]`. */
export interface Route {
  method: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'DELETE';
  /** What the editor passes to `editServer.call`. */
  name: string;
  /**
   * What it returns is sent as JSON, unless it has begun a response of its own.
   * The message of an `InputError` or a `Refusal` is what the editor's call then throws.
   */
  handle(call: RouteCall): unknown;
}

export { Refusal };

/** A request's whole body. Refuses one past the limit as soon as that is known. */
export async function readBody(request: IncomingMessage, limitMb: number): Promise<Buffer> {
  const refuseAbove = (sizeBytes: number): void => {
    if (sizeBytes > limitMb * 2 ** 20) throw new Refusal(413, `it is larger than ${limitMb} MB`);
  };
  refuseAbove(Number(request.headers['content-length']));
  const chunks: Buffer[] = [];
  let sizeBytes = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    refuseAbove((sizeBytes += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
