/** Makes the field that has the focus hand in what was typed, as it does when it is left. */
export function commitTyping(): void {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  if (!(focused instanceof HTMLElement) || !(focused.isContentEditable || focused.matches('input, textarea')))
    return;
  focused.blur();
  focused.focus({ preventScroll: true });
}
