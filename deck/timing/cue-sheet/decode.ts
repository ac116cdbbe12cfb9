import { decodeStrictly } from '../../source/charsets';
import { InputError } from '../../input-error';

const MAX_SHEET_BYTES = 5 * 2 ** 20;

const CODE_PAGES = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((number) => `windows-${number}`),
  ...['macintosh', 'x-mac-cyrillic', 'iso-8859-2', 'iso-8859-15', 'koi8-r', 'ibm866'],
  ...['shift_jis', 'euc-jp', 'gb18030', 'big5', 'euc-kr'],
];

/** The upper half of code page 850, which Excel's "CSV (MS-DOS)" uses and `TextDecoder` lacks. */
const DOS_LATIN =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0';

function utf16Label(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark: digits and separators have their zero byte all on one side.
  const zeros = (parity: number): number =>
    bytes.subarray(0, 4096).filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(0) + zeros(1) < 2) return undefined;
  return zeros(1) > zeros(0) ? 'utf-16le' : 'utf-16be';
}

/** Throws unless a file of this size may be read as a cue sheet. */
export function checkSheetSize(byteCount: number): void {
  if (byteCount > MAX_SHEET_BYTES) throw new InputError('a cue sheet can be at most 5 MB');
}

/** Each text that the bytes may stand for, the likeliest first: one for Unicode, several for a legacy code page. */
export function* possibleTexts(bytes: Uint8Array): Generator<string> {
  checkSheetSize(bytes.length);
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (magic === 'PK\x03\x04' || magic === '\xd0\xcf\x11\xe0') {
    throw new InputError('this is a workbook, not text: save it from the spreadsheet as CSV');
  }
  const wide = utf16Label(bytes);
  const unicode = decodeStrictly(bytes, wide ?? 'utf-8');
  if (unicode?.includes('\0') || (unicode === undefined && (wide || bytes.includes(0)))) {
    throw new InputError('this is not text in UTF-8, UTF-16 or a code page: save it as CSV');
  }
  if (unicode !== undefined) return yield unicode;
  const body = magic.startsWith('\xef\xbb\xbf') ? bytes.subarray(3) : bytes;
  for (const label of CODE_PAGES) {
    const text = decodeStrictly(body, label);
    if (text !== undefined) yield text;
  }
  // UTF-8 that another program has left a stray byte in.
  yield new TextDecoder().decode(body);
  yield Array.from(body, (byte) => DOS_LATIN[byte - 128] ?? String.fromCharCode(byte)).join('');
}
