import type { Session } from '../../host/browser/devtools/connection';
import { printable } from '../../host/printable';
import { withoutTokens } from '../../host/server/own-servers';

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

interface Thrown {
  text: string;
  url?: string;
  /** From 0. */
  lineNumber: number;
  exception?: { description?: string; value?: unknown };
}

/** Notes the files that a page did not get, and the errors that its scripts threw. */
export class LoadProblems {
  private readonly requests = new Map<string, { url: string; noun?: string }>();
  /** Refusals can be heard of before their requests, since another process tells of them. */
  private readonly earlyRefusals = new Map<string, { status: number; headers: object }>();
  private readonly failures = new Set<string>();
  /** The names of files that the deck's server has refused, and has told of itself. */
  private readonly withheld = new Set<string>();
  private readonly errors = new Map<number, string>();

  constructor(
    session: Session,
    private readonly deckUrl: string,
  ) {
    session.on('Network.requestWillBeSent', ({ requestId, request: { url }, type = 'Other' }) => {
      const noun = NOUNS[type];
      if (url.startsWith('http') && !this.requests.has(requestId))
        this.requests.set(requestId, { url, noun });
      const refusal = this.earlyRefusals.get(requestId);
      this.earlyRefusals.delete(requestId);
      if (refusal) this.noteAnswer(requestId, refusal.status, refusal.headers);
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
    session.on('Runtime.exceptionThrown', ({ exceptionDetails }) => {
      const sentence = this.describe(exceptionDetails);
      if (this.errors.size < MAX_ERRORS && ![...this.errors.values()].includes(sentence))
        this.errors.set(exceptionDetails.exceptionId, sentence);
    });
    // A promise's rejection was handled after all.
    session.on('Runtime.exceptionRevoked', ({ exceptionId }) => this.errors.delete(exceptionId));
  }

  /** `missingAssets` are the names of fonts, pictures and media that did not load at the start. */
  sentences(missingAssets: string[]): string[] {
    const missing = missingAssets.map(decode).filter((name) => !this.withheld.has(name));
    const others = [...this.failures].filter((what) => !missing.includes(what));
    const files = [...missing, ...others].map((what) => `${what} did not load`);
    return [...files, ...this.errors.values()].map(printable);
  }

  private noteAnswer(requestId: string, status: number, headers: object): void {
    if (status < 400) return;
    const request = this.requests.get(requestId);
    if (!request) return void this.earlyRefusals.set(requestId, { status, headers });
    const isWithheld = Object.keys(headers).some((name) => name.toLowerCase() === 'x-impresario-withheld');
    if (!isWithheld) return this.fail(requestId);
    this.withheld.add(fileNameOf(request.url));
    this.requests.delete(requestId);
  }

  private fail(requestId: string): void {
    const { url, noun } = this.requests.get(requestId) ?? {};
    if (url && noun !== undefined) this.failures.add(noun ? noun + this.shorten(url) : fileNameOf(url));
    this.requests.delete(requestId);
  }

  private describe({ text, url, lineNumber, exception }: Thrown): string {
    const [message, ...stack] = String(exception?.description ?? exception?.value ?? text).split('\n');
    // The clock reports the errors of timers, so the place that the browser gives can be in its script.
    const [, file = url, line = lineNumber + 1] =
      /^\s+at .*?(https?:\/\/\S+?):(\d+):\d+\)?$/m.exec(stack.join('\n')) ?? [];
    const place = file?.startsWith('http') ? ` (${this.shorten(file)}:${line})` : '';
    return `a script threw ${this.withShortAddresses(message!).slice(0, MESSAGE_LENGTH)}${place}`;
  }

  private withShortAddresses(text: string): string {
    return withoutTokens(text.replace(ADDRESS, (url) => (URL.canParse(url) ? this.shorten(url) : url)));
  }

  private shorten(url: string): string {
    const { origin, host, pathname } = new URL(url);
    const folder = new URL('.', this.deckUrl);
    if (origin !== folder.origin) return host + decode(pathname);
    return pathname.startsWith(folder.pathname) && pathname !== folder.pathname
      ? decode(pathname.slice(folder.pathname.length))
      : fileNameOf(url);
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
