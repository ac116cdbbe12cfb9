import type { Realm } from './real-time';

interface Timer {
  realm: Realm;
  run: () => void;
  dueMs: number;
  /** Set for an interval. */
  everyMs?: number;
  /** How many timers in a row led to this one. */
  depth: number;
}

/** A timer, one tick of an interval, or a request for an animation frame. */
export interface Wait {
  id: number;
  kind: 'timeout' | 'interval' | 'frame';
  delayMs: number;
  realm: Realm;
}

const FRAME_MS = 16;
/** As in browsers, a chain of timers slows to this after a few links, so that time always passes. */
const CHAINED_DELAY_MS = 4;
const UNSLOWED_DEPTH = 5;
const IDLE_BUDGET_MS = 50;
/** A script that reads the time this often in one go is waiting for it to pass. */
const BUSY_READS = 200_000;
const BUSY_MS_PER_READ = 0.001;

/** Timers, animation frames and the time of day, which stand still until `nowMs` is moved. */
export class Timers {
  nowMs = 0;
  /** Is told of each wait as it begins. */
  onWait?: (wait: Wait) => void;
  private readonly timers = new Map<number, Timer>();
  private readonly frameCallbacks = new Map<number, { realm: Realm; run: () => void }>();
  private lastId = 0;
  private depth = 0;
  private reads = 0;
  private busyMs = 0;

  constructor(private readonly epochMs: number) {}

  /** When the next timer is due, or `Infinity`. */
  get nextDueMs(): number {
    return this.first()?.[1].dueMs ?? Infinity;
  }

  get wantsFrame(): boolean {
    return this.frameCallbacks.size > 0;
  }

  /** Runs the timer that is due first. */
  runNext(): void {
    this.runEarly(this.first()![0]);
  }

  isWaiting(id: number): boolean {
    return this.timers.has(id) || this.frameCallbacks.has(id);
  }

  /** Runs a timer or a frame callback now, whether or not it is due. */
  runEarly(id: number): void {
    const callback = this.frameCallbacks.get(id);
    if (this.frameCallbacks.delete(id)) return this.call(callback!);
    const timer = this.timers.get(id);
    if (!timer) return;
    const { realm, everyMs } = timer;
    this.depth = timer.depth;
    if (everyMs === undefined || realm.closed) this.timers.delete(id);
    else Object.assign(timer, this.schedule(everyMs));
    this.call(timer);
    if (everyMs !== undefined && this.timers.has(id))
      this.onWait?.({ id, kind: 'interval', delayMs: everyMs, realm });
  }

  /** To be called when a timer and the promises that it settled have run. */
  endTask(): void {
    this.depth = 0;
  }

  /** Runs the animation frame callbacks that are waiting now, one each time that it is asked. */
  *runFrame(): Generator<void> {
    for (const id of [...this.frameCallbacks.keys()]) {
      const callback = this.frameCallbacks.get(id);
      this.frameCallbacks.delete(id);
      if (callback) yield this.call(callback);
    }
  }

  install(realm: Realm): void {
    const add = (handler: TimerHandler, delay: unknown, args: unknown[], repeats: boolean): number => {
      const delayMs = Math.max(0, Number(delay) | 0);
      const run = (): unknown =>
        typeof handler === 'function' ? handler.apply(realm, args) : realm.eval(String(handler));
      const everyMs = repeats ? delayMs : undefined;
      this.timers.set(++this.lastId, { realm, run, everyMs, ...this.schedule(delayMs) });
      this.onWait?.({ id: this.lastId, kind: repeats ? 'interval' : 'timeout', delayMs, realm });
      return this.lastId;
    };
    const clear = (id: unknown): void => void this.timers.delete(Number(id));
    const requestFrame = (callback: FrameRequestCallback): number => {
      this.frameCallbacks.set(++this.lastId, { realm, run: () => callback(this.read()) });
      this.onWait?.({ id: this.lastId, kind: 'frame', delayMs: FRAME_MS, realm });
      return this.lastId;
    };
    const cancelFrame = (id: number): void => void this.frameCallbacks.delete(id);
    const idle = (): IdleDeadline => {
      const endMs = this.read() + IDLE_BUDGET_MS;
      return { didTimeout: false, timeRemaining: () => Math.max(0, endMs - this.read()) };
    };
    Object.assign(realm, {
      setTimeout: (handler: TimerHandler, delay: unknown, ...args: unknown[]) =>
        add(handler, delay, args, false),
      setInterval: (handler: TimerHandler, delay: unknown, ...args: unknown[]) =>
        add(handler, delay, args, true),
      requestIdleCallback: (callback: IdleRequestCallback) => add(() => callback(idle()), 1, [], false),
      clearTimeout: clear,
      clearInterval: clear,
      cancelIdleCallback: clear,
      requestAnimationFrame: requestFrame,
      webkitRequestAnimationFrame: requestFrame,
      cancelAnimationFrame: cancelFrame,
      webkitCancelAnimationFrame: cancelFrame,
    });
    realm.performance.now = () => this.read();
    Object.defineProperty(realm.performance, 'timeOrigin', { value: this.epochMs, configurable: true });
    this.installDate(realm);
  }

  private installDate(realm: Realm): void {
    const now = (): number => Math.floor(this.epochMs + this.read());
    realm.Date.now = now;
    realm.Date = realm.Date.prototype.constructor = new Proxy(realm.Date, {
      apply: (RealDate) => new RealDate(now()).toString(),
      construct: (RealDate, args, target) =>
        Reflect.construct(RealDate, args.length ? args : [now()], target),
    });
  }

  private read(): number {
    if (this.reads++ === 0) queueMicrotask(() => (this.reads = 0));
    if (this.reads > BUSY_READS) this.busyMs += BUSY_MS_PER_READ;
    return this.nowMs + this.busyMs;
  }

  private schedule(delayMs: number): Pick<Timer, 'dueMs' | 'depth'> {
    const leastMs = this.depth > UNSLOWED_DEPTH ? CHAINED_DELAY_MS : 0;
    return { dueMs: this.nowMs + Math.max(delayMs, leastMs), depth: this.depth + 1 };
  }

  private first(): [number, Timer] | undefined {
    let first: [number, Timer] | undefined;
    for (const entry of this.timers) if (!first || entry[1].dueMs < first[1].dueMs) first = entry;
    return first;
  }

  private call({ realm, run }: Pick<Timer, 'realm' | 'run'>): void {
    try {
      if (!realm.closed) run();
    } catch (error) {
      realm.reportError(error);
    }
  }
}
