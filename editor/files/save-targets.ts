import { InputError } from '../../deck/input-error';
import { type EditServer, ServerRefusal } from './edit-server';
import { bytesOf, type FileHandle } from './pickers';

/** The file holds something that this page has not seen, so nothing was written. */
export class UnseenChange extends Error {}

/** Where Save writes. It never replaces bytes other than those that it last read or wrote. */
export interface SaveTarget {
  write(bytes: Uint8Array<ArrayBuffer>): Promise<void>;
}

/** The deck's file, through `impresario edit`. */
export class ServerTarget implements SaveTarget {
  /** The version that this page was loaded from or has saved. */
  seenVersion: string;

  constructor(private readonly server: EditServer) {
    this.seenVersion = server.served.version;
  }

  async write(body: Uint8Array<ArrayBuffer>): Promise<void> {
    try {
      const headers = { 'If-Match': `"${this.seenVersion}"` };
      const response = await this.server.call('source', { method: 'PUT', body, headers });
      this.seenVersion = (await response.json()).version;
    } catch (error) {
      throw error instanceof ServerRefusal && error.status === 412 ? new UnseenChange() : error;
    }
  }
}

export function sameBytes(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}

/** Lets one tab at a time do `work`, where the browser can see to that. */
async function inTurn(work: () => Promise<void>): Promise<void> {
  const hasLocks = await navigator.locks?.query().catch(() => undefined);
  return hasLocks ? navigator.locks.request('impresario save', work) : work();
}

/** A file that the person picked. The browser writes a copy, and swaps it in when the stream is closed. */
export class HandleTarget implements SaveTarget {
  /** `seenBytes` is absent for a file that the person has just chosen to replace. */
  constructor(
    readonly handle: FileHandle,
    private seenBytes?: Uint8Array,
  ) {}

  async write(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const permission = await this.handle.requestPermission?.({ mode: 'readwrite' });
    if (permission && permission !== 'granted')
      throw new InputError('the browser was not allowed to write it');
    await inTurn(async () => {
      const stream = await this.handle.createWritable();
      try {
        await stream.write(bytes);
        const { seenBytes, handle } = this;
        if (seenBytes && !sameBytes(seenBytes, await bytesOf(await handle.getFile())))
          throw new UnseenChange();
      } catch (error) {
        await stream.abort();
        throw error;
      }
      await stream.close();
    });
    this.seenBytes = bytes;
  }
}
