/** One CSS rule for a changing set of steps. It is in an adopted sheet, so the page's markup stays as it is. */
export class StepRule {
  readonly sheet = new CSSStyleSheet();
  #selectors = '';

  constructor(private readonly declarations: string) {}

  /** Steps are named by their ids, which impress.js gives to those that have none. */
  applyTo(steps: readonly Element[]): void {
    const selectors = steps.flatMap(({ id }) => (id ? `.step#${CSS.escape(id)}` : [])).join();
    if (selectors === this.#selectors) return;
    this.#selectors = selectors;
    this.sheet.replaceSync(`${selectors} { ${this.declarations} }`);
    if (!document.adoptedStyleSheets.includes(this.sheet)) document.adoptedStyleSheets.push(this.sheet);
  }
}
