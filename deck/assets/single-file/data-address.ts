import { toBase64 } from '@exodus/bytes/base64.js';
import { lookup } from 'mrmime';

const MORE_TYPES: Record<string, string> = { ico: 'image/x-icon', cur: 'image/x-icon', flac: 'audio/flac' };

/** A `data:` address for a file, typed by its name. */
export function bytesAddress(name: string, bytes: Uint8Array): string {
  const type = lookup(name) ?? MORE_TYPES[name.slice(name.lastIndexOf('.') + 1).toLowerCase()];
  return `data:${type ?? 'application/octet-stream'};base64,${toBase64(bytes)}`;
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
