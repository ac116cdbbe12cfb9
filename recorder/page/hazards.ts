/** Finds what moves without asking the virtual clock. */
import type { Clock } from './clock';
import { nameOf } from './names';

export interface Hazard {
  element?: Element;
  what: string;
}

export async function findHazards({ scopes, media, pictures, workers }: Clock): Promise<Hazard[]> {
  const each = <Found extends Element>(
    elements: Iterable<Found>,
    what: (element: Found) => string,
  ): Hazard[] => [...elements].map((element) => ({ element, what: what(element) }));
  const foreignFrames = scopes.find<HTMLIFrameElement>('iframe').filter((frame) => !frame.contentDocument);
  return [
    ...[...pictures.unread].map(([url, element]) => ({
      element,
      what: `the picture ${nameOf(url)} could not be read, and if it is animated does not keep the video's time`,
    })),
    ...each(
      foreignFrames,
      ({ src }) => `the iframe ${nameOf(src)} is from another origin and does not keep the video's time`,
    ),
    ...each(media.stuck, ({ currentSrc }) => `${nameOf(currentSrc)} cannot be sought and stands still`),
    ...(workers > 0 ? [{ what: "a Web Worker does not keep the video's time" }] : []),
  ];
}

/** The step that holds an element, looking out through shadow trees and frames. */
export function stepAround(element: Element): Element | undefined {
  const root = element.getRootNode();
  if (root === document) return element.closest('.step') ?? undefined;
  const outer = (root as ShadowRoot).host ?? (root as Document).defaultView?.frameElement;
  return outer?.nodeType ? stepAround(outer) : undefined;
}
