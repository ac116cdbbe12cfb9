// In a browser this is its own decoder. Node's differs from the standard in most legacy encodings.
import { TextDecoder } from '@exodus/bytes/encoding-browser.js';

/**
 * Lossless readers and writers for the encodings that browsers know. A byte that has no character, or none
 * that would be written back the same, is read as a stand-in from the private use area.
 */
export interface Charset {
  readonly text: string;
  encode(text: string): Uint8Array<ArrayBuffer>;
  /** Whether a character beyond ASCII can be written. */
  has(character: string): boolean;
}

const STAND_IN_BASE = 0xf700;
export const STAND_INS = /[\uf700-\uf7ff]+/g;

const CHUNK_LENGTH = 8192;

function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  const chunks: string[] = [];
  for (let at = 0; at < units.length; at += CHUNK_LENGTH) {
    chunks.push(Reflect.apply(String.fromCharCode, null, units.subarray(at, at + CHUNK_LENGTH)));
  }
  return chunks.join('');
}

/** A string with one character for each byte, so that bytes can be searched and used as keys. */
export const toByteString = (bytes: Uint8Array): string => fromCodeUnits(bytes);

/** The low byte of each character: the inverse of `toByteString`, and the bytes that stand-ins stand for. */
export function fromByteString(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function standIns(byteString: string): string {
  return byteString.replace(/[^]/g, (byte) => String.fromCharCode(STAND_IN_BASE + byte.charCodeAt(0)));
}

/** Decodes bytes that are valid in an encoding, and gives `undefined` for any others. */
export function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export const characterReference = (character: string): string => `&#${character.codePointAt(0)};`;

const isStandIn = (character: string): boolean => character >= '\uf700' && character <= '\uf7ff';

/** Reads character by character, and notes in `written` how the file spells each one. */
function readCharacters(bytes: Uint8Array, encoding: string, written: Map<string, string>): string {
  const source = toByteString(bytes);
  const readings = new Map<string, string | undefined>();
  const read = (sequence: string): string | undefined => {
    if (!readings.has(sequence)) readings.set(sequence, decodeStrictly(fromByteString(sequence), encoding));
    return readings.get(sequence);
  };
  const pieces: string[] = [];
  const nextHighByte = /[\x80-\xff]/g;
  let at = 0;
  while (nextHighByte.test(source)) {
    const start = nextHighByte.lastIndex - 1;
    const length = [1, 2, 3, 4].find((count) => read(source.slice(start, start + count))) ?? 1;
    const sequence = source.slice(start, start + length);
    const character = read(sequence) ?? '';
    const isPlain = character > '\x7f' && [...character].length === 1 && !isStandIn(character);
    if (isPlain && !written.has(character)) written.set(character, sequence);
    pieces.push(
      source.slice(at, start),
      written.get(character) === sequence ? character : standIns(sequence),
    );
    at = nextHighByte.lastIndex = start + length;
  }
  return pieces.join('') + source.slice(at);
}

export function readUtf8(bytes: Uint8Array): Charset {
  const valid = decodeStrictly(bytes, 'utf-8');
  const encoder = new TextEncoder();
  return {
    text:
      valid !== undefined && valid.search(STAND_INS) < 0 ? valid : readCharacters(bytes, 'utf-8', new Map()),
    has: (character) => !isStandIn(character),
    encode: (text) =>
      text.search(STAND_INS) < 0
        ? encoder.encode(text)
        : fromByteString(text.replace(/[^\uf700-\uf7ff]+/g, (run) => toByteString(encoder.encode(run)))),
  };
}

export function readUtf16(bytes: Uint8Array, isLittleEndian: boolean): Charset {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(bytes.length >> 1).map((_, index) =>
    view.getUint16(index * 2, isLittleEndian),
  );
  const oddByte = bytes.slice(units.length * 2);
  return {
    text: fromCodeUnits(units),
    has: () => true,
    encode(text) {
      const encoded = new Uint8Array(text.length * 2 + oddByte.length);
      const target = new DataView(encoded.buffer);
      for (let at = 0; at < text.length; at++) target.setUint16(at * 2, text.charCodeAt(at), isLittleEndian);
      encoded.set(oddByte, text.length * 2);
      return encoded;
    },
  };
}

/** Adds every character of one or two bytes that the file does not already spell in a way of its own. */
function learnRepertoire(encoding: string, written: Map<string, string>): void {
  const decoder = new TextDecoder(encoding);
  const learn = (...bytes: number[]): boolean => {
    const character = decoder.decode(Uint8Array.from(bytes));
    if (character.length !== 1 || character === '\ufffd') return false;
    if (!written.has(character)) written.set(character, String.fromCharCode(...bytes));
    return true;
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    if (learn(lead)) continue;
    for (let trail = 0x40; trail <= 0xfe; trail++) learn(lead, trail);
  }
}

/** A code page, or one of the East Asian encodings whose characters start with a byte above 127. */
export function readLegacy(bytes: Uint8Array, encoding: string): Charset {
  const written = new Map<string, string>();
  let knowsRepertoire = false;
  const spell = (character: string): string | undefined => {
    if (!written.has(character) && !knowsRepertoire) {
      learnRepertoire(encoding, written);
      knowsRepertoire = true;
    }
    return written.get(character);
  };
  return {
    text: readCharacters(bytes, encoding, written),
    has: (character) => !isStandIn(character) && spell(character) !== undefined,
    encode: (text) =>
      fromByteString(
        text.replace(
          /[^\0-\x7f\uf700-\uf7ff]/gu,
          (character) => spell(character) ?? characterReference(character),
        ),
      ),
  };
}

/** ISO-2022-JP spells Japanese with bytes that look like markup, so each such run is kept whole as stand-ins. */
export function readIso2022Jp(bytes: Uint8Array): Charset {
  return {
    // eslint-disable-next-line no-control-regex -- The encoding shifts with the escape character.
    text: toByteString(bytes).replace(/\x1b(?:\$[@B]|\(I)[^]*?(?:\x1b\([BJ]|$)|[\x80-\xff]/g, standIns),
    has: () => false,
    encode: (text) => fromByteString(text.replace(/[^\0-\x7f\uf700-\uf7ff]/gu, characterReference)),
  };
}
