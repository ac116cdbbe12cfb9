import { buffer } from 'node:stream/consumers';
import { openBlankPage } from '../../host/browser/blank-page';
import type { Session } from '../../host/browser/devtools/connection';
import { CLOSED_WINDOW, type Tab } from '../../host/browser/devtools/tab';
import { bundleBeside, readBundle } from '../../host/browser/open-page';
import type { PageServices } from '../protocol';
import { readForeignFile } from './page-files';

const MAX_KEPT_ANIMATIONS = 500;

/** A page that plays SVG files. It loads nothing, as a picture may not. */
async function openDrawingPage(deckPage: Tab, script: string): Promise<Tab> {
  const page = await openBlankPage(deckPage.browser, {
    size: { width: 400, height: 300 },
    window: CLOSED_WINDOW,
  });
  deckPage.onClose(() => page.close());
  await page.evaluate(await readBundle(bundleBeside(script, 'drawing')));
  return page;
}

/** Gives the way to hand a page the animations that have started in it, among which are those that it cannot find. */
function watchAnimations(session: Session): () => Promise<void> {
  const ids: string[] = [];
  session.on('Animation.animationStarted', ({ animation: { id, type, source } }) => {
    if (type === 'WebAnimation' && source?.duration && ids.push(id) > MAX_KEPT_ANIMATIONS) ids.shift();
  });
  const handOver = async (animationId: string): Promise<unknown> => {
    const { remoteObject } = await session.send('Animation.resolveAnimation', { animationId });
    const functionDeclaration = 'function () { top.ImpresarioClock.marquees.adopt(this); }';
    return session.send('Runtime.callFunctionOn', { objectId: remoteObject.objectId, functionDeclaration });
  };
  return async () => {
    // One by one, since each takes the place of the last. One that has ended is gone.
    for (const id of ids.splice(0)) await handOver(id).catch(() => {});
  };
}

/** Does for the clock in a page what a page cannot do for itself. `script` is the path of one of our bundles. */
export async function servePage(page: Tab, script: string): Promise<void> {
  const { session } = page;
  /** The type of each picture that the page has loaded, by the address that it asked for. It may read no others. */
  const pictureTypes = new Map<string, string>();
  const asked = new Map<string, string>();
  session.on('Network.requestWillBeSent', ({ requestId, request, type }) => {
    if (type === 'Image' && request.url.startsWith('http') && !asked.has(requestId))
      asked.set(requestId, request.url);
  });
  session.on('Network.responseReceived', ({ requestId, response }) => {
    if (asked.has(requestId)) pictureTypes.set(asked.get(requestId)!, response.mimeType);
    asked.delete(requestId);
  });

  let drawingPage: Promise<Tab> | undefined;
  const draw = async <Result>(name: string, ...args: unknown[]): Promise<Result> =>
    (await (drawingPage ??= openDrawingPage(page, script))).evaluate(
      `ImpresarioDrawings.${name}(...${JSON.stringify(args)})`,
    );

  const services: PageServices = {
    async ImpresarioReadPicture(address) {
      const url = address.split('#')[0]!;
      const type = pictureTypes.get(url);
      if (type === 'image/jpeg') return null;
      const chunks = type !== undefined && (await readForeignFile(session.send, url));
      if (!chunks) throw new Error('the picture cannot be read');
      return `data:${type};base64,${(await buffer(chunks)).toString('base64')}`;
    },
    ImpresarioHandOverAnimations: watchAnimations(session),
    ImpresarioOpenDrawing: (text) => draw('open', text),
    ImpresarioDrawingAt: (id, timeMs) => draw('stillAt', id, timeMs),
  };
  await Promise.all(Object.entries(services).map(([name, service]) => page.expose(name, service)));
}
