/** The nodes inside an element and their styles at one moment, which can be put back with the very same nodes. */
export class TreeState {
  readonly contents = new Map<Node, ChildNode[] | string>();
  readonly styles = new Map<HTMLElement, string>();

  constructor(root: Element) {
    const note = (node: Node): void => {
      this.contents.set(node, node instanceof CharacterData ? node.data : [...node.childNodes]);
      if (node instanceof HTMLElement && node !== root) this.styles.set(node, node.style.cssText);
      node.childNodes.forEach(note);
    };
    note(root);
  }

  restore(): void {
    for (const [node, content] of this.contents) {
      if (typeof content === 'string') (node as CharacterData).data = content;
      else if (
        content.length !== node.childNodes.length ||
        content.some((child, at) => child !== node.childNodes[at])
      ) {
        // Only what differs is moved, since a frame or a video that is taken out starts again.
        for (const child of [...node.childNodes]) if (!content.includes(child)) child.remove();
        content.forEach(
          (child, at) =>
            node.childNodes[at] === child || node.insertBefore(child, node.childNodes[at] ?? null),
        );
      }
    }
    for (const [element, style] of this.styles) setStyle(element, style);
  }
}

export function setStyle(element: HTMLElement, style: string): void {
  if (element.style.cssText === style) return;
  element.style.cssText = style;
  if (element.getAttribute('style') === '') element.removeAttribute('style');
}
