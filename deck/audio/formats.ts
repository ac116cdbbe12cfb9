export const MAX_CLIP_MB = 500;
/** Where the editor puts what it records, beside the deck. */
export const TAKES_FOLDER = 'voice';
export const NOT_AUDIO = 'it is not WAV, MP3, Ogg, FLAC, AAC, M4A, WebM, AIFF or CAF audio';

const SIGNATURES: Array<[RegExp, ...string[]]> = [
  [/^(RIFF|RF64)[^]{4}WAVE/, 'wav'],
  [/^OggS/, 'ogg', 'oga', 'opus'],
  [/^fLaC/, 'flac'],
  [/^[^]{4}ftyp/, 'm4a', 'mp4', 'm4b', 'mov'],
  [/^[^]E\xdf\xa3/, 'webm', 'weba', 'mka', 'mkv'],
  [/^FORM[^]{4}AIF[FC]/, 'aiff', 'aif', 'aifc'],
  [/^caff/, 'caf'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'aac'],
  // A tag, or zeros left where one was, can stand before the first frame.
  [/^ID3|^\0*\xff[\xe0-\xff]/, 'mp3', 'aac', 'flac'],
];
const SNIFFED_BYTES = 4096;

/** The extensions that fit a sound file, the usual one first, judged by its content. Nothing for any other file. */
export function audioExtensionsOf(bytes: Uint8Array): string[] | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  return SIGNATURES.find(([signature]) => signature.test(start))?.slice(1) as string[] | undefined;
}
