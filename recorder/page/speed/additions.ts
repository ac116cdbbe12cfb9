import type { ClockedPage } from './page';

export const ADDITIONS_TAG = 'impresario-recorder';

/** These outrank any rule of the page's. */
const HOST_STYLES = `:host { all: initial !important; display: contents !important }
  :host::before, :host::after { display: none !important }`;

const { attachShadow } = Element.prototype;

/** The boxes that the recorder adds to a page. They are in a closed tree, whose host follows the body. */
export class Additions {
  private root?: ShadowRoot;
  private readonly boxes = new Map<string, HTMLElement>();

  constructor(private readonly scopes: ClockedPage['scopes']) {}

  /** The element called `name`, which is made with its style sheet when it is first asked for. */
  box(name: string, styles: string): HTMLElement {
    if (!this.root) {
      this.root = attachShadow.call(document.createElement(ADDITIONS_TAG), { mode: 'closed' });
      this.addSheet(HOST_STYLES);
    }
    const { host } = this.root;
    if (!host.isConnected) this.scopes.unnoticed(() => document.documentElement.append(host));
    if (!this.boxes.has(name)) {
      this.boxes.set(name, this.root.appendChild(document.createElement(name)));
      this.addSheet(styles);
    }
    return this.boxes.get(name)!;
  }

  private addSheet(styles: string): void {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    this.root!.adoptedStyleSheets.push(sheet);
  }
}
