import type { PageServices } from '../protocol';
import { EmbeddedPages } from './embedded-pages';
import { Files } from './files';
import { LoadingTurns } from './loading-turns';
import { Marquees } from './marquees';
import { Media } from './media';
import type { Look, Mover } from './mover';
import { Overrides } from './overrides';
import { Pictures } from './pictures';
import { nextRendering, type Realm, realNow, realSetTimeout } from './real-time';
import { Scopes } from './scopes';
import { Scrolling } from './scrolling';
import { keepSharp } from './sharpness';
import { Scene } from './speed/scene';
import { SvgAnimations } from './svg-animations';
import { TaskBreaks } from './task-breaks';
import { Timers } from './timers';
import { WebAnimations } from './web-animations';

/** Times closer than this are the same time: a frame's, worked out by division, and a timer's. */
const SAME_TIME_MS = 1e-6;
/** An event's handler can start another animation at once, and so on. */
const MAX_EVENT_ROUNDS = 5;
const MAX_FINISH_ROUNDS = 10;
const DISPLAY_FRAME_MS = 1000 / 60;

/** The one clock of a page and of its own frames. Nothing in them moves except through `advanceTo`. */
export class Clock {
  readonly scopes = new Scopes();
  readonly scene: Scene = new Scene(this);
  readonly breaks = new TaskBreaks(this.scopes);
  readonly files = new Files();
  private readonly overrides = new Overrides();
  readonly animations = new WebAnimations(this.scopes);
  readonly media = new Media(this.scopes, this.files, () => this.nowMs);
  readonly pictures = new Pictures(this.scopes, this.overrides, this.files);
  readonly marquees = new Marquees(this.scopes);
  readonly loading: LoadingTurns;
  readonly real = { now: realNow, setTimeout: realSetTimeout, nextRendering };
  /** Workers have clocks of their own. */
  workers = 0;
  randomDraws = 0;
  /** How often the clock has run the page's script: timers, frame callbacks, cues and events of media. */
  scriptRuns = 0;
  /** Leaves videos and animated pictures where they are until `show`. A frame whose picture is known then costs nothing. */
  defersShowing = false;
  private readonly svg = new SvgAnimations(this.scopes);
  private readonly scrolling = new Scrolling(this.overrides, () => this.nowMs);
  private readonly movers: Mover[] = [
    this.animations,
    this.svg,
    this.media,
    this.scrolling,
    this.marquees,
    this.pictures,
  ];
  private readonly embedded = new EmbeddedPages(this.scopes);
  private readonly timers: Timers;
  private readonly adopted = new WeakSet<object>();
  private hasChanged = true;
  private seenRevision = 0;
  private eventRounds = 0;

  /** `epochMs` is the date at which the clock starts. */
  constructor(epochMs: number) {
    this.timers = new Timers(epochMs);
    this.loading = new LoadingTurns(this.timers);
  }

  get nowMs(): number {
    return this.timers.nowMs;
  }

  /** Until when nothing is going to happen by itself. */
  get quietUntilMs(): number {
    const isBusy = this.timers.wantsFrame || this.movers.some((mover) => mover.isRunning);
    return isBusy ? this.nowMs : Math.min(this.nextTaskMs, this.pictures.nextChangeMs) - SAME_TIME_MS;
  }

  /** When the page's script may next run: for an animation frame, a timer, or the end of something. */
  get nextTaskMs(): number {
    const frameMs = this.timers.wantsFrame ? this.nowMs + DISPLAY_FRAME_MS : Infinity;
    const endsMs = this.movers.map((mover) => mover.nextEndMs);
    return Math.min(frameMs, this.timers.nextDueMs, this.media.nextDueMs, ...endsMs);
  }

  /** How everything that moves without script looks at present. */
  looks(): Look[] {
    return this.movers.flatMap((mover) => mover.looks());
  }

  /** Puts a window under the clock, before any of its scripts has run. */
  adopt(realm: Realm): void {
    this.scopes.watch(realm.document);
    // A frame's first page inherits the globals of the blank one before it.
    if (this.adopted.has(realm.Math)) return;
    this.adopted.add(realm.Math);
    const { timers, scopes, files, overrides, svg, media, scrolling, loading, scene, breaks } = this;
    for (const part of [timers, scopes, files, overrides, svg, media, scrolling, loading, scene, breaks])
      part.install(realm);
    realm.Math.random = () => this.random();
    realm.Worker = new Proxy(realm.Worker, {
      construct: (RealWorker, args, target) => (this.workers++, Reflect.construct(RealWorker, args, target)),
    });
  }

  /** Runs the page up to a time, stopping at each timer and at the end of each animation. */
  async advanceTo(targetMs: number): Promise<void> {
    for (;;) {
      const dueMs = this.timers.nextDueMs;
      if (dueMs <= this.nowMs + SAME_TIME_MS) {
        await this.run(() => this.timers.runNext());
        continue;
      }
      const mediaDueMs = this.media.nextDueMs;
      if (mediaDueMs <= this.nowMs + SAME_TIME_MS) {
        const tell = await this.media.runDue();
        await (tell ? this.run(tell) : this.survey());
        continue;
      }
      if (this.nowMs >= targetMs) return;
      const fromMs = this.nowMs;
      const toMs = Math.min(targetMs, dueMs, mediaDueMs, ...this.movers.map((mover) => mover.nextEndMs));
      this.timers.nowMs = toMs;
      const running = this.movers.filter((mover) => mover.isRunning);
      for (const mover of running)
        if (mover.move(fromMs, toMs, this.hasChanged || this.timers.wantsFrame)) this.hasChanged = true;
      if (running.length > 0) await this.survey();
    }
  }

  /** Runs script at the present time, as a task of its own. */
  async run(script: () => void): Promise<void> {
    await this.media.catchUpForScript();
    this.scriptRuns++;
    script();
    this.hasChanged = true;
    await this.breaks.take();
    this.timers.endTask();
    await this.survey();
  }

  /** Runs the callbacks of `requestAnimationFrame`. */
  async runFrameCallbacks(): Promise<void> {
    if (!this.timers.wantsFrame) return;
    await this.media.catchUpForScript();
    const callbacks = this.timers.runFrame();
    while (!callbacks.next().done) await this.breaks.take();
    await this.run(() => {});
  }

  /** Ends the transitions, or else everything that has an end, and what the end events of that start. */
  async finishAnimations(onlyTransitions: boolean): Promise<void> {
    await this.advanceTo(this.nowMs);
    for (let round = 0; round < MAX_FINISH_ROUNDS && this.animations.finish(onlyTransitions); round++) {
      await this.run(() => {});
      await this.advanceTo(this.nowMs);
    }
  }

  /** Finds what has begun or ended, and lets the browser send the events for it. */
  async survey(): Promise<void> {
    for (let round = 0; round < MAX_EVENT_ROUNDS; round++) {
      const owesEvents = this.movers.map((mover) => mover.survey(this.nowMs)).includes(true);
      const hasLoaded = (await this.media.load()) || (await this.marquees.load());
      if (!hasLoaded && !owesEvents) return;
      this.hasChanged = true;
      this.eventRounds++;
      await nextRendering();
    }
    for (const mover of this.movers) mover.survey(this.nowMs);
  }

  /**
   * Makes the page ready for a picture. Gives whether that can differ from the one at the last call. Unless the
   * picture `isSeen`, videos and animated pictures are left where they are.
   */
  async present(isSeen = true): Promise<boolean> {
    if (this.scopes.revision !== this.seenRevision) {
      await this.embedded.load();
      keepSharp(this.scopes);
    }
    const { revision } = this.scopes;
    const hasChanged = this.hasChanged || revision !== this.seenRevision;
    if (hasChanged) {
      await this.survey();
      this.scene.present();
    }
    this.hasChanged = false;
    this.seenRevision = revision;
    const isDue = hasChanged || this.pictures.isDue(this.nowMs);
    return (
      (isDue ? await this.catchUp(isSeen) : await this.media.catchUp(isSeen, this.defersShowing)) ||
      hasChanged
    );
  }

  /** Brings the videos and animated pictures that are in sight to the clock's time. Gives whether any changed. */
  async catchUp(isSeen = true): Promise<boolean> {
    const stamp = [this.scopes.revision, this.scriptRuns, this.eventRounds].join();
    const changes = [
      await this.media.catchUp(isSeen, this.defersShowing),
      await this.pictures.catchUp(this.nowMs, stamp, isSeen),
    ];
    if (!this.defersShowing) await this.pictures.show();
    return changes.includes(true);
  }

  /** Whether the page looks as `looks` says only after `show`. */
  get isBehind(): boolean {
    return this.media.isBehind || this.pictures.isBehind;
  }

  async show(): Promise<void> {
    await this.media.seek();
    await this.pictures.show();
  }

  /** The same numbers on every run (a Weyl sequence through MurmurHash3's finaliser), so a deck films the same. */
  private random(): number {
    let bits = Math.imul(++this.randomDraws, 0x9e3779b9);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}

declare global {
  interface Window extends PageServices {
    ImpresarioClock: Clock;
    /** The date at which the clock starts, the same for every copy of the page. */
    ImpresarioEpochMs: number;
  }
}
