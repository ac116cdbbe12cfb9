import { InputError } from '../../deck/input-error';

/** Puts text on the clipboard, also on a page from a plain `http://` host, which has no `navigator.clipboard`. */
export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData!.setData('text/plain', text);
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    addEventListener('copy', fill, true);
    const isCopied = document.execCommand('copy');
    removeEventListener('copy', fill, true);
    if (!isCopied)
      throw new InputError('The browser would not let this page copy. Download the deck instead.');
  }
}
