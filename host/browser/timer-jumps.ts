declare global {
  /** Moves the page's clock on, and runs once each timer that is then due. */
  function ImpresarioJump(ms: number): void;
}

/** Runs in a page before its own scripts, and gives it `ImpresarioJump`. Between jumps, time passes as ever. */
export function allowJumps(): void {
  const { setTimeout: startReal, clearTimeout: stopReal } = window;
  const realNow = performance.now.bind(performance);
  const timers = new Map<number, { run: () => void; dueMs: number; realId: number }>();
  let [lastId, jumpedMs] = [0, 0];
  const now = (): number => realNow() + jumpedMs;

  const stop = (id: number): void => {
    stopReal(timers.get(id)?.realId);
    timers.delete(id);
  };
  const start = (id: number, work: () => unknown, delayMs: number, repeats: boolean): number => {
    const run = (): void => {
      stop(id);
      if (repeats) start(id, work, delayMs, repeats);
      work();
    };
    timers.set(id, { run, dueMs: now() + delayMs, realId: startReal(run, delayMs) });
    return id;
  };
  const starter =
    (repeats: boolean) =>
    (handler: TimerHandler, delay: unknown, ...args: unknown[]): number => {
      const work = (): unknown =>
        typeof handler === 'function' ? handler.apply(window, args) : window.eval(String(handler));
      return start(++lastId, work, Math.max(0, Number(delay) | 0), repeats);
    };
  const jump = (ms: number): void => {
    jumpedMs += ms;
    const due = [...timers].filter(([, { dueMs }]) => dueMs <= now());
    for (const [id, { run }] of due.sort(([, one], [, other]) => one.dueMs - other.dueMs)) {
      try {
        if (timers.has(id)) run();
      } catch (error) {
        reportError(error);
      }
    }
  };

  const { now: realDate } = Date;
  Date.now = () => realDate() + jumpedMs;
  performance.now = now;
  Object.assign(window, {
    ...{ setTimeout: starter(false), setInterval: starter(true), clearTimeout: stop, clearInterval: stop },
    ImpresarioJump: jump,
    Date: new Proxy(Date, {
      construct: (RealDate, args, target) =>
        Reflect.construct(RealDate, args.length > 0 ? args : [RealDate.now()], target),
    }),
  });
}
