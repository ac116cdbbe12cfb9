export const MAX_IMAGE_MB = 25;
export const NOT_AN_IMAGE = 'it is not a PNG, JPEG, GIF, WebP, AVIF, BMP or SVG image';

const SNIFFED_BYTES = 4096;
const SVG_PREAMBLE = /^\xef\xbb\xbf|<\?[^>]*>|<!--[^]*?-->|<!doctype[^>[]*(\[[^\]]*\])?\s*>/gi;

const SIGNATURES: Array<[RegExp, ...string[]]> = [
  [/^\x89PNG\r\n/, 'png', 'apng'],
  [/^\xff\xd8\xff/, 'jpg', 'jpeg'],
  [/^GIF8[79]a/, 'gif'],
  [/^RIFF[^]{4}WEBP/, 'webp'],
  [/^[^]{4}ftypavi[fs]/, 'avif'],
  [/^BM[^]{4}\0{4}/, 'bmp'],
];

/** The extensions that fit an image, the usual one first, judged by its content. Nothing for any other file. */
export function imageExtensionsOf(bytes: Uint8Array): string[] | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  const [, ...extensions] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  if (extensions.length > 0) return extensions;
  return /^\s*<svg[\s>]/.test(start.replace(SVG_PREAMBLE, '')) ? ['svg'] : undefined;
}
