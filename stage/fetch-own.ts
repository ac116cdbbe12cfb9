const ANSWER_LIMIT_MS = 5000;

export const isOwnServer = (url: string): boolean =>
  /^http/.test(url) && url.startsWith(`${location.origin}/`);

/**
 * `fetch` for our own look at one of the deck's files. Under `impresario edit` and Vite, a page's Content Security
 * Policy admits our routes and still binds the deck, so the request goes by way of a route that redirects.
 */
export function fetchOwn(address: string, init?: RequestInit): Promise<Response> {
  const { origin, pathname, search } = new URL(address, document.baseURI);
  // The server gives the tag a nonce where the page has a policy.
  const tag = document.querySelector<HTMLScriptElement>('script[data-impresario-deck][nonce]');
  if (!tag || origin !== location.origin) return fetch(address, init);
  return fetch(new URL(`file?path=${encodeURIComponent(pathname + search)}`, tag.src), init);
}

/** Why the deck's own server does not give out a file that is there, if that is so. */
export async function whyWithheld(url: string): Promise<string | undefined> {
  if (!isOwnServer(url)) return undefined;
  const answer = fetchOwn(url, { method: 'HEAD', signal: AbortSignal.timeout(ANSWER_LIMIT_MS) });
  const reason = (await answer.catch(() => undefined))?.headers.get('X-Impresario-Withheld');
  return reason ? decodeURIComponent(reason) : undefined;
}
