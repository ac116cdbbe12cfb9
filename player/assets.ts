type Asset = [name: string, loaded: Promise<unknown>];

/** The file name in an address, or the start of an address that has none. */
function fileName(url: string): string {
  return url.startsWith('data:') ? url.slice(0, 24) : (/([^/]+)\/?$/.exec(url.split(/[?#]/)[0]!)?.[1] ?? url);
}

function imageAsset(url: string, decodes: boolean, image = Object.assign(new Image(), { src: url })): Asset {
  image.loading = 'eager';
  const loaded = new Promise((resolve, reject) => {
    image.addEventListener('load', resolve);
    image.addEventListener('error', reject);
    if (image.complete && image.naturalWidth && !decodes) resolve(image);
    else if (image.complete) image.decode().then(resolve, image.naturalWidth ? resolve : reject);
  });
  return [fileName(url), loaded];
}

function mediaAsset(url: string, media: HTMLMediaElement): Asset {
  media.preload = 'auto';
  const loaded = new Promise<unknown>((resolve, reject) => {
    // A `source` that fails is no failure while there are others to try.
    const check = (): unknown =>
      (media.error || media.networkState === media.NETWORK_NO_SOURCE) && reject(media.error);
    media.addEventListener('canplay', resolve);
    media.addEventListener('error', check);
    media.querySelector('source:last-of-type')?.addEventListener('error', reject);
    if (media.readyState >= media.HAVE_FUTURE_DATA) resolve(media);
    else if (media.currentSrc) check();
  });
  return [fileName(url), loaded];
}

function findAssets(decodes: boolean): Asset[] {
  const assets = [...document.fonts].map((font): Asset => [`font ${font.family}`, font.load()]);
  const pictures = new Set<string>();
  for (const element of document.querySelectorAll('*')) {
    if (element instanceof HTMLImageElement) {
      const url = element.currentSrc || element.src;
      if (element.getAttribute('src') || element.srcset) assets.push(imageAsset(url, decodes, element));
    } else if (element instanceof HTMLMediaElement) {
      const url = element.currentSrc || element.src || element.querySelector('source')?.src;
      if (url) assets.push(mediaAsset(url, element));
    }
    for (const [, url] of getComputedStyle(element).backgroundImage.matchAll(/url\("(?!data:)(.+?)"\)/g)) {
      pictures.add(url!);
    }
  }
  return [...assets, ...[...pictures].map((url) => imageAsset(url, decodes))];
}

/**
 * Loads every font, image, background picture, video and sound of the page, those of hidden slides too.
 * Gives the names of those that failed or had not come within `limitMs`. On a page whose clock stands still,
 * pass a timer that runs. Pictures are decoded ahead, so that no move has to wait, unless `decodes` is false.
 */
export async function waitForAssets(
  limitMs: number,
  setTimer: (callback: () => void, delayMs: number) => unknown = setTimeout,
  decodes = true,
): Promise<string[]> {
  const assets = findAssets(decodes);
  const missing = new Set(assets);
  await new Promise<unknown>((resolve) => {
    setTimer(() => resolve(null), limitMs);
    Promise.allSettled(assets.map((asset) => asset[1].then(() => missing.delete(asset)))).then(resolve);
  });
  return [...new Set([...missing].map(([name]) => name))];
}
