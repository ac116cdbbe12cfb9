/** Finds what moves without asking the virtual clock. */
import type { Clock } from './clock';

export interface Hazard {
  element?: Element;
  what: string;
}

const STILL_FORMAT = /\.jpe?g([?#]|$)|^data:image\/jpeg/i;
const SVG_MOTION = /<(animate\w*|set)\b|@keyframes/;
const NAME_LENGTH = 60;

const verdicts = new Map<string, Promise<boolean>>();

function nameOf(address: string): string {
  if (address.startsWith('data:')) return address.split(/[;,]/)[0]!;
  const url = new URL(address, document.baseURI);
  return (url.origin === location.origin ? url.pathname.split('/').at(-1)! : url.host + url.pathname).slice(
    0,
    NAME_LENGTH,
  );
}

async function inspect(url: string): Promise<boolean> {
  if (STILL_FORMAT.test(url)) return false;
  // Another origin does not let its pictures be read.
  if (/^http/.test(url) && new URL(url).origin !== location.origin) return /\.(gif|apng)([?#]|$)/i.test(url);
  const picture = await (await fetch(url)).blob();
  if (picture.type.includes('svg')) return SVG_MOTION.test(await picture.text());
  const decoder = new ImageDecoder({ data: await picture.arrayBuffer(), type: picture.type });
  try {
    await decoder.tracks.ready;
    return (decoder.tracks.selectedTrack?.frameCount ?? 1) > 1;
  } finally {
    decoder.close();
  }
}

function isAnimated(url: string): Promise<boolean> {
  if (!verdicts.has(url))
    verdicts.set(
      url,
      inspect(url).catch(() => false),
    );
  return verdicts.get(url)!;
}

function picturesOf(element: Element): string[] {
  const backgrounds = [null, '::before', '::after'].map(
    (part) => getComputedStyle(element, part).backgroundImage,
  );
  const own = element.localName === 'img' ? [(element as HTMLImageElement).currentSrc] : [];
  return [...own, ...[...backgrounds.join().matchAll(/url\("(.+?)"\)/g)].map((match) => match[1]!)].filter(
    Boolean,
  );
}

async function animatedPictures(clock: Clock): Promise<Hazard[]> {
  const hazards: Hazard[] = [];
  for (const element of clock.scopes.find('*')) {
    for (const url of picturesOf(element)) {
      if (!(await isAnimated(url))) continue;
      hazards.push({
        element,
        what: `the animated picture ${nameOf(url)} does not keep the video's time (a <video> would)`,
      });
    }
  }
  return hazards;
}

export async function findHazards(clock: Clock): Promise<Hazard[]> {
  const { scopes, media, workers } = clock;
  const each = <Found extends Element>(
    elements: Iterable<Found>,
    what: (element: Found) => string,
  ): Hazard[] => [...elements].map((element) => ({ element, what: what(element) }));
  const foreignFrames = scopes.find<HTMLIFrameElement>('iframe').filter((frame) => !frame.contentDocument);
  const withSound = [...media.audible].filter(
    (element) => element.localName === 'audio' || hasSound(element),
  );
  return [
    ...(await animatedPictures(clock)),
    ...each(
      foreignFrames,
      ({ src }) => `the iframe ${nameOf(src)} is from another origin and does not keep the video's time`,
    ),
    ...each(scopes.find('marquee'), () => 'a <marquee> stands still'),
    ...each(media.stuck, ({ currentSrc }) => `${nameOf(currentSrc)} cannot be sought and stands still`),
    ...each(
      withSound,
      ({ currentSrc }) => `the sound of ${nameOf(currentSrc)} is not recorded (see --audio)`,
    ),
    ...(workers > 0 ? [{ what: "a Web Worker does not keep the video's time" }] : []),
  ];
}

function hasSound(media: HTMLMediaElement): boolean {
  return ((media as { webkitAudioDecodedByteCount?: number }).webkitAudioDecodedByteCount ?? 1) > 0;
}

/** The step that holds an element, looking out through shadow trees and frames. */
export function stepAround(element: Element): Element | undefined {
  const root = element.getRootNode();
  if (root === document) return element.closest('.step') ?? undefined;
  const outer = (root as ShadowRoot).host ?? (root as Document).defaultView?.frameElement;
  return outer?.nodeType ? stepAround(outer) : undefined;
}
