import { type Before, beforeTyping, inertCopy } from './before-typing';
import { TreeState } from './format/tree-state';
import { Tidying } from './tidying';

/** Classes that impress.js and the editor put on substeps, and that a new paragraph would copy. */
const RUNTIME_CLASSES = / substep-(?:visible|active)(?=[ "])/g;

/** The content of an element at one moment, as HTML and as nodes that can be put back. */
export class EditedTree {
  readonly html: string;
  readonly #state: TreeState;
  readonly #before: Before;

  constructor(private readonly root: HTMLElement) {
    this.html = htmlOf(root);
    this.#state = new TreeState(root);
    this.#before = beforeTyping(root, this.html, this.#state);
  }

  /** The content as it has been typed since, less the browser's litter. `colours` are those that were chosen. */
  typed(colours: ReadonlySet<string>): EditedTree {
    new Tidying(this.root, this.#before).run(colours);
    return new EditedTree(this.root);
  }

  /** The HTML that `typed` would give, worked out on a copy so that the page and the caret stay as they are. */
  typedHtml(colours: ReadonlySet<string>): string {
    const { root, before } = inertCopy(this.root, this.#before);
    new Tidying(root, before).run(colours);
    return htmlOf(root);
  }

  restore(): void {
    this.#state.restore();
  }
}

function htmlOf(root: HTMLElement): string {
  // The browser spells a whole style anew when any of it is set, which must not look like a change.
  for (const { style } of root.querySelectorAll<HTMLElement>('[style]'))
    style.cssText = String(style.cssText);
  return root.innerHTML.replace(RUNTIME_CLASSES, '');
}
