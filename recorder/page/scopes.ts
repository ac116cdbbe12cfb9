import type { Realm } from './real-time';

const EVERY_CHANGE = { subtree: true, childList: true, attributes: true, characterData: true };
const REPAINTING_EVENTS = ['load', 'error', 'scroll', 'loadeddata', 'selectionchange', 'focusin'];

/** The page's document, those of its own frames, and their shadow trees: everywhere that things can move. */
export class Scopes {
  /** Counts changes to any of them. */
  private changes = 0;
  private readonly roots = new Set<Document | ShadowRoot>();
  private readonly observer = new MutationObserver(() => this.changes++);

  /** A number that is different after each change to the DOM and each thing that has loaded. */
  get revision(): number {
    if (this.observer.takeRecords().length > 0) this.changes++;
    return this.changes;
  }

  /** Is to be called for each new document, and `install` for each new window. */
  watch(root: Document | ShadowRoot): void {
    this.roots.add(root);
    this.observer.observe(root, EVERY_CHANGE);
    for (const name of REPAINTING_EVENTS) root.addEventListener(name, () => this.changes++, true);
    if ('fonts' in root) root.fonts.addEventListener('loadingdone', () => this.changes++);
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
}
