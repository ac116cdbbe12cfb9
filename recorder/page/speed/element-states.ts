/** What decides how elements look, and is in neither their markup nor a style sheet. */
import type { Canvases } from './canvases';
import { watchCalls } from './watch-calls';

export const STATEFUL_ELEMENTS =
  'canvas, video, input, textarea, option, iframe, frame, object, embed, dialog, [popover], :focus, :target';
const LOOPBACK = /^https?:\/\/(127\.0\.0\.1|localhost|\[::1\])[:/]/;

export class ElementStates {
  /** Those that a script may have scrolled. The event for that comes too late. */
  readonly scrolled = new Set<Element>();

  constructor(private readonly canvases: Canvases) {}

  install(realm: Window & typeof globalThis): void {
    const note = (target: object): void => {
      for (let at = target as Element | null; at?.nodeType; at = at.parentElement) this.scrolled.add(at);
    };
    watchCalls(realm.Element.prototype, /^scroll/, note);
    watchCalls(realm.HTMLElement.prototype, /^focus$/, note);
    realm.addEventListener('scroll', ({ target }) => target && 'scrollTop' in target && note(target), true);
  }

  /** Nothing if it cannot be told. A frame that `isOffline` has blocked shows the same error for ever. */
  of(element: Element, isOffline: boolean): string | undefined {
    const flags = [':focus', ':target', ':modal', ':popover-open'].map((state) => +element.matches(state));
    const own = this.ownState(element, isOffline);
    return own === undefined
      ? undefined
      : `${flags.join('')} ${element.scrollLeft} ${element.scrollTop} ${own}`;
  }

  private ownState(element: Element, isOffline: boolean): string | undefined {
    switch (element.localName) {
      case 'canvas':
        return this.canvases.stateOf(element);
      case 'video': {
        const { srcObject, videoWidth, textTracks } = element as HTMLVideoElement;
        return srcObject ? undefined : `${videoWidth} ${[...textTracks].map(({ mode }) => mode).join()}`;
      }
      case 'iframe':
      case 'frame':
      case 'object':
      case 'embed': {
        const { contentDocument, src = '' } = element as HTMLIFrameElement;
        const isBlocked = isOffline && /^http/.test(src) && !LOOPBACK.test(src);
        return contentDocument?.readyState ?? (isBlocked ? '' : undefined);
      }
      default: {
        const field = element as Partial<HTMLInputElement & HTMLOptionElement>;
        const { value, checked, indeterminate, selected, selectionStart, selectionEnd } = field;
        return [value, checked, indeterminate, selected, selectionStart, selectionEnd].join();
      }
    }
  }
}
