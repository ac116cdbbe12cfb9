/** Gets the bytes of files that a page uses, through the browser, so with its cookies and its view of the network. */
import type { Send } from '../../host/browser/devtools/connection';

const CHUNK_BYTES = 4 * 2 ** 20;

async function* chunksOf(send: Send, handle: string): AsyncGenerator<Buffer> {
  try {
    for (let isDone = false; !isDone;) {
      const { data, base64Encoded, eof } = await send('IO.read', { handle, size: CHUNK_BYTES });
      yield Buffer.from(data, base64Encoded ? 'base64' : 'utf8');
      isDone = eof;
    }
  } finally {
    await send('IO.close', { handle }).catch(() => {});
  }
}

/** Asks for an address of another origin. `--offline` does not stop this, so the page must have reached it first. */
export async function readForeignFile(send: Send, url: string): Promise<AsyncGenerator<Buffer> | undefined> {
  const { frameTree } = await send('Page.getFrameTree');
  const options = { disableCache: false, includeCredentials: true };
  const { resource } = await send('Network.loadNetworkResource', {
    frameId: frameTree.frame.id,
    url,
    options,
  });
  return resource.success && resource.stream ? chunksOf(send, resource.stream) : undefined;
}

/** Reads an address as the page would have it, `data:` and `blob:` too. Gives nothing if it does not load. */
export async function readPageFile(send: Send, url: string): Promise<AsyncGenerator<Buffer> | undefined> {
  const expression = `(async (url) => (await ImpresarioClock.files.open(url))?.blob() ?? new URL(url, document.baseURI).href)(${JSON.stringify(url)})`;
  const { result, exceptionDetails } = await send('Runtime.evaluate', { expression, awaitPromise: true });
  if (exceptionDetails) return undefined;
  if (!result.objectId) return readForeignFile(send, result.value);
  const { uuid } = await send('IO.resolveBlob', { objectId: result.objectId });
  return chunksOf(send, `blob:${uuid}`);
}
