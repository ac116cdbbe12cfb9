import { InputError } from '../../../deck/input-error';

/** A link's address as it is meant: `example.org` is a site, and anything that would run is refused. */
export function linkAddress(typed: string): string {
  const address = typed.trim();
  // A browser skips spaces and control characters in a scheme.
  if (/^(javascript|vbscript|data):/i.test(address.replace(/[\0- ]/g, '')))
    throw new InputError('A link cannot hold a script.');
  if (/^[^\s/:@]+@[\w-]+(\.[\w-]+)+$/.test(address)) return `mailto:${address}`;
  const isSite =
    /^([\w-]+\.)+(?!(x?html?|pdf|md|txt|zip|png|jpe?g|gif|svg|mp[34]|js|css)\b)[a-z]{2,}(:\d+)?([/?#]|$)/i.test(
      address,
    );
  return isSite ? `https://${address}` : address;
}
