import { parseMarkup } from '../source/markup';
import { isPolicyTag } from '../source/content-policy';

/** The query with which a page whose deck did not start asks for itself again, to learn why. */
export const LISTEN_QUERY = 'impresario-listen';

const LISTENER =
  "<script data-impresario-listener>window[Symbol.for('impresario.errors')]=[];" +
  "for(const type of['error','unhandledrejection','securitypolicyviolation'])" +
  "addEventListener(type,e=>window[Symbol.for('impresario.errors')].push({event:e,target:e.target}),true)</script>";

/** A page that notes what goes wrong before the editor's script is there. Its lines keep their numbers. */
export function withFaultListener(text: string): string {
  const first = parseMarkup(text).tags.find((tag) => tag.name === 'script' || isPolicyTag(tag));
  return first ? text.slice(0, first.start) + LISTENER + text.slice(first.start) : text;
}
