import { beforeCall } from './before-call';
import { hashOf } from './hash';
import { nextTask, type Realm } from './real-time';
import type { Timers, Wait } from './timers';

/** A timer that waits longer than this is the slide's own, whatever it then does. */
const LONGEST_DELAY_MS = 200;
/** MathJax 2 does all its work through timers, and takes its last message away after 600 ms. */
const LONGEST_MATHJAX_DELAY_MS = 1000;
/** A chain of timers that goes on for longer than this with no request is an animation. */
const MAX_QUIET_LINKS = 10;
/** One that makes more requests than this is a poll or a slide show. */
const MAX_REQUESTS = 30;
const RESPONSE_READERS = ['json', 'text', 'blob', 'arrayBuffer'] as const;
const LOADED_ELEMENTS = ['script', 'link', 'iframe', 'object', 'embed'];

/** A timer or an animation frame callback, as a link in the chain of those that led to it. */
interface Link {
  /** The same in every copy of the page. */
  key: string;
  /** Where in the page's scripts it was set. */
  site: string;
  parent?: Link;
  children: Link[];
  wait: Wait;
  /** When it would be due if time passed. */
  dueMs: number;
  /** Set if the answer to a request set it. */
  followsResponse: boolean;
  isMathJax: boolean;
  /** How many links in a row before it made no request, and how many made one. */
  quietLinks: number;
  requests: number;
  hasRun?: boolean;
  hasRequested?: boolean;
}

const leadsToRequest = (link: Link): boolean => link.hasRequested || link.children.some(leadsToRequest);

/** Whether the script that runs has just been loaded on the side, or is handling the end of a request. */
function isAnswering({ event, document }: Realm): boolean {
  if (!event)
    return Boolean(
      document.currentScript?.matches('[src]') && (document.currentScript as HTMLScriptElement).async,
    );
  const source = event.target as Partial<Element & XMLHttpRequest> | null;
  const isPreloaded = source?.localName === 'img' && !source.isConnected;
  const isRequest = source?.upload !== undefined || LOADED_ELEMENTS.includes(source?.localName ?? '');
  return /^(load|error|readystatechange)/.test(event.type) && (isRequest || isPreloaded);
}

function siteOfCaller(): string {
  const callers = new Error().stack?.match(/https?:[^\s)]+/g) ?? [];
  return callers.map((caller) => caller.replace(/\?.*?(?=:\d+:\d+$)/, '')).join();
}

/**
 * Runs the timers through which a page loads, ahead of their time, while the clock stands still.
 *
 * A loader's timer and an animation's look alike until they have run. So each short timer is tried, with what it sets
 * in turn, and the recorder says after each whether a request followed. `end` names those that proved to be no part
 * of loading, so that a fresh copy of the page can leave them to their time.
 */
export class LoadingTurns {
  /** Counts the requests that scripts have made by `fetch` and `XMLHttpRequest`. */
  requests = 0;
  private isBeforeFirstFrame = true;
  private isAfterResponse = false;
  private readonly waiting = new Map<number, Link>();
  private readonly siblingCounts = new Map<string, number>();
  private tried: Link[] = [];
  private current?: Link;

  constructor(private readonly timers: Timers) {
    timers.onWait = (wait) => this.note(wait);
  }

  install(realm: Realm): void {
    const noteAnswer = (owner: object, name: string): void => {
      const apply = (method: () => Promise<unknown>, target: unknown, args: unknown[]): Promise<unknown> =>
        (Reflect.apply(method, target, args) as Promise<unknown>).finally(() => {
          this.isAfterResponse = true;
          void nextTask().then(() => (this.isAfterResponse = false));
        });
      Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { apply }));
    };
    beforeCall(realm, 'fetch', () => this.requests++);
    beforeCall(realm.XMLHttpRequest.prototype, 'send', () => this.requests++);
    noteAnswer(realm, 'fetch');
    for (const name of RESPONSE_READERS) noteAnswer(realm.Response.prototype, name);
  }

  /**
   * Gives the script of the next turn, if there is one. `hasRequested` tells of the turn before. With `ownKeys` any
   * short timer but those is tried; without, only those that are known to belong to loading.
   */
  next(hasRequested: boolean, ownKeys: string[] | null): (() => void) | undefined {
    if (this.current) this.current.hasRequested = hasRequested;
    for (const [id, link] of this.waiting) {
      if (!this.timers.isWaiting(id)) this.waiting.delete(id);
      else if (link.parent && link.parent === this.current) {
        link.quietLinks = hasRequested ? 0 : link.parent.quietLinks + 1;
        link.requests = link.parent.requests + Number(hasRequested);
        link.followsResponse = hasRequested || link.parent.followsResponse;
      }
    }
    const ready = [...this.waiting.values()].filter(
      (link) =>
        this.isShort(link) &&
        !this.isEndless(link) &&
        (link.followsResponse || link.isMathJax || (ownKeys !== null && link.wait.kind !== 'frame')) &&
        !ownKeys?.includes(link.key),
    );
    const link = (this.current = ready.sort((one, other) => one.dueMs - other.dueMs)[0]);
    if (!link) return undefined;
    link.hasRun = true;
    this.tried.push(link);
    this.waiting.delete(link.wait.id);
    return () => this.timers.runEarly(link.wait.id);
  }

  /** Gives the keys of the timers that were tried and should have been left to their time. */
  end(): string[] {
    const isOwn = (link: Link): boolean => {
      if (link.isMathJax) return false;
      if (this.repeatsRequest(link, link.site)) return true;
      if (link.wait.delayMs === 0 || leadsToRequest(link)) return false;
      // An interval that stops at its first tick was waiting for something that has now come.
      const wasPoll =
        link.wait.kind === 'interval' &&
        !link.parent &&
        link.children.every(({ wait }) => wait.id !== link.wait.id);
      return !(link.followsResponse || wasPoll) || this.goesOn(link);
    };
    const keys = this.tried.filter(isOwn).map(({ key }) => key);
    for (const link of this.waiting.values()) link.parent = undefined;
    this.tried = [];
    this.current = undefined;
    this.isBeforeFirstFrame = false;
    this.siblingCounts.clear();
    return keys;
  }

  private isShort({ wait, isMathJax }: Link): boolean {
    return wait.delayMs <= (isMathJax ? LONGEST_MATHJAX_DELAY_MS : LONGEST_DELAY_MS);
  }

  private isEndless({ quietLinks, requests, isMathJax }: Link): boolean {
    return !isMathJax && (quietLinks >= MAX_QUIET_LINKS || requests >= MAX_REQUESTS);
  }

  /** Whether a chain from here had not come to an end when the turns did. */
  private goesOn(link: Link): boolean {
    if (!link.hasRun) return this.isShort(link) && this.timers.isWaiting(link.wait.id);
    return link.children.some((child) => this.goesOn(child));
  }

  private repeatsRequest(link: Link, site: string): boolean {
    if (link.requests >= MAX_REQUESTS - 1 && link.site === site) return this.goesOn(link);
    return link.children.some((child) => this.repeatsRequest(child, site));
  }

  private note(wait: Wait): void {
    const { current: parent } = this;
    const { MathJax } = wait.realm as Realm & { MathJax?: { Hub?: unknown } };
    const followsResponse = this.isAfterResponse || isAnswering(wait.realm);
    if (!this.isBeforeFirstFrame && !parent && !followsResponse && !MathJax?.Hub) return;
    const isTick = parent?.wait.id === wait.id;
    const callers = siteOfCaller();
    const site = isTick ? parent.site : `${wait.delayMs} ${callers}`;
    const isMathJax = Boolean(MathJax?.Hub) && wait.kind === 'timeout' && /^[^,]*mathjax/i.test(callers);
    if (!this.isBeforeFirstFrame && !parent && !followsResponse && !isMathJax) return;
    const stem = `${parent?.key ?? ''}/${hashOf(site)}`;
    const place = this.siblingCounts.get(stem) ?? 0;
    this.siblingCounts.set(stem, place + 1);
    const dueMs = (parent?.dueMs ?? this.timers.nowMs) + wait.delayMs;
    const link: Link = {
      key: `${stem}.${place}`,
      site,
      parent,
      children: [],
      wait,
      dueMs,
      followsResponse,
      isMathJax,
      quietLinks: 0,
      requests: 0,
    };
    parent?.children.push(link);
    this.waiting.set(wait.id, link);
  }
}
