import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Picture } from './picture';

/** The file into which a browser writes uncompressed pictures, each into a slot. It grows only when none is free. */
export class PictureFile {
  private slots = 0;
  private readonly freeOffsets: number[] = [];

  private constructor(
    private descriptor: number | undefined,
    private readonly pictureBytes: number,
  ) {}

  /** Opens the file below `folders` that holds nothing but `token`. A browser gives such files names of its own. */
  static find(folders: string[], token: string, pictureBytes: number): PictureFile {
    const holdsToken = (path: string): boolean =>
      statSync(path, { throwIfNoEntry: false })?.size === token.length &&
      readFileSync(path, 'latin1') === token;
    const path = folders
      .filter((folder) => existsSync(folder))
      .flatMap((folder) =>
        readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
      )
      .find(holdsToken);
    if (!path) throw new Error('the browser keeps its files out of reach');
    const descriptor = openSync(path, 'r');
    // Both have it open. With no name it takes no room once they have ended, however that comes about.
    unlinkSync(path);
    return new PictureFile(descriptor, pictureBytes);
  }

  /** Has `write` put a picture at an offset, and say whether it did. */
  async add(write: (offset: number) => Promise<boolean>): Promise<Picture | undefined> {
    const offset = this.freeOffsets.pop() ?? this.slots++ * this.pictureBytes;
    if (!(await write(offset))) return void this.freeOffsets.push(offset);
    return {
      bytes: this.pictureBytes,
      read: (spare) => this.read(offset, spare),
      free: () => void this.freeOffsets.push(offset),
    };
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private read(offset: number, picture: Buffer = Buffer.allocUnsafeSlow(this.pictureBytes)): Buffer {
    if (
      this.descriptor === undefined ||
      readSync(this.descriptor, picture, 0, picture.length, offset) < picture.length
    )
      throw new Error('a picture has been lost');
    return picture;
  }
}
