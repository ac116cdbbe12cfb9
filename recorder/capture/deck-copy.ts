import { writeFile } from 'node:fs/promises';
import { InputError, messageOf } from '../../deck/input-error';
import type { BrowserProcess } from '../../host/browser/devtools/browser-process';
import type { Send } from '../../host/browser/devtools/connection';
import type { Tab } from '../../host/browser/devtools/tab';
import { bundleBeside, readBundle } from '../../host/browser/open-page';
import { withDeadline } from '../../host/deadline';
import type { CueRange, PageCalls } from '../protocol';
import { type ClockedPage, type CopyOptions, openClockedPage } from './clocked-page';
import { readPageFile } from './page-files';
import type { PictureSource, SourceMaker } from './pictures/picture';

export type { CopyOptions };

type AsyncCalls<Calls> = Record<keyof Calls, (...args: never[]) => Promise<unknown>>;

/** Makes one of the calls that a script in the page offers. Arguments and results travel as JSON. */
export type Caller<Calls extends AsyncCalls<Calls>> = <Name extends keyof Calls & string>(
  name: Name,
  ...args: Parameters<Calls[Name]>
) => Promise<Awaited<ReturnType<Calls[Name]>>>;

const ASSET_LIMIT_MS = 30_000;
const REQUEST_LIMIT_MS = 10_000;
/** One request can lead to another: a style sheet to a font, say. */
const MAX_REQUEST_ROUNDS = 5;
const MAX_TURNS = 2000;
/** Turns in which requests follow one another with no timer between them. */
const MAX_IDLE_TURNS = 20;
const TURNS_LIMIT_MS = 30_000;

/** The timers that one copy has found to be no part of loading, so that later copies need not find out again. */
const ownTimers = new WeakMap<CueRange, string[]>();

/** One copy of a deck under the virtual clock, and the way to take its picture. Every call has a deadline. */
export class DeckCopy {
  /** The fonts, pictures and media that did not load. */
  missingAssets: string[] = [];
  source!: PictureSource;

  private clocked!: ClockedPage;
  private readonly addedScripts: string[] = [];

  private constructor(
    private readonly browser: BrowserProcess,
    readonly options: CopyOptions,
    private readonly sources: SourceMaker,
  ) {}

  /** Resolves when the deck has started and its assets are loaded. */
  static async open(browser: BrowserProcess, options: CopyOptions, sources: SourceMaker): Promise<DeckCopy> {
    const copy = new DeckCopy(browser, options, sources);
    await copy.load();
    return copy;
  }

  /** It can be another after `begin`. */
  get tab(): Tab {
    return this.clocked.tab;
  }

  call<Name extends keyof PageCalls>(
    name: Name,
    ...args: Parameters<PageCalls[Name]>
  ): Promise<Awaited<ReturnType<PageCalls[Name]>>> {
    return this.callerOf<PageCalls>('ImpresarioRecorder')(name, ...args);
  }

  /** Runs the bundle `impresario.NAME.js`, which puts its calls at `window[globalName]`, and gives the way to them. */
  async addScript<Calls extends AsyncCalls<Calls>>(name: string, globalName: string): Promise<Caller<Calls>> {
    this.addedScripts.push(await readBundle(bundleBeside(this.options.script, name)));
    await this.evaluate(this.addedScripts.at(-1)!);
    return this.callerOf<Calls>(globalName);
  }

  /** Sends a command of the DevTools protocol. */
  readonly send: Send = (method, ...params) => this.inTime(this.tab.session.send(method, ...params));

  /**
   * Puts frame 0 of a range on the screen, with all that it needs loaded. If a timer was tried as part of the loading
   * and turns out to be the slide's own, the page is loaded once more, and that timer is left to its time.
   */
  async begin(range: CueRange): Promise<void> {
    const first = range.hasLeadIn ? { ...range, firstCue: 0, endCue: range.firstCue } : range;
    const known = ownTimers.get(range);
    await this.call('cutTo', first);
    const found = await this.takeTurns(known ?? []);
    if (!known) ownTimers.set(range, found);
    if (!known && found.length > 0) {
      await this.close();
      await this.load();
      await this.call('facts');
      return this.begin(range);
    }
    if (range.hasLeadIn) {
      await this.call('begin', first);
      await this.pass(range.timeline.cues[range.firstCue]!.startMs);
      await this.call('cutTo', range);
      await this.finishLoading();
    }
    await this.call('begin', range);
    await this.waitForRequests();
  }

  /** Lets the timers that belong to loading take turns with requests until the page is quiet. No time passes. */
  async finishLoading(): Promise<void> {
    await this.takeTurns(null);
  }

  /** Lets time pass on the clock with no pictures, and waits for each request on the way. */
  async pass(ms: number): Promise<void> {
    for (let leftMs = ms; leftMs > 0; await this.waitForRequests()) leftMs = await this.call('pass', leftMs);
  }

  /** Sentences about what has not loaded so far, and about scripts that threw. */
  loadWarnings(): string[] {
    return this.clocked.problems.sentences(this.missingAssets);
  }

  /** Waits until what the page has asked for has come and is shown. Gives whether it had asked for anything. */
  async waitForRequests(): Promise<boolean> {
    let round = 0;
    for (; round < MAX_REQUEST_ROUNDS && (await this.clocked.traffic.quiet(REQUEST_LIMIT_MS)); round++)
      await this.call('refresh');
    return round > 0;
  }

  /** Saves what the page would get for an address, which may be relative to it. Gives whether that loaded. */
  async download(url: string, path: string): Promise<boolean> {
    const chunks = await readPageFile(this.send, url).catch(() => undefined);
    if (chunks) await writeFile(path, chunks);
    return chunks !== undefined;
  }

  async close(): Promise<void> {
    await this.tab.close();
  }

  private async load(): Promise<void> {
    const { window, open } = this.sources;
    const beforeLoad = async (tab: Tab): Promise<void> => void (this.source = await open(tab));
    this.clocked = await openClockedPage(this.browser, this.options, { window, beforeLoad });
    this.missingAssets = await this.call('loadAssets', Math.min(ASSET_LIMIT_MS, this.options.timeoutMs / 2));
    await this.waitForRequests();
    for (const script of this.addedScripts) await this.evaluate(script);
  }

  /** See `LoadingTurns` in the page. Gives the keys of the timers that should not have been run. */
  private async takeTurns(ownKeys: string[] | null): Promise<string[]> {
    const endMs = performance.now() + TURNS_LIMIT_MS;
    let idleTurns = 0;
    for (let turn = 0; turn < MAX_TURNS && idleTurns < MAX_IDLE_TURNS && performance.now() < endMs; turn++) {
      const hasRequested = await this.waitForRequests();
      if (await this.call('takeTurn', hasRequested, ownKeys)) continue;
      if (!hasRequested) break;
      idleTurns++;
    }
    return this.call('endTurns');
  }

  private callerOf<Calls extends AsyncCalls<Calls>>(globalName: string): Caller<Calls> {
    // Layout is forced so that the requests which it causes are known before the answer is.
    const laidOut = '(result) => (document.documentElement.getBoundingClientRect(), result)';
    return (name, ...args) =>
      this.evaluate(`${globalName}.${name}(...${JSON.stringify(args)}).then(${laidOut})`);
  }

  private evaluate<Result>(expression: string): Promise<Result> {
    return this.inTime(this.tab.evaluate(expression));
  }

  async inTime<Result>(call: Promise<Result>): Promise<Result> {
    try {
      return await withDeadline(call, this.options.timeoutMs, 'the page hangs: it did not answer');
    } catch (error) {
      throw error instanceof InputError ? error : explain(messageOf(error));
    }
  }
}

function explain(message: string): InputError {
  if (/crashed/i.test(message)) return new InputError('the page crashed; it may have run out of memory');
  if (/Impresario\w+ is not defined|context was destroyed|navigated/i.test(message))
    return new InputError('the page reloaded itself or went to another address');
  if (/no space left|QuotaExceeded/i.test(message))
    return new InputError('cannot write the video: the disk is full (no space left)');
  if (/closed/i.test(message)) return new InputError('the browser ended unexpectedly');
  return new InputError(`the page failed: ${message}`);
}
