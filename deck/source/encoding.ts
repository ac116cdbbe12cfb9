import { legacyHookDecode } from '@exodus/bytes/encoding-browser.js';
import {
  characterReference,
  type Charset,
  decodeStrictly,
  fromByteString,
  readIso2022Jp,
  readLegacy,
  readUtf16,
  readUtf8,
  STAND_INS,
  toByteString,
} from './charsets';
import { encodingOf, prescan } from './prescan';

/** Turns source text back into a file's own bytes. */
export interface Codec {
  /** The encoding's name, in lower case. */
  readonly name: string;
  /** Text that came from the file gives the bytes that it came from, byte-order mark included. */
  encode(text: string): Uint8Array<ArrayBuffer>;
  /** New markup made fit for the source: what the file cannot be trusted to carry becomes a character reference. */
  writable(fragment: string): string;
  /** A piece of source made fit to show: stand-ins for odd bytes become their likeliest characters. */
  readable(fragment: string): string;
}

export interface Source {
  readonly text: string;
  readonly codec: Codec;
}

const BYTE_ORDER_MARKS = { 'utf-8': '\xef\xbb\xbf', 'utf-16le': '\xff\xfe', 'utf-16be': '\xfe\xff' };
const DECLARATION_SEARCH_BYTES = 65_536;
const FALLBACK = 'windows-1252';

function declaredEncoding(bytes: Uint8Array, head: string): string | undefined {
  const { encoding, isInHead } = prescan(head);
  // A long style sheet or script may come first.
  return (
    encoding ?? (isInHead && bytes.length > head.length ? prescan(toByteString(bytes)).encoding : undefined)
  );
}

/** The encoding that a byte-order mark names, and the mark. */
function markOf(head: string): [string, string] | undefined {
  return Object.entries(BYTE_ORDER_MARKS).find(([, start]) => head.startsWith(start));
}

function readAs(name: string, bytes: Uint8Array): Charset {
  if (name === 'utf-8') return readUtf8(bytes);
  if (name.startsWith('utf-16')) return readUtf16(bytes, name === 'utf-16le');
  return name === 'iso-2022-jp' ? readIso2022Jp(bytes) : readLegacy(bytes, name);
}

/** `isCertain` is false where a browser and a text editor might read the file differently. */
function chooseEncoding(
  bytes: Uint8Array,
  head: string,
  guess?: () => string | undefined,
): [string, boolean] {
  if (/^[\s<]\0[^\0]\0/.test(head)) return ['utf-16le', true];
  if (/^\0[\s<]\0[^\0]/.test(head)) return ['utf-16be', true];
  const declared = declaredEncoding(bytes, head);
  const asUtf8 = decodeStrictly(bytes, 'utf-8');
  if (asUtf8 !== undefined && asUtf8.length < bytes.length)
    return ['utf-8', (declared ?? 'utf-8') === 'utf-8'];
  if (declared) return [declared, declared !== 'utf-8' || asUtf8 !== undefined];
  if (asUtf8 !== undefined) return [head.includes('\x1b$B') ? 'iso-2022-jp' : 'utf-8', false];
  const guessed = encodingOf(guess?.());
  return [guessed && guessed !== 'utf-8' ? guessed : FALLBACK, false];
}

/**
 * Reads an HTML file in any encoding, declared, undeclared or declared wrongly, so that encoding the text again
 * gives the same bytes. `guess` names the encoding of a file that declares none and is not UTF-8.
 */
export function decodeSource(bytes: Uint8Array, guess?: () => string | undefined): Source {
  const head = toByteString(bytes.subarray(0, DECLARATION_SEARCH_BYTES));
  const [marked, mark = ''] = markOf(head) ?? [];
  const [name, isCertain] = marked ? [marked, true] : chooseEncoding(bytes, head, guess);
  const charset = readAs(name, bytes.subarray(mark.length));
  const readRun = (run: string): string =>
    decodeStrictly(fromByteString(run), name) ?? decodeStrictly(fromByteString(run), FALLBACK) ?? '\ufffd';

  const codec: Codec = {
    name,
    encode(text) {
      const body = charset.encode(text);
      if (!mark) return body;
      const whole = new Uint8Array(mark.length + body.length);
      whole.set(fromByteString(mark));
      whole.set(body, mark.length);
      return whole;
    },
    writable: (fragment) =>
      fragment.replace(/[^\0-\x7f]/gu, (character) =>
        isCertain && charset.has(character) ? character : characterReference(character),
      ),
    readable: (fragment) => (name.startsWith('utf-16') ? fragment : fragment.replace(STAND_INS, readRun)),
  };
  return { text: charset.text, codec };
}

/** The encoding in which a browser shows a page from disk, unless it would have to guess among the old ones. */
export function browserEncoding(bytes: Uint8Array): string | undefined {
  const head = toByteString(bytes.subarray(0, DECLARATION_SEARCH_BYTES));
  const [chosen] = markOf(head) ?? chooseEncoding(bytes, head);
  if (markOf(head) || chosen.startsWith('utf-16')) return chosen;
  return declaredEncoding(bytes, head) ?? (chosen === FALLBACK ? undefined : chosen);
}

/** The text of a page, style sheet or script. `pageEncoding` is for one of the last two that is not UTF-8. */
export function decodeFile(name: string, bytes: Uint8Array, pageEncoding = FALLBACK): string {
  if (/\.(x?html?|svg)$/i.test(name)) {
    const { text, codec } = decodeSource(bytes);
    return codec.readable(text);
  }
  const head = toByteString(bytes.subarray(0, DECLARATION_SEARCH_BYTES));
  const declared = encodingOf(/^@charset "([^"]*)";/.exec(head)?.[1]);
  const isUtf8 = !declared && decodeStrictly(bytes, 'utf-8') !== undefined;
  return legacyHookDecode(bytes, declared ?? (isUtf8 ? 'utf-8' : pageEncoding));
}
