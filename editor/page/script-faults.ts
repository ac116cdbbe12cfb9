import { whyWithheld } from '../../stage/fetch-own';

interface Caught {
  readonly event: Event;
  /** An event forgets its target once it has been sent. */
  readonly target: EventTarget | null;
  readonly script?: Element | null;
}

/** Our servers can put a listener before the page's first script, which fills this list. */
const CAUGHT = Symbol.for('impresario.errors');
const EVENTS = ['error', 'unhandledrejection', 'securitypolicyviolation'];
const MAX_CAUGHT = 100;
const MAX_NAMED = 3;
const MAX_MESSAGE_LENGTH = 200;
const PROBE_LIMIT_MS = 2000;

/** The last part of an address, which leaves out the server's token. */
function fileNameOf(address: string): string {
  if (!URL.canParse(address)) return address;
  const name = new URL(address).pathname.split('/').at(-1)!;
  try {
    return decodeURIComponent(name) || 'index.html';
  } catch {
    return name;
  }
}

const nameOf = (script: Element): string => script.getAttribute('src') ?? 'in the page';
const notLoaded = (script: HTMLScriptElement): string =>
  script.src
    ? `The script ${nameOf(script)} did not load.`
    : 'A module in the page could not load its imports.';
const shortened = (text: string): string => text.slice(0, MAX_MESSAGE_LENGTH).replace(/\.$/, '');

function describe({ event, target, script }: Caught): string | undefined {
  if (target instanceof HTMLScriptElement && event.type === 'error') return notLoaded(target);
  if (event instanceof ErrorEvent) {
    // Of a script from another origin, the browser tells only that it threw.
    if (!event.filename) return `${script ? `The script ${nameOf(script)}` : 'A script'} threw an error.`;
    const message = shortened(event.message.replace(/^Uncaught /, ''));
    return `${fileNameOf(event.filename)}:${event.lineno} threw ${message}.`;
  }
  if (event instanceof PromiseRejectionEvent) {
    const place = /(\w+:\/\/[^\s()]+?):(\d+):\d+/.exec(String(event.reason?.stack));
    const who = place ? `${fileNameOf(place[1]!)}:${place[2]}` : 'A script';
    return `${who} threw ${shortened(String(event.reason))}.`;
  }
  if (!(event instanceof SecurityPolicyViolationEvent) || event.disposition !== 'enforce') return undefined;
  if (!event.effectiveDirective.startsWith('script-src')) return undefined;
  const what = URL.canParse(event.blockedURI)
    ? fileNameOf(event.blockedURI)
    : `the script at ${fileNameOf(event.sourceFile)}:${event.lineNumber}`;
  return `The page’s Content Security Policy blocked ${what}.`;
}

/** Asks the browser's record of the request, and where that says nothing, loads the file without running it. */
function hasFailed({ src, crossOrigin, nonce, integrity }: HTMLScriptElement): Promise<boolean> {
  const [entry] = performance.getEntriesByName(src) as PerformanceResourceTiming[];
  if (entry?.responseStatus) return Promise.resolve(entry.responseStatus >= 400);
  const link = document.createElement('link');
  Object.assign(link, { rel: 'preload', as: 'script', href: src, crossOrigin, nonce, integrity });
  return new Promise<boolean>((resolve) => {
    link.addEventListener('load', () => resolve(false));
    link.addEventListener('error', () => resolve(true));
    setTimeout(resolve, PROBE_LIMIT_MS, false);
    document.head.append(link);
  }).finally(() => link.remove());
}

/** Which of the page's scripts threw or did not load. Make it while the editor's own script is running. */
export class ScriptFaults {
  readonly #caught: Caught[];
  /** The scripts that ran before anything of ours listened. */
  readonly #unwatched: HTMLScriptElement[] = [];

  /** `isServed` says that the page comes from `impresario edit`, which may withhold a file. */
  constructor(private readonly isServed: boolean) {
    const early = (window as unknown as Record<symbol, Caught[] | undefined>)[CAUGHT];
    this.#caught = early ?? [];
    if (early) return;
    this.#unwatched = [...document.scripts].filter(
      (script) => script !== document.currentScript && /^(|module|.*(java|ecma)script)$/i.test(script.type),
    );
    const keep = (event: Event): unknown =>
      this.#caught.length < MAX_CAUGHT &&
      this.#caught.push({ event, target: event.target, script: document.currentScript });
    for (const type of EVENTS) addEventListener(type, keep, true);
  }

  get hasSeenAll(): boolean {
    return this.#unwatched.length === 0;
  }

  /** A sentence for each fault, the earliest first. */
  async describe(): Promise<string[]> {
    const linked = this.#unwatched.filter(({ src, noModule }) => src && !noModule);
    const failed = await Promise.all(linked.map(hasFailed));
    const withReason = async (sentence: string | undefined, script: unknown): Promise<string | undefined> =>
      (this.isServed &&
        script instanceof HTMLScriptElement &&
        (await whyWithheld(script.src))?.replace(/\.?$/, '.')) ||
      sentence;
    const sentences = await Promise.all([
      ...linked.filter((_, index) => failed[index]).map((script) => withReason(notLoaded(script), script)),
      ...this.#caught.map((caught) => withReason(describe(caught), caught.target)),
    ]);
    const faults = [...new Set(sentences)].filter((sentence) => sentence !== undefined);
    if (faults.length > MAX_NAMED)
      return [...faults.slice(0, MAX_NAMED), `The browser’s console has ${faults.length - MAX_NAMED} more.`];
    const mayHaveThrown = this.#unwatched.length > 0 && !faults.some((fault) => fault.includes(' threw '));
    return mayHaveThrown
      ? [...faults, 'If an earlier script threw, the browser’s console names it.']
      : faults;
  }
}
