import type { Session } from '../../host/browser/devtools/connection';

/** Requests that never end, or that the page's own code waits for. Frames are followed by their own events. */
const UNWATCHED_TYPES = ['Media', 'EventSource', 'WebSocket', 'Ping', 'Document', 'Other'];

/** Keeps track of a page's requests, so that no picture is taken while a font, an image or a frame is on its way. */
export class Traffic {
  /** By the id of a request or of a frame. */
  private readonly addresses = new Map<string, string>();
  /** Addresses that were waited for in vain, such as that of a long poll. */
  private readonly givenUp = new Set<string>();
  private hasNews = false;
  private onQuiet?: () => void;

  constructor(session: Session) {
    session.on('Network.requestWillBeSent', ({ requestId, loaderId, request, type }) => {
      // A worker's script has no loader, and its end is told to the worker.
      if (loaderId && !UNWATCHED_TYPES.includes(type ?? 'Other')) this.begin(requestId, request.url);
    });
    session.on('Network.loadingFinished', ({ requestId }) => this.end(requestId));
    session.on('Network.loadingFailed', ({ requestId }) => this.end(requestId));
    session.on('Page.frameRequestedNavigation', ({ frameId, url, disposition }) => {
      if (disposition === 'currentTab') this.begin(frameId, url);
    });
    // A frame that goes to another site is detached from this session. The page waits for that one itself.
    for (const name of [
      'Page.frameStoppedLoading',
      'Page.frameDetached',
      'Page.navigatedWithinDocument',
    ] as const)
      session.on(name, ({ frameId }: { frameId: string }) => this.end(frameId));
  }

  /** Waits for what is on its way, for at most `limitMs`. Gives whether there has been a request since the last call. */
  async quiet(limitMs: number): Promise<boolean> {
    if (this.addresses.size > 0) {
      const isLate = await new Promise<boolean>((resolve) => {
        const timer = setTimeout(resolve, limitMs, true).unref();
        this.onQuiet = () => (clearTimeout(timer), resolve(false));
      });
      // Otherwise what is there now has only just been asked for.
      if (isLate) for (const address of this.addresses.values()) this.givenUp.add(address);
      if (isLate) this.addresses.clear();
    }
    const { hasNews } = this;
    this.hasNews = this.addresses.size > 0;
    return hasNews;
  }

  private begin(id: string, url: string): void {
    if (!/^(http|blob)/.test(url)) return;
    const address = url.split('?')[0]!;
    if (this.givenUp.has(address)) return;
    this.addresses.set(id, address);
    this.hasNews = true;
  }

  private end(id: string): void {
    if (this.addresses.delete(id) && this.addresses.size === 0) this.onQuiet?.();
  }
}
