/** The browser's own timers, taken before the virtual clock replaces them. For the clock's bundle only. */
export const realSetTimeout = setTimeout.bind(window);
export const realNow = performance.now.bind(performance);
export const realFetch = fetch.bind(window);
export const { addEventListener: realAddListener } = EventTarget.prototype;
const realRequestFrame = requestAnimationFrame.bind(window);

/** A window with its own globals: the page, or a frame of the same origin in it. */
export type Realm = Window & typeof globalThis;

const channel = new MessageChannel();
const waiting: (() => void)[] = [];
channel.port1.onmessage = () => waiting.shift()?.();

/** Resolves in a later task, so that every promise chain that is under way has run to its end. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    waiting.push(resolve);
    channel.port2.postMessage(null);
  });
}

/** Resolves after the browser has next updated the rendering, which is when it sends animation events. */
export async function nextRendering(): Promise<void> {
  await new Promise(realRequestFrame);
  await nextTask();
}

/** Gives whether `work` ended within `limitMs` of real time. */
export function endsWithin(work: Promise<unknown>, limitMs: number): Promise<boolean> {
  return new Promise((resolve) => {
    realSetTimeout(() => resolve(false), limitMs);
    void work.then(() => resolve(true));
  });
}
