/** Finds the places where a page shows pictures. */
import { realComputedStyle } from './overrides';

/** A CSS property that can name pictures, or else how an element shows one of its own. */
export type Way = (typeof PROPERTIES)[number] | 'img' | 'replaced' | 'svg';

export interface PictureUse {
  element: Element;
  pseudo: string | null;
  way: Way;
  /** The computed value of a property, or else the one address. */
  value: string;
  urls: string[];
}

const PROPERTIES = [
  'background-image',
  'content',
  'list-style-image',
  'border-image-source',
  'mask-image',
] as const;
const CSS_URL = /url\("([^"\\]*(?:\\.[^"\\]*)*)"\)/g;

function unescape(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6}) ?|(.))/gi, (_, code?: string, letter?: string) =>
    code ? String.fromCodePoint(parseInt(code, 16)) : letter!,
  );
}

/** A computed value with other addresses in it. Those for which `replace` gives nothing stay. */
export function replaceUrls(value: string, replace: (url: string) => string | undefined): string {
  return value.replace(CSS_URL, (whole, url: string) => {
    const other = replace(unescape(url));
    return other === undefined ? whole : `url("${other}")`;
  });
}

function ownPicture(element: Element): [Way, string] | undefined {
  switch (element.localName) {
    case 'img':
      return ['img', (element as HTMLImageElement).currentSrc];
    case 'input':
      return element.matches('[type=image i]') ? ['replaced', (element as HTMLInputElement).src] : undefined;
    case 'object':
      return (element as HTMLObjectElement).contentWindow
        ? undefined
        : ['replaced', (element as HTMLObjectElement).data];
    case 'embed': {
      const { src } = element as HTMLEmbedElement;
      return /\.(gif|a?png|webp|avif)([?#]|$)|^data:image\/(?!svg)/i.test(src)
        ? ['replaced', src]
        : undefined;
    }
    case 'video': {
      const { poster, paused, currentTime } = element as HTMLVideoElement;
      return paused && currentTime === 0 ? ['replaced', poster] : undefined;
    }
    case 'image': {
      const href = (element as SVGImageElement).href?.baseVal;
      return href && URL.canParse(href, element.baseURI)
        ? ['svg', new URL(href, element.baseURI).href]
        : undefined;
    }
  }
  return undefined;
}

/** The pictures of one element and of its pseudo-elements. Overrides must be lifted. */
export function usesOf(element: Element): PictureUse[] {
  const uses: PictureUse[] = [];
  const isInDrawing = Boolean((element as SVGElement).ownerSVGElement);
  for (const pseudo of isInDrawing
    ? []
    : [null, '::before', '::after', ...(element.matches(':modal') ? ['::backdrop'] : [])]) {
    const style = realComputedStyle(element, pseudo);
    if (pseudo ? style.content === 'none' : style.display === 'none') continue;
    for (const way of PROPERTIES) {
      const value = style.getPropertyValue(way);
      if (!value.includes('url(') || (way === 'list-style-image' && style.display !== 'list-item')) continue;
      const urls = [...value.matchAll(CSS_URL)]
        .map(([, url]) => unescape(url!))
        .filter((url) => url[0] !== '#');
      if (urls.length > 0) uses.push({ element, pseudo, way, value, urls });
    }
  }
  const [way, url] = ownPicture(element) ?? [];
  const isReplaced = uses.some((use) => use.way === 'content' && !use.pseudo);
  if (way && url && !isReplaced) uses.push({ element, pseudo: null, way, value: url, urls: [url] });
  return uses;
}

/** Whether a slide's pictures are worth looking for: it is within a window's width and height of the window. */
export function isNear(step: Element): boolean {
  if (step.classList.contains('active')) return true;
  const { left, right, top, bottom } = step.getBoundingClientRect();
  return right > -innerWidth && bottom > -innerHeight && left < 2 * innerWidth && top < 2 * innerHeight;
}
