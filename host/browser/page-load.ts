import { setTimeout as wait } from 'node:timers/promises';
import type { Tab } from './devtools/tab';

/** A navigation that is under way. It follows the page on, if that sends itself elsewhere while it loads. */
export interface PageLoad {
  /** Gives the HTTP status once the markup is read. Rejects if nothing answers. */
  parsed: Promise<{ status: number; text(): Promise<string> }>;
  /** Resolves at the `load` event, or after `limitMs`. */
  loaded(limitMs: number): Promise<unknown>;
}

/** The tab's `Network` events must be on. */
export function startLoading(tab: Tab, url: string): PageLoad {
  const { session } = tab;
  let status: number | undefined;
  session.on('Network.responseReceived', ({ type, response }) => {
    if (type === 'Document') status ??= response.status;
  });
  const event = (name: 'Page.domContentEventFired' | 'Page.loadEventFired'): Promise<unknown> =>
    Promise.race([new Promise((resolve) => session.once(name, resolve)), session.ended]);
  const [parsing, loading] = [event('Page.domContentEventFired'), event('Page.loadEventFired')];
  for (const each of [parsing, loading]) each.catch(() => {});

  const parse = async (): PageLoad['parsed'] => {
    await tab.goto(url);
    await parsing;
    return { status: status ?? 200, text: () => tab.evaluate('document.documentElement.textContent') };
  };
  return {
    parsed: parse(),
    loaded: (limitMs) => Promise.race([loading, wait(limitMs, undefined, { ref: false })]),
  };
}
