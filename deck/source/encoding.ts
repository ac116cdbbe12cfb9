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

/** The encoding that a label stands for in a file whose markup is ASCII. */
function encodingOf(label: string | undefined): string | undefined {
  try {
    const name = label && new TextDecoder(label).encoding;
    return name?.startsWith('utf-16') ? 'utf-8' : name || undefined;
  } catch {
    return undefined;
  }
}

function declaredEncoding(head: string): string | undefined {
  const markup = head.replace(/<!--[^]*?(?:-->|$)|<script[^]*?(?:<\/script|$)/gi, '');
  const [, meta, xml] =
    /<meta\s[^>]{0,300}?charset\s*=\s*["']?\s*([\w:.-]+)/i.exec(markup) ??
    /^()<\?xml[^>]*encoding\s*=\s*["']([\w:.-]+)/.exec(markup) ??
    [];
  return encodingOf(meta || xml);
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
  const declared = declaredEncoding(head);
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
  const [marked, mark = ''] =
    Object.entries(BYTE_ORDER_MARKS).find(([, start]) => head.startsWith(start)) ?? [];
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
