import { beforeCall } from './before-call';
import { nextTask, type Realm } from './real-time';
import type { Scopes } from './scopes';
import { watchCalls } from './speed/watch-calls';

/** Promise chains that are longer than this go on beside the next script, alike in every run. */
const MICROTASK_TURNS = 200;
/** Changing one of these makes the browser queue an event. */
const EVENTFUL_ATTRIBUTES = /^(src\w*|href|data|open|popover|poster)$/;

/**
 * The break after a script, in which its promises settle and the events that it has caused are sent. That takes a
 * task, but between two tasks the browser may draw a frame that nobody wants, at the cost of a picture. So while frames
 * are filmed, a script that cannot have caused an event is followed by microtasks alone.
 */
export class TaskBreaks {
  isFilming = false;
  private mayOweEvent = false;
  private hearsMessages = false;
  private address = '';
  private readonly realms = new Set<Realm>();

  constructor(scopes: Scopes) {
    scopes.onMutation(({ attributeName, addedNodes }) => {
      this.mayOweEvent ||=
        EVENTFUL_ATTRIBUTES.test(attributeName ?? '') ||
        [...addedNodes].some(({ nodeType }) => nodeType === Node.ELEMENT_NODE);
    });
  }

  install(realm: Realm): void {
    const hear = (): void => void (this.hearsMessages = true);
    this.realms.add(realm);
    beforeCall(realm.EventTarget.prototype, 'addEventListener', (_, [type]) => type === 'message' && hear());
    for (const { prototype } of [realm.MessagePort, realm.BroadcastChannel])
      watchCalls(prototype, /^onmessage$/, hear);
    watchCalls(realm.HTMLImageElement.prototype, /^src/, () => (this.mayOweEvent = true));
  }

  async take(): Promise<void> {
    if (this.isFilming) for (let turn = 0; turn < MICROTASK_TURNS; turn++) await undefined;
    const needsTask =
      !this.isFilming || this.mayOweEvent || this.address !== location.href || this.isListening();
    [this.mayOweEvent, this.address] = [false, location.href];
    if (needsTask) await nextTask();
  }

  private isListening(): boolean {
    for (const realm of this.realms) {
      try {
        if (realm.closed) this.realms.delete(realm);
        else if (realm.onmessage) return true;
      } catch {
        // The frame has gone to another origin.
        this.realms.delete(realm);
      }
    }
    return this.hearsMessages;
  }
}
