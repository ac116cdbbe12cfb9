/** Chooses how the pictures of a browser are taken. */
import type { Size } from '../../../deck/placement/pose';
import type { BrowserProcess } from '../../../host/browser/devtools/browser-process';
import { CLOSED_WINDOW } from '../../../host/browser/devtools/tab';
import { withDeadline } from '../../../host/deadline';
import type { PictureKind } from '../../video/writer';
import type { SourceMaker } from './picture';
import { Receiver } from './receiver';
import { screenshotsOf, stripWindow } from './screenshots';
import { TabCapture } from './tab-capture';

const CAPTURE_LIMIT_MS = 20_000;

/** Captures each tab, or takes screenshots where the browser does not let it. */
function capturing(browser: BrowserProcess, size: Size, script: string): SourceMaker {
  const opening = Receiver.open(browser, size, script);
  opening.catch(() => {});
  return {
    // Chromium would copy all of a captured page in order to show any of it.
    window: CLOSED_WINDOW,
    async open(tab) {
      try {
        const following = opening.then(async (receiver) => (await receiver.follow(tab), receiver));
        return new TabCapture(tab, await withDeadline(following, CAPTURE_LIMIT_MS, 'no capture began'));
      } catch {
        await tab.resizeWindow(stripWindow(size));
        return screenshotsOf(tab);
      }
    },
    close: () =>
      opening.then(
        ({ file }) => file.close(),
        () => {},
      ),
  };
}

/** `wanted` is the kind of a film's pictures. Without it, the window is left as it is. */
export function sourcesFor(
  browser: BrowserProcess,
  wanted: PictureKind | undefined,
  { size, script }: { size: Size; script: string },
): SourceMaker {
  if (wanted === 'yuv') return capturing(browser, size, script);
  return { window: wanted && stripWindow(size), open: (tab) => Promise.resolve(screenshotsOf(tab)) };
}
