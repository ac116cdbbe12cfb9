/** Defines an element of the overlay, unless the script is on the page twice. */
export function define(name: `impresario-${string}`, element: CustomElementConstructor): void {
  if (!customElements.get(name)) customElements.define(name, element);
}
