const NAME_LENGTH = 60;
const TOKEN = /^\/[\da-f]{32}(?=\/)/;

/** What to call a file in a message. The path on the deck's own server is left out, since it holds the server's token. */
export function nameOf(address: string): string {
  if (address.startsWith('data:')) return /^[^;,]*/.exec(address)![0];
  if (address.startsWith('blob:')) return 'a blob';
  const { origin, host, pathname } = new URL(address, document.baseURI);
  const name = origin === location.origin ? pathname.split('/').at(-1)! : host + pathname.replace(TOKEN, '');
  try {
    return decodeURIComponent(name).slice(0, NAME_LENGTH);
  } catch {
    return name.slice(0, NAME_LENGTH);
  }
}
