import { toByteString } from '../../source/charsets';

/** By the ending of a name, for which `$&` stands. A full table would be too large for the editor's script. */
const TYPES: Array<[RegExp, string]> = [
  [/^jpe?g$/, 'image/jpeg'],
  [/^svg$/, 'image/svg+xml'],
  [/^(ico|cur)$/, 'image/x-icon'],
  [/^(a?png|gif|webp|avif|bmp)$/, 'image/$&'],
  [/^(woff2?|[ot]tf)$/, 'font/$&'],
  [/^(mp4|m4v|mov)$/, 'video/mp4'],
  [/^(webm|mkv)$/, 'video/webm'],
  [/^ogv$/, 'video/ogg'],
  [/^mp3$/, 'audio/mpeg'],
  [/^m4a$/, 'audio/mp4'],
  [/^weba$/, 'audio/webm'],
  [/^(og[ag]|opus)$/, 'audio/ogg'],
  [/^(wav|flac|aac)$/, 'audio/$&'],
  [/^(vtt|csv)$/, 'text/$&'],
  [/^(txt|md|tsv|less)$/, 'text/plain'],
  [/^xhtml$/, 'application/xhtml+xml'],
  [/^(json|xml|pdf|wasm)$/, 'application/$&'],
];

/** A `data:` address for a file, typed by its name. */
export function bytesAddress(name: string, bytes: Uint8Array): string {
  const ending = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  const known = TYPES.find(([endings]) => endings.test(ending));
  return `data:${known ? ending.replace(...known) : 'application/octet-stream'};base64,${btoa(toByteString(bytes))}`;
}

/**
 * A `data:` address for text, safe in an attribute, a quoted `url()` and a script. It escapes little, so that the
 * pictures in a style sheet do not grow a second time.
 */
export function textAddress(type: string, text: string): string {
  const escaped = text
    .replace(/\p{Surrogate}/gu, '\ufffd')
    .replace(/[^ !$'-;=?-[\]-~]+| $/g, encodeURIComponent);
  return `data:${type};charset=utf-8,${escaped}`;
}
