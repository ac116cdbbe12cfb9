import { type Zippable, zipSync } from 'fflate';

/** The most that a zip may hold, unpacked, whether it is read or written. */
export const MAX_ZIP_MB = 512;

const COMPRESSED =
  /\.(a?png|jpe?g|gif|webp|avif|heic|jxl|woff2?|mp[34]|m4[av]|mov|mkv|web[am]|og[agv]|opus|flac|aac|zip|gz|br|7z|svgz|docx|xlsx|pptx|od[pst])$/i;

/** Whether a file is of a kind that is compressed already, so that deflating it would only take time. */
export function isCompressed(path: string): boolean {
  return COMPRESSED.test(path);
}

/** A zip of files, given by their paths inside it. */
export function writeZip(files: Array<[string, Uint8Array]>): Uint8Array<ArrayBuffer> {
  const entries: Zippable = Object.fromEntries(
    files.map(([path, bytes]) => [path, [bytes, { level: isCompressed(path) ? 0 : 6 }]]),
  );
  return zipSync(entries) as Uint8Array<ArrayBuffer>;
}
