/** What this folder needs to know of the page under the clock. */

export type Root = Document | ShadowRoot;

export interface ClockedPage {
  readonly scopes: {
    readonly revision: number;
    all(): Root[];
    find<Found extends Element>(selector: string): Found[];
    unnoticed(change: () => unknown): void;
    onMutation(listener: (record: MutationRecord) => void): void;
  };
  readonly real: { nextRendering(): Promise<void> };
  readonly nowMs: number;
  readonly scriptRuns: number;
  looks(): { element: Element | undefined; state: string; reason: string }[];
}

/** The element of the page's own document that holds a node, looking out through shadow trees and frames. */
export function outermost(node: Node): Element | undefined {
  const root = node.getRootNode();
  if (root === document) return node instanceof Element ? node : (node.parentElement ?? undefined);
  const outer = (root as ShadowRoot).host ?? (root as Document).defaultView?.frameElement;
  return outer?.nodeType ? outermost(outer) : undefined;
}

export function stepOf(node: Node): HTMLElement | undefined {
  return outermost(node)?.closest<HTMLElement>('.step') ?? undefined;
}

/** Names an element by its place, alike in every copy of the page. */
export function pathOf(element: Element): string {
  let path = '';
  for (let at: Element | null = element; at; at = at.parentElement) {
    let place = 0;
    for (let before = at.previousElementSibling; before; before = before.previousElementSibling) place++;
    path += `/${place}`;
  }
  const outer = outermost(element);
  return outer && outer !== element ? path + pathOf(outer) : path;
}
