import type { Deck } from '../deck/model/deck';
import { parseDeck } from '../deck/model/open';
import { type LiveStep, pairDeck, type PairOptions } from '../deck/model/pairing';
import { Placer } from '../deck/placement/placement';
import { writePose } from './live-pose';
import { markdownRelease } from './markdown-release';
import { attributesOf } from './running-stage';
import type { Stage } from './stage';

/** A step as the page shows it. One that was made after `init()` is first put where its attributes say. */
export function liveStep(stage: Stage, step: HTMLElement): LiveStep {
  // From 1.0 on, `init()` gives every step that it finds a `data-z`.
  const isLate = !step.style.transform || (stage.release.plugins && step.dataset.z === undefined);
  if (!step.style.transform)
    writePose(step, new Placer(stage.release, stage.config).peek(attributesOf(step)).pose);
  return { id: step.id, pose: stage.pose(step), isLate, text: () => step.textContent };
}

export const liveSteps = (stage: Stage): LiveStep[] => stage.steps().map((step) => liveStep(stage, step));

/** How the running page reads its source. */
export function liveOptions(stage: Stage): PairOptions {
  const isLibrary = (name: string): boolean => Object.hasOwn(window, name);
  return {
    release: stage.release,
    releaseFor: markdownRelease(stage),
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
