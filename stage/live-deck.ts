import type { Deck } from '../deck/deck';
import { type OpenOptions, parseDeck } from '../deck/open';
import { type LiveStep, pairDeck } from '../deck/pairing';
import type { Stage } from './stage';

/** What the page shows now, one entry for each of `stage.steps()`. */
export function liveSteps(stage: Stage): LiveStep[] {
  return stage.steps().map((step) => ({ id: step.id, pose: stage.pose(step), text: () => step.textContent }));
}

/** How the running page reads its source. */
export function liveOptions(stage: Stage): OpenOptions & Pick<Deck, 'release'> {
  const isLibrary = (name: string): boolean => Object.hasOwn(window, name);
  return {
    release: stage.release,
    rootId: stage.root.id,
    window: { width: innerWidth, height: innerHeight },
    splitsMarkdown: isLibrary('markdown') || (stage.release.relativeFrames && isLibrary('marked')),
    guessEncoding: () => document.characterSet,
  };
}

/** The deck of a running page and the file that it came from: one step for each of `stage.steps()`, in order. */
export function openLiveDeck(stage: Stage, bytes: Uint8Array, name: string): Deck {
  const options = { ...liveOptions(stage), name };
  return pairDeck(parseDeck(bytes, options), liveSteps(stage), options);
}
