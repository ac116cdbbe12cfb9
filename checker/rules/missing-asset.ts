import { decodePath, relativePath } from '../../deck/assets/paths';
import { whyWithheld, isOwnServer } from '../../stage/fetch-own';
import { type Finding, lineWith, optsOut, slideAround, type Subject } from '../findings/finding';
import type { Check } from '../findings/rule';
import { type AssetKind, failsToLoad, isOutside } from '../measure/probe';

interface Use {
  readonly element: Element;
  /** As it is written, or worked out where it comes from a style sheet. */
  readonly address: string;
  /** It is missing only if all of these are: a video may offer several. */
  readonly urls: string[];
  readonly kind: AssetKind;
}

const ATTRIBUTES: [selector: string, attribute: string, kind: AssetKind][] = [
  ['img, input[type=image]', 'src', 'image'],
  ['img:not([src])', 'srcset', 'image'],
  ['video', 'poster', 'image'],
  ['image', 'href', 'image'],
  ['image', 'xlink:href', 'image'],
  ['video, audio, source:first-of-type', 'src', 'media'],
  ['[data-narration]', 'data-narration', 'narration'],
  ['iframe, embed', 'src', 'frame'],
  ['object', 'data', 'frame'],
  ['script:not([data-impresario-deck])', 'src', 'script'],
  ['link[rel~=stylesheet i]', 'href', 'style'],
];
const NOUNS: Record<AssetKind, string> = {
  image: 'picture',
  script: 'script',
  style: 'style sheet',
  media: 'video or sound',
  narration: 'narration',
  frame: 'embedded file',
};

function resolved(address: string): string {
  return URL.canParse(address, document.baseURI) ? new URL(address, document.baseURI).href : address;
}

/** An address as an author would know it: from the deck's folder, where it is on the deck's own site. */
function shortened(url: string): string {
  if (isOwnServer(url) || url.startsWith('file:'))
    return decodePath(relativePath(location.pathname, new URL(url).pathname));
  return url.replace(/^(data:.{20})[^]*/, '$1…');
}

const unquoted = (family: string): string => family.replace(/["']/g, '').toLowerCase();

/** The addresses like `pattern` that the deck's own server had no file for. */
function refusedRequests(pattern: RegExp): string[] {
  const requests = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
  const refused = requests.filter(
    ({ name, responseStatus }) => responseStatus >= 400 && isOwnServer(name) && pattern.test(name),
  );
  return [...new Set(refused.map(({ name }) => name))];
}

/** The end of a sentence about a file that is there, but that the server keeps back. */
async function whyAnyWithheld(urls: string[]): Promise<string | undefined> {
  const reason = (await Promise.all(urls.map(whyWithheld))).find(Boolean);
  return reason && `is there, but was not given to the page: ${reason.replace(/\.?$/, '.')}`;
}

/** Gathers what a page loads, and then finds out which of it is missing. */
class AssetFinder {
  readonly #uses: Use[] = [];
  readonly #families = new Map<string, Element>();
  readonly #backgrounds = new Set<string>();

  /** When `offline`, addresses on other machines are not judged. */
  constructor(
    private readonly subject: Subject,
    private readonly offline: boolean,
  ) {}

  /** Notes the fonts and backgrounds of the step on show and of the page behind it, which may come with the step. */
  lookAt(step: Element): void {
    const page = document.querySelectorAll('html, body, body > *');
    for (const element of [...page, step, ...step.querySelectorAll(':not(svg *)')]) {
      if (element.getClientRects().length === 0 || optsOut(element, 'missing-asset')) continue;
      for (const part of [null, '::before', '::after']) {
        const style = getComputedStyle(element, part);
        if (part && style.content === 'none') continue;
        const family = unquoted(style.fontFamily.split(',')[0]!);
        if (step.contains(element) && !this.#families.has(family)) this.#families.set(family, element);
        for (const [, url] of (style.backgroundImage + style.content).matchAll(/url\("(?!data:)(.+?)"\)/g)) {
          if (this.#backgrounds.has(url!)) continue;
          this.#backgrounds.add(url!);
          this.#uses.push({ element, address: shortened(url!), urls: [url!], kind: 'image' });
        }
      }
    }
  }

  #inMarkup(): Use[] {
    return ATTRIBUTES.flatMap(([selector, attribute, kind]) =>
      [...document.querySelectorAll(selector)].flatMap((element): Use[] => {
        const address = element.getAttribute(attribute)?.trim();
        if (!address) return [];
        if (element instanceof HTMLSourceElement) {
          const player = element.parentElement!;
          const urls = [...player.querySelectorAll('source')].map(({ src }) => src);
          return player.hasAttribute('src') ? [] : [{ element: player, address, urls, kind }];
        }
        const chosen = element instanceof HTMLImageElement && element.currentSrc;
        if (chosen && element.naturalWidth > 0) return [];
        const url = chosen || resolved(address);
        return [
          { element, address: url === resolved(address) ? address : shortened(url), urls: [url], kind },
        ];
      }),
    );
  }

  /** Imported style sheets have no element, but the browser keeps a record of asking for them. */
  #imported(named: Use[]): Use[] {
    return refusedRequests(/\.css(\?|$)/i)
      .filter((url) => !named.some(({ urls }) => urls.includes(url)))
      .map((url) => ({ element: document.head, address: shortened(url), urls: [url], kind: 'style' }));
  }

  /** Families that some text is set in, and of which no face has loaded. */
  async #missingFonts(): Promise<Finding[]> {
    const refused = refusedRequests(/\.(woff2?|[ot]tf)([?#]|$)/i);
    // A face does not tell its address, so it may be one that we have blocked.
    if (this.offline && refused.length === 0) return [];
    const withheld = await whyAnyWithheld(refused);
    return [...this.#families].flatMap(([family, element]): Finding[] => {
      const faces = [...document.fonts].filter((face) => unquoted(face.family) === family);
      if (faces.length === 0 || faces.some(({ status }) => status !== 'error')) return [];
      const message = `The font ${faces[0]!.family} does not load. ${withheld ? `A font file ${withheld}` : 'Correct the address in its @font-face, or put the file there.'}`;
      return [{ rule: 'missing-asset', slide: slideAround(this.subject, element), message }];
    });
  }

  async find(): Promise<Finding[]> {
    const { subject, offline } = this;
    const named = this.#inMarkup();
    const failures = new Map<string, Promise<boolean>>();
    const fails = (url: string, kind: AssetKind): Promise<boolean> | false => {
      if (offline && isOutside(url)) return false;
      if (!failures.has(kind + url)) failures.set(kind + url, failsToLoad(url, kind));
      return failures.get(kind + url)!;
    };
    const findings = [...named, ...this.#uses, ...this.#imported(named)].map(
      async ({ element, address, urls, kind }): Promise<Finding[]> => {
        if (optsOut(element, 'missing-asset')) return [];
        if ((await Promise.all(urls.map((url) => fails(url, kind)))).includes(false)) return [];
        const slide = slideAround(subject, element);
        const name = address.startsWith('data:') ? shortened(address) : address;
        const advice = isOutside(urls[0]!) ? 'keep a copy beside the deck' : 'put the file there';
        const withheld = await whyAnyWithheld(urls);
        const message = `The ${NOUNS[kind]} "${name}" ${withheld ?? `does not load. Correct the address, or ${advice}.`}`;
        const line = lineWith(subject, slide, address);
        return [{ rule: 'missing-asset', slide, line, message, culprits: [element] }];
      },
    );
    return [...(await Promise.all(findings)).flat(), ...(await this.#missingFonts())];
  }
}

export const check: Check = (subject, { offline = false }) => {
  const assets = new AssetFinder(subject, offline);
  return { visit: ({ slide }) => assets.lookAt(slide.element), finish: () => assets.find() };
};
