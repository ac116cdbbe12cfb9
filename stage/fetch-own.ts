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
