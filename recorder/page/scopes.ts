import type { Realm } from './real-time';

const EVERY_CHANGE = { subtree: true, childList: true, attributes: true, characterData: true };
const REPAINTING_EVENTS = ['load', 'error', 'scroll', 'loadeddata', 'selectionchange', 'focusin'];

/** The page's document, those of its own frames, and their shadow trees: everywhere that things can move. */
export class Scopes {
  /** Counts changes to any of them. */
  private changes = 0;
  private readonly roots = new Set<Document | ShadowRoot>();
  private readonly observer = new MutationObserver((records) => this.note(records));
  private readonly rootListeners: ((root: Document | ShadowRoot) => void)[] = [];
  private readonly mutationListeners: ((record: MutationRecord) => void)[] = [];

  /** A number that is different after each change to the DOM and each thing that has loaded. */
  get revision(): number {
    this.note(this.observer.takeRecords());
    return this.changes;
  }

  onRoot(listener: (root: Document | ShadowRoot) => void): void {
    this.rootListeners.push(listener);
  }

  onMutation(listener: (record: MutationRecord) => void): void {
    this.mutationListeners.push(listener);
  }

  /** Makes a change of the recorder's own, which does not count. */
  unnoticed(change: () => unknown): void {
    this.note(this.observer.takeRecords());
    change();
    this.observer.takeRecords();
  }

  /** Is to be called for each new document, and `install` for each new window. */
  watch(root: Document | ShadowRoot): void {
    if (this.roots.has(root)) return;
    this.roots.add(root);
    this.observer.observe(root, EVERY_CHANGE);
    for (const name of REPAINTING_EVENTS) root.addEventListener(name, () => this.changes++, true);
    if ('fonts' in root) root.fonts.addEventListener('loadingdone', () => this.changes++);
    root.addEventListener('DOMContentLoaded', () => this.watchDeclared(root));
    for (const listener of this.rootListeners) listener(root);
  }

  install(realm: Realm): void {
    realm.Element.prototype.attachShadow = new Proxy(realm.Element.prototype.attachShadow, {
      apply: (attach, host, args) => {
        const root: ShadowRoot = Reflect.apply(attach, host, args);
        this.watch(root);
        return root;
      },
    });
  }

  all(): (Document | ShadowRoot)[] {
    for (const root of this.roots) if (!(root.ownerDocument ?? root).defaultView) this.roots.delete(root);
    return [...this.roots];
  }

  find<Found extends Element>(selector: string): Found[] {
    return this.all().flatMap((root) => [...root.querySelectorAll<Found>(selector)]);
  }

  /** The parser makes the shadow trees that are declared in the markup with no call to `attachShadow`. */
  private watchDeclared(root: Document | ShadowRoot): void {
    for (const { shadowRoot } of root.querySelectorAll('*')) {
      if (!shadowRoot) continue;
      this.watch(shadowRoot);
      this.watchDeclared(shadowRoot);
    }
  }

  private note(records: MutationRecord[]): void {
    if (records.length > 0) this.changes++;
    for (const record of records) for (const listener of this.mutationListeners) listener(record);
  }
}
