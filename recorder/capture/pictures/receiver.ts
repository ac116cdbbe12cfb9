import { randomUUID } from 'node:crypto';
import { statfsSync } from 'node:fs';
import { join } from 'node:path';
import type { Size } from '../../../deck/placement/pose';
import { openBlankPage } from '../../../host/browser/blank-page';
import type { BrowserProcess } from '../../../host/browser/devtools/browser-process';
import { callText, CLOSED_WINDOW, type Tab } from '../../../host/browser/devtools/tab';
import { bundleBeside, readBundle } from '../../../host/browser/open-page';
import type { ReceiverCalls } from '../../picture-protocol';
import { yuvBytes } from '../../yuv';
import { PictureFile } from './picture-file';

/** The browser hands over the tab of this title with no question. No deck can know it. */
const TITLE = `impresario-${randomUUID()}`;
export const RECEIVER_FLAG = `--auto-select-tab-capture-source-by-title=${TITLE}`;

/** Where a profile has the files of its pages. */
const STORAGE_FOLDERS = ['File System', 'WebStorage'];
/** Enough for a loop of ten seconds at 1080p30. */
const MAX_ROOM_BYTES = 2 ** 30;
const SHARE_OF_FREE_SPACE = 1 / 4;
/** With room for fewer, screenshots do better. */
const LEAST_PICTURES = 40;
/** More than are ever drawn, so that the browser holds none back. */
const FRAMES_A_SECOND = 1000;

declare function ImpresarioReceiver(
  name: string,
  args: unknown[],
  handedOver?: Transferable[],
): Promise<unknown>;
declare const MediaStreamTrackProcessor: new (init: { track: MediaStreamTrack; maxBufferSize: number }) => {
  readable: ReadableStream;
};

/** Runs in the page. Only a worker may write to a file in place. */
function startWorker(source: string): void {
  const worker = new Worker(URL.createObjectURL(new Blob([source])));
  const call: typeof ImpresarioReceiver = (name, args, handedOver = []) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) =>
        data.failure ? reject(new Error(data.failure)) : resolve(data.result);
      worker.postMessage([name, ...args], handedOver);
    });
  Object.assign(window, { ImpresarioReceiver: call });
}

/** Runs in the page. */
async function followTab(video: MediaTrackConstraints): Promise<void> {
  const [track] = (await navigator.mediaDevices.getDisplayMedia({ video })).getVideoTracks();
  const { readable } = new MediaStreamTrackProcessor({ track: track!, maxBufferSize: 3 });
  await ImpresarioReceiver('follow', [readable], [readable]);
}

/** A page beside the deck's, which captures that tab and writes its frames to a file in the browser's profile. */
export class Receiver {
  private constructor(
    private readonly page: Tab,
    readonly size: Size,
    readonly file: PictureFile,
    readonly roomBytes: number,
  ) {}

  /** The browser must have `RECEIVER_FLAG`. `script` is the path of one of our bundles. Rejects where it cannot work. */
  static async open(browser: BrowserProcess, size: Size, script: string): Promise<Receiver> {
    const { bavail, bsize } = statfsSync(browser.profile);
    const spareBytes = bavail * bsize * SHARE_OF_FREE_SPACE;
    if (spareBytes < LEAST_PICTURES * yuvBytes(size)) throw new Error('too little room');
    const page = await openBlankPage(browser, {
      size: CLOSED_WINDOW,
      window: CLOSED_WINDOW,
      usesProfile: true,
    });
    await page.call(startWorker, await readBundle(bundleBeside(script, 'receiver')));
    const token = randomUUID();
    await page.evaluate(`ImpresarioReceiver('open', ${JSON.stringify([size, token])})`);
    const folders = STORAGE_FOLDERS.map((name) => join(browser.profile, 'Default', name));
    const file = PictureFile.find(folders, token, yuvBytes(size));
    return new Receiver(page, size, file, Math.min(MAX_ROOM_BYTES, spareBytes));
  }

  /** Captures a tab that is still blank, in place of the last. That lasts whatever is loaded into it. */
  async follow(tab: Tab): Promise<void> {
    await tab.call((title) => void (document.title = title), TITLE);
    const video = { ...this.size, frameRate: FRAMES_A_SECOND, displaySurface: 'browser' };
    await this.page.evaluate(callText(followTab, [video]), true);
  }

  call<Name extends 'take' | 'convert'>(
    name: Name,
    ...args: Parameters<ReceiverCalls[Name]>
  ): Promise<Awaited<ReturnType<ReceiverCalls[Name]>>> {
    return this.page.evaluate(`ImpresarioReceiver('${name}', ${JSON.stringify(args)})`);
  }
}
