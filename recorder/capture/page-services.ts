import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { CDPSession, Page } from 'playwright-core';
import { bundleBeside } from '../../host/browser/open-page';
import type { PageServices } from '../protocol';
import { readForeignFile } from './page-files';

const MAX_KEPT_ANIMATIONS = 500;

/** A page that plays SVG files. It loads nothing, as a picture may not. */
async function openDrawingPage(deckPage: Page, script: string): Promise<Page> {
  const context = await deckPage
    .context()
    .browser()!
    .newContext({ offline: true, viewport: { width: 400, height: 300 } });
  deckPage.once('close', () => void context.close().catch(() => {}));
  await context.route(/^https?:/, (route) => route.abort());
  const page = await context.newPage();
  await page.evaluate(`${await readFile(bundleBeside(script, 'drawing'), 'utf8')}\n;undefined`);
  return page;
}

/** Gives the way to hand a page the animations that have started in it, among which are those that it cannot find. */
function watchAnimations(session: CDPSession): () => Promise<void> {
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
export async function servePage(page: Page, session: CDPSession, script: string): Promise<void> {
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

  let drawingPage: Promise<Page> | undefined;
  const draw = async <Result>(name: string, ...args: unknown[]): Promise<Result> =>
    (await (drawingPage ??= openDrawingPage(page, script))).evaluate(
      `ImpresarioDrawings.${name}(...${JSON.stringify(args)})`,
    );

  const services: PageServices = {
    async ImpresarioReadPicture(address) {
      const url = address.split('#')[0]!;
      const type = pictureTypes.get(url);
      if (type === 'image/jpeg') return null;
      const chunks = type !== undefined && (await readForeignFile(session.send.bind(session), url));
      if (!chunks) throw new Error('the picture cannot be read');
      return `data:${type};base64,${(await buffer(chunks)).toString('base64')}`;
    },
    ImpresarioHandOverAnimations: watchAnimations(session),
    ImpresarioOpenDrawing: (text) => draw('open', text),
    ImpresarioDrawingAt: (id, timeMs) => draw('stillAt', id, timeMs),
  };
  await Promise.all(Object.entries(services).map(([name, service]) => page.exposeFunction(name, service)));
}
