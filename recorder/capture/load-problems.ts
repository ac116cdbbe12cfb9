import type { CDPSession, Page } from 'playwright-core';
import { printable } from '../../host/printable';

const NOUNS: Record<string, string> = {
  Script: 'the script ',
  Stylesheet: 'the style sheet ',
  Image: '',
  Document: 'the frame ',
};
/** A script that throws on every frame may say something new each time. */
const MAX_ERRORS = 5;
const MESSAGE_LENGTH = 200;
const ADDRESS = /\bhttps?:\/\/[^\s'")]+/g;

/** Notes the files that a page did not get, and the errors that its scripts threw. */
export class LoadProblems {
  private readonly requests = new Map<string, { url: string; noun?: string }>();
  private readonly failures = new Set<string>();
  /** The names of files that the deck's server has refused, and has told of itself. */
  private readonly withheld = new Set<string>();
  private readonly errors = new Set<string>();

  constructor(
    page: Page,
    session: CDPSession,
    private readonly deckUrl: string,
  ) {
    session.on('Network.requestWillBeSent', ({ requestId, request: { url }, type = 'Other' }) => {
      const noun = NOUNS[type];
      if (url.startsWith('http') && !this.requests.has(requestId))
        this.requests.set(requestId, { url, noun });
    });
    session.on('Network.responseReceived', ({ requestId, response }) =>
      this.noteAnswer(requestId, response.status, response.headers),
    );
    // The only word of an answer that the browser drops at once, as it does a style sheet of another type.
    session.on('Network.responseReceivedExtraInfo', ({ requestId, statusCode, headers }) =>
      this.noteAnswer(requestId, statusCode, headers),
    );
    session.on('Network.loadingFailed', ({ requestId, canceled }) => canceled || this.fail(requestId));
    session.on('Network.loadingFinished', ({ requestId }) => this.requests.delete(requestId));
    page.on('pageerror', (error) => this.errors.size < MAX_ERRORS && this.errors.add(this.describe(error)));
  }

  /** `missingAssets` are the names of fonts, pictures and media that did not load at the start. */
  sentences(missingAssets: string[]): string[] {
    const missing = missingAssets.map(decode).filter((name) => !this.withheld.has(name));
    const others = [...this.failures].filter((what) => !missing.includes(what));
    return [...[...missing, ...others].map((what) => `${what} did not load`), ...this.errors].map(printable);
  }

  private noteAnswer(requestId: string, status: number, headers: object): void {
    if (status < 400) return;
    const isWithheld = Object.keys(headers).some((name) => name.toLowerCase() === 'x-impresario-withheld');
    if (isWithheld && this.requests.has(requestId))
      this.withheld.add(fileNameOf(this.requests.get(requestId)!.url));
    if (isWithheld) this.requests.delete(requestId);
    else this.fail(requestId);
  }

  private fail(requestId: string): void {
    const { url, noun } = this.requests.get(requestId) ?? {};
    if (url && noun !== undefined) this.failures.add(noun ? noun + this.shorten(url) : fileNameOf(url));
    this.requests.delete(requestId);
  }

  private describe({ name, message, stack }: Error): string {
    const text = `${name ? `${name}: ` : ''}${message}`.split('\n')[0]!;
    const [, url, line] = /^\s+at .*?(https?:\/\/\S+?):(\d+):\d+\)?$/m.exec(stack ?? '') ?? [];
    const place = url ? ` (${this.shorten(url)}:${line})` : '';
    return `a script threw ${this.withoutToken(text).slice(0, MESSAGE_LENGTH)}${place}`;
  }

  /** The first folder in the address of a deck on our server is a secret. */
  private withoutToken(text: string): string {
    const token = /^\/([\da-f]{32})\//.exec(new URL(this.deckUrl).pathname)?.[1];
    const shortened = text.replace(ADDRESS, (url) => (URL.canParse(url) ? this.shorten(url) : url));
    return token ? shortened.replaceAll(`/${token}`, '').replaceAll(token, '…') : shortened;
  }

  private shorten(url: string): string {
    const { origin, host, pathname } = new URL(url);
    const folder = new URL('.', this.deckUrl);
    if (origin !== folder.origin) return host + decode(pathname);
    return pathname.startsWith(folder.pathname) && pathname !== folder.pathname
      ? decode(pathname.slice(folder.pathname.length))
      : fileNameOf(url).replace(/^[\da-f]{32}$/, 'the deck');
  }
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function fileNameOf(url: string): string {
  const { host, pathname } = new URL(url);
  return decode(pathname.split('/').findLast(Boolean) ?? host);
}
