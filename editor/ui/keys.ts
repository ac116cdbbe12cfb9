const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

/** Cmd on Apple's systems, Ctrl elsewhere. */
export const hasMod = (event: { ctrlKey: boolean; metaKey: boolean }): boolean =>
  event.ctrlKey || event.metaKey;

const KEY_NAMES: Record<string, string> = {
  Mod: IS_APPLE ? '⌘' : 'Ctrl',
  Shift: IS_APPLE ? '⇧' : 'Shift',
  Alt: IS_APPLE ? '⌥' : 'Alt',
  Escape: 'Esc',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
};

/** A binding such as `Mod+Shift+Z`, as this system writes it. */
export function keyLabel(binding: string): string {
  return binding
    .split(/\+(?=.)/)
    .map((part) => KEY_NAMES[part] ?? part)
    .join(IS_APPLE ? '' : '+');
}

/** Digits go by their place on the keyboard, and so do letters where the layout or Alt gives no Latin one. */
export function matches(binding: string, event: KeyboardEvent): boolean {
  const parts = binding.split(/\+(?=.)/);
  const key = parts.pop()!;
  const isSymbol = /^[^\w ]$/.test(key);
  const byPlace = /^\d$/.test(key) || /^[^\0-\x7f]$|^Dead$/.test(event.key);
  const pressed = byPlace ? event.code.replace(/^(Digit|Key)/, '') : event.key === ' ' ? 'Space' : event.key;
  return (
    pressed.toLowerCase() === key.toLowerCase() &&
    hasMod(event) === parts.includes('Mod') &&
    event.altKey === parts.includes('Alt') &&
    (isSymbol || event.shiftKey === parts.includes('Shift'))
  );
}

/** Whether an event goes to something that takes text. */
export function isTyping(event: Event): boolean {
  const [target] = event.composedPath();
  const fields = 'textarea, select, input:not([type=checkbox], [type=radio], [type=button], [type=range])';
  return target instanceof HTMLElement && (target.isContentEditable || target.matches(fields));
}
