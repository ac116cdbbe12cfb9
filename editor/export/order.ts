import { type Format, isVideo } from './formats';

/** What to make. */
export interface Order {
  readonly format: Format;
  /** By the flags' names, without the dashes. A switch has `true`. */
  readonly flags: Readonly<Record<string, string | true>>;
}

/** The name of what is made from the deck called `deckName`. It is never the deck's own. */
export function outputName(deckName: string, { ending }: Format): string {
  const stem = deckName.replace(/\.\w+$/, '');
  return `${stem}${ending === 'html' ? '-standalone' : ''}.${ending}`;
}

function quoted(word: string, isWindows: boolean): string {
  if (/^[\p{L}\p{N}_./=-]+$/u.test(word)) return word;
  // In PowerShell, too, nothing is special between single quotes.
  return `'${word.replaceAll("'", isWindows ? "''" : "'\\''")}'`;
}

/** The command that makes the same, for a POSIX shell or for PowerShell. */
export function commandFor({ format, flags }: Order, deckName: string, isWindows: boolean): string {
  const asPath = (name: string): string => name.replace(/^-/, './-');
  const options = Object.entries(flags).flatMap(([name, value]) => {
    if (value === true) return [`--${name}`];
    return value.startsWith('-') ? [`--${name}=${value}`] : [`--${name}`, value];
  });
  const files = [asPath(deckName), '-o', asPath(outputName(deckName, format))];
  const words = ['impresario', isVideo(format) ? 'record' : 'export', ...files, ...options];
  return words.map((word) => quoted(word, isWindows)).join(' ');
}
