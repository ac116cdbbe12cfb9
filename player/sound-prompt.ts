import { MessageScreen } from './message-screen';

/** Asks for the click or key without which a browser plays no sound. False for Esc, or once `signal` is aborted. */
export function askForSound(signal: AbortSignal): Promise<boolean> {
  const screen = new MessageScreen();
  const listening = new AbortController();
  screen.say(['button', 'Play with sound'], ['span', 'Esc cancels'])!.focus();
  return new Promise((resolve) => {
    const answer = (goesOn: boolean): void => {
      listening.abort();
      screen.remove();
      resolve(goesOn);
    };
    // The deck must not take the key for "next", and releases differ in which half of a press they act on.
    const onInput = (event: Event): void => {
      event.stopPropagation();
      if (event.type !== 'keydown') answer((event as KeyboardEvent).key !== 'Escape');
    };
    const options = { signal: listening.signal, capture: true };
    for (const name of ['keydown', 'keyup', 'click']) addEventListener(name, onInput, options);
    signal.addEventListener('abort', () => answer(false), options);
  });
}
