const STYLE =
  'div{position:fixed;inset:0;z-index:2147483647;display:grid;place-content:center;gap:24px;padding:5vw;' +
  'text-align:center;overflow-wrap:anywhere;font:20px/1.4 system-ui,sans-serif;color:#fff;background:#111d;' +
  'pointer-events:auto}div:empty{background:none;cursor:none}b{font-size:25vmin;line-height:1}' +
  'button{font:inherit;padding:12px 24px;cursor:pointer}';

/** A sheet over the deck for the player's messages. When empty it only keeps the pointer off the slides. */
export class MessageScreen {
  readonly #host = document.createElement('impresario-curtain');
  readonly #sheet = document.createElement('div');

  constructor() {
    // A Content Security Policy may block a `<style>` element, but not an adopted sheet.
    const style = new CSSStyleSheet();
    style.replaceSync(STYLE);
    const shadow = this.#host.attachShadow({ mode: 'open' });
    shadow.adoptedStyleSheets = [style];
    this.#sheet.role = 'status';
    shadow.append(this.#sheet);
    document.documentElement.append(this.#host);
  }

  /** Replaces what it says. Each line is a tag name and its text; gives the first line's element. */
  say(...lines: [tag: 'b' | 'span' | 'button', text: string][]): HTMLElement | undefined {
    const elements = lines.map(([tag, textContent]) =>
      Object.assign(document.createElement(tag), { textContent }),
    );
    this.#sheet.replaceChildren(...elements);
    return elements[0];
  }

  remove(): void {
    this.#host.remove();
  }
}
