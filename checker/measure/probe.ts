import { fetchOwn, isOwnServer } from '../../stage/fetch-own';

export type AssetKind = 'image' | 'script' | 'style' | 'media' | 'narration' | 'frame';

/** An address that has not answered by then is slow, which is not the same as missing. */
export const LOAD_LIMIT_MS = 5000;

/** Whether an address lies on another machine. */
export function isOutside(url: string): boolean {
  return /^https?:\/\/(?!(127\.0\.0\.1|localhost|\[::1\])[:/])/.test(url) && !isOwnServer(url);
}

function failureOf(element: HTMLElement, success = 'load'): Promise<boolean> {
  return new Promise((resolve) => {
    setTimeout(resolve, LOAD_LIMIT_MS, false);
    element.addEventListener(success, () => resolve(false));
    element.addEventListener('error', () => resolve(true));
  });
}

/** Whether an address is known not to load. It runs no script and applies no style. */
export async function failsToLoad(url: string, kind: AssetKind): Promise<boolean> {
  if (kind === 'image') return failureOf(Object.assign(new Image(), { src: url }));
  if (isOwnServer(url)) {
    const answer = fetchOwn(url, { method: 'HEAD', signal: AbortSignal.timeout(LOAD_LIMIT_MS) });
    return answer.then(
      ({ status, headers }) => status === 404 || status === 410 || headers.has('X-Impresario-Withheld'),
      () => false,
    );
  }
  if (kind === 'media' || kind === 'narration') {
    return failureOf(Object.assign(new Audio(url), { preload: 'metadata' }), 'loadedmetadata');
  }
  if (kind === 'frame') return false;
  const link = Object.assign(document.createElement('link'), { rel: 'preload', as: kind, href: url });
  return failureOf(document.head.appendChild(link)).finally(() => link.remove());
}

/** How long a sound file plays; nothing if it does not load. */
export async function soundLengthMs(url: string): Promise<number | undefined> {
  // A page's policy may refuse the file itself as media, and the editor's server admits blobs.
  const answer = isOwnServer(url) ? await fetchOwn(url).catch(() => undefined) : undefined;
  const address = answer?.ok ? URL.createObjectURL(await answer.blob()) : url;
  const audio = Object.assign(new Audio(address), { preload: 'metadata' });
  const hasFailed = await failureOf(audio, 'loadedmetadata');
  if (!hasFailed && audio.duration === Infinity) {
    // A file that was written as a stream, as a browser records them, tells its length only at its end.
    audio.currentTime = Number.MAX_SAFE_INTEGER;
    await failureOf(audio, 'seeked');
  }
  const lengthMs = audio.duration * 1000;
  audio.removeAttribute('src');
  audio.load();
  URL.revokeObjectURL(address);
  return Number.isFinite(lengthMs) ? lengthMs : undefined;
}

/** The code of the page's scripts, as far as a page may read it, without Impresario's own. */
export async function readDeckScripts(): Promise<string> {
  const texts = await Promise.all(
    [...document.scripts].map(async ({ src, text }) => {
      // Our player follows `data-autoplay` on every release.
      if (/impresario\.(edit|play)\.js/.test(src))
        return src.includes('/.impresario/') ? '' : 'data.autoplay';
      if (!isOwnServer(src)) return text;
      const answer = fetchOwn(src, { signal: AbortSignal.timeout(LOAD_LIMIT_MS) });
      return answer.then((response) => response.text()).catch(() => '');
    }),
  );
  return texts.filter((text) => !text.includes('Impresario' + 'Headless')).join('\n');
}
