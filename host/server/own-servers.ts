import { decodePath, relativePath } from '../../deck/assets/paths';

/** The address of the deck on each server that this process runs, by the server's token. */
const running = new Map<string, URL>();

/** Notes a server of ours until the function that it gives is called. */
export function noteOwnServer(token: string, deckUrl: string): () => void {
  running.set(token, new URL(deckUrl));
  return () => running.delete(token);
}

export function isOwnServer(url: string): boolean {
  return [...running.values()].some(({ origin }) => url.startsWith(`${origin}/`));
}

/** A message in which addresses on our running servers read as the deck would write them, without the token. */
export function withoutTokens(message: string): string {
  let text = message;
  for (const [token, { origin, pathname }] of running) {
    const address = new RegExp(`(?:https?://[\\w.]+:\\d+)?(/${token}/[^\\s"'<>)?#]*)`, 'g');
    text = text
      .replace(address, (_address, path: string) => decodePath(relativePath(pathname, path)))
      .replaceAll(`${origin}/`, '/')
      .replaceAll(token, '…');
  }
  return text;
}
