/** Keeps a deck that plays itself from doing so while it is being edited. */
import { currentPlayback, player } from '../player/api';
import { addressOptions } from '../player/options';
import type { PlayerApi } from '../player/public-types';
import { shared } from '../player/shared-state';

type Play = (argument?: unknown) => unknown;

/** Code that is typed into the browser's console has no address, so the last line of its stack has none. */
function isCalledFromConsole(): boolean {
  const outermost = new Error().stack?.trim().split('\n').at(-1);
  return outermost !== undefined && !outermost.includes('://');
}

/**
 * Has the page's calls of `play()` start nothing while `isEditing`. Its `play(ms)` calls still time the slides, and the
 * person can still play it: from the editor, from the console, or with `?play` in the address.
 */
export function holdOwnPlayback(api: PlayerApi, isEditing: () => boolean): void {
  if (addressOptions()) return;
  // A player that is bundled into the deck's own script may have started before the editor loaded.
  if (isEditing() && currentPlayback()) player.stop();
  const guarded =
    (play: Play): Play =>
    (argument) => {
      const wouldStart = argument === undefined || argument instanceof Object;
      if (!wouldStart || !isEditing() || isCalledFromConsole()) return play(argument);
      shared.queuePlayed = true;
      // It never settles, or the page would go on to whatever it does when the talk is over.
      return new Promise(() => {});
    };
  let play = guarded(api.play as Play);
  // The deck's own copy of the player, which may be an older one, loads later and sets `play` again.
  Object.defineProperty(api, 'play', { get: () => play, set: (given: Play) => (play = guarded(given)) });
}
