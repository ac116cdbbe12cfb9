/** Lets the commands wait for a deck to start, whether or not it has one of our script tags. */
import { installStageApi } from '../../stage/api';
import { findStage, whyNotStarted } from '../../stage/connect';
import type { Clock } from './clock';

const POLL_MS = 20;

/** Gives nothing once the deck has started, or the reason if it has not after `limitMs`. */
async function waitForStart(limitMs: number): Promise<string | undefined> {
  const clock: Clock | undefined = window.ImpresarioClock;
  const wait = clock?.real.setTimeout ?? setTimeout;
  for (let waitedMs = 0; !findStage(); waitedMs += POLL_MS) {
    if (waitedMs >= limitMs) return whyNotStarted();
    await new Promise((resolve) => wait(resolve, POLL_MS));
    // A deck may start from a timer.
    await clock?.survey();
    await clock?.advanceTo(clock.nowMs + POLL_MS);
    await clock?.runFrameCallbacks();
  }
  return undefined;
}

installStageApi();
Object.assign(window, { ImpresarioStart: waitForStart });
