import { endsWithin, nextRendering, realAddListener } from './real-time';
import type { Scopes } from './scopes';

const WAIT_LIMIT_MS = 10_000;

function namesPage(frame: HTMLIFrameElement): boolean {
  return frame.hasAttribute('srcdoc') || /^(https?|blob|data):/.test(frame.src);
}

/** Holds the clock for frames, objects and embeds that have begun to load. */
export class EmbeddedPages {
  private readonly loading = new Set<HTMLIFrameElement>();

  constructor(private readonly scopes: Scopes) {
    scopes.onRoot((root) => {
      realAddListener.call(
        root,
        'load',
        ({ target }) => this.loading.delete(target as HTMLIFrameElement),
        true,
      );
    });
    scopes.onMutation(({ target, attributeName, addedNodes }) => {
      const changed = attributeName === 'src' || attributeName === 'srcdoc' ? [target] : addedNodes;
      for (const element of changed as Iterable<Partial<Element>>) {
        const frames =
          element.localName === 'iframe' ? [element] : (element.querySelectorAll?.('iframe') ?? []);
        for (const frame of frames as Iterable<HTMLIFrameElement>)
          if (namesPage(frame)) this.loading.add(frame);
      }
    });
  }

  /** Is to be called when the DOM has changed. */
  async load(): Promise<void> {
    // These ask for their files only once they are drawn.
    if (this.scopes.find('object, embed').length > 0) await nextRendering();
    if (this.loading.size === 0) return;
    for (const frame of this.loading) if (frame.loading === 'lazy') frame.loading = 'eager';
    const loaded = async (): Promise<void> => {
      while ([...this.loading].some((frame) => frame.contentWindow)) await nextRendering();
    };
    await endsWithin(loaded(), WAIT_LIMIT_MS);
    this.loading.clear();
  }
}
