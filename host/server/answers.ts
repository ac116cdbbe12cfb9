/** The answers that `edit`'s server and the Vite plugin both give. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { InputError, messageOf } from '../../deck/input-error';
import { withoutTokens } from './own-servers';
import { Refusal, type Route, type RouteCall } from './route';

/** Routes lie below a name that no served file can have. */
export const ROUTES_FOLDER = '.impresario/';
export const SCRIPT_TYPE = 'text/javascript; charset=utf-8';

export function sendText(
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Uint8Array,
): void {
  response.writeHead(status, { 'Content-Type': type, 'X-Content-Type-Options': 'nosniff' }).end(body);
}

export function sendFailure(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  // Let the sender finish, or it would see a broken connection instead of the reason.
  request.resume();
  if (response.headersSent) return void response.destroy();
  const status = error instanceof Refusal ? error.status : error instanceof InputError ? 422 : 500;
  sendText(response, status, 'text/plain; charset=utf-8', withoutTokens(messageOf(error)));
}

/** Answers with the route called `name`. */
export async function callRoute(
  routes: readonly Route[],
  name: string,
  call: Omit<RouteCall, 'query' | 'signal'>,
): Promise<void> {
  const { request, response } = call;
  const route = routes.find((each) => each.name === name && each.method === request.method);
  if (!route) throw new Refusal(404, 'Not found.');
  const caller = new AbortController();
  response.once('close', () => response.writableFinished || caller.abort());
  const query = new URL(request.url!, 'http://localhost').searchParams;
  const result = await route.handle({ ...call, query, signal: caller.signal });
  // `sendFile` has set a type but sends its headers later.
  if (response.headersSent || response.hasHeader('Content-Type')) return;
  sendText(response, 200, 'application/json', JSON.stringify(result ?? null));
}
