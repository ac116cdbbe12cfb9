import type { CDPSession } from 'playwright-core';

/** Requests that never end, or that the page's own code waits for. */
const UNWATCHED_TYPES = ['Media', 'EventSource', 'WebSocket', 'Ping', 'Document', 'Other'];

/** Keeps track of a page's requests, so that no picture is taken while a font or an image is on its way. */
export class Traffic {
  private readonly addresses = new Map<string, string>();
  /** Addresses that were waited for in vain, such as that of a long poll. */
  private readonly givenUp = new Set<string>();
  private hasNews = false;
  private onQuiet?: () => void;

  constructor(session: CDPSession) {
    session.on('Network.requestWillBeSent', ({ requestId, request, type }) => {
      const address = request.url.split('?')[0]!;
      if (UNWATCHED_TYPES.includes(type ?? 'Other') || !/^http/.test(address) || this.givenUp.has(address))
        return;
      this.addresses.set(requestId, address);
      this.hasNews = true;
    });
    const end = ({ requestId }: { requestId: string }): void => {
      if (this.addresses.delete(requestId) && this.addresses.size === 0) this.onQuiet?.();
    };
    session.on('Network.loadingFinished', end).on('Network.loadingFailed', end);
  }

  /** Waits for what is on its way, for at most `limitMs`. Gives whether there has been a request since the last call. */
  async quiet(limitMs: number): Promise<boolean> {
    if (this.addresses.size > 0) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, limitMs).unref();
        this.onQuiet = () => (clearTimeout(timer), resolve());
      });
      for (const address of this.addresses.values()) this.givenUp.add(address);
      this.addresses.clear();
    }
    const { hasNews } = this;
    this.hasNews = false;
    return hasNews;
  }
}
