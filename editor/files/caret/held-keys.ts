import { hasMod } from '../../ui/keys';
import { focusedElement } from './caret';

/** A space that follows another key this closely is a part of a sentence, and not meant to press a button. */
const SAME_SENTENCE_MS = 1000;
const COMMANDS: Record<string, string> = { Backspace: 'delete', Enter: 'insertParagraph' };

/** Holds back the keys that are pressed while there is no caret to take them, so that they run no commands. */
export class HeldKeys {
  /** Called after each key that types. */
  onKey?: () => void;
  /** Called for Esc, unless a dialog takes that. */
  onEscape?: () => void;
  readonly #listening = new AbortController();
  #lastAtMs = -Infinity;

  /** `keys` are those that the page before this one held. */
  constructor(readonly keys: string[] = []) {
    const options = { capture: true, signal: this.#listening.signal };
    addEventListener('keydown', (event) => this.#hold(event), options);
  }

  /** What the keys would have typed. */
  get text(): string {
    const type = (typed: string[], key: string): string[] =>
      key === 'Backspace' ? typed.slice(0, -1) : [...typed, key === 'Enter' ? '\n' : key];
    return this.keys.reduce(type, []).join('');
  }

  release(): void {
    this.#listening.abort();
  }

  /** Lets go, and types the keys at the caret. */
  replay(): void {
    this.release();
    for (const key of this.keys) document.execCommand(COMMANDS[key] ?? 'insertText', false, key);
  }

  #hold(event: KeyboardEvent): void {
    const { key, timeStamp } = event;
    if (!event.isTrusted) return;
    const types = [...key].length === 1 || key in COMMANDS;
    const pressesButton = (key === ' ' || key === 'Enter') && timeStamp - this.#lastAtMs > SAME_SENTENCE_MS;
    const isInDialog = Boolean(focusedElement()?.closest('dialog'));
    if ((isInDialog && (!types || pressesButton)) || (hasMod(event) && !event.getModifierState('AltGraph')))
      return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.#lastAtMs = timeStamp;
    if (key === 'Escape') this.onEscape?.();
    if (!types) return;
    this.keys.push(key);
    this.onKey?.();
  }
}
