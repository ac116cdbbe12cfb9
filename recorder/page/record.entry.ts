/** The recorder's hands in the page. It runs after `clock.entry.ts`, once the deck has started. */
import { shortTitle } from '../../deck/source/markup';
import { clockText } from '../../deck/time-text';
import { waitForAssets } from '../../player/assets';
import { hideChrome } from '../../player/chrome';
import { CueScreen } from '../../player/cue-screen';
import { liveTimingDeck } from '../../player/live-timeline';
import { shared } from '../../player/shared-state';
import { currentStage } from '../../stage/connect';
import type { PageCalls } from '../protocol';
import { pictureCalls } from './picture-calls';
import { findHazards, stepAround } from './hazards';
import { FrameStepper } from './frame-stepper';
import { nameOf } from './names';
import { watchTurnsAtEnd } from './page-turns';

/** How long, on the clock, scripts may run on before the recorder looks for requests that they have caused. */
const UNWATCHED_MS = 100;
/** A deck that moves on by itself this little ahead of the timeline is in step with it. */
const UNREMARKED_TURN_MS = 250;

const clock = window.ImpresarioClock;
const stage = currentStage();
const screen = new CueScreen(stage);
const pictures = pictureCalls(clock, stage);
let stepper: FrameStepper | undefined;
let lengthMs = 0;
let earlyTurns: string[] = [];

function titleOf(step: HTMLElement): string {
  const heading = [...step.querySelectorAll<HTMLElement>('h1, h2, h3, h4, h5, h6')].find(
    (candidate) => candidate.closest('.step, .notes') === step,
  );
  const names = [step.title, heading?.innerText, heading?.textContent, step.innerText, step.id];
  return shortTitle(names.find((name) => name?.trim()) ?? '');
}

const calls: PageCalls = {
  loadAssets: (limitMs) => waitForAssets(limitMs, clock.real.setTimeout, false),

  async facts() {
    await clock.advanceTo(clock.nowMs);
    return {
      timing: liveTimingDeck(stage),
      queueMs: shared.queueMs.map((ms) => ms ?? null),
      titles: stage.steps().map(titleOf),
      title: document.title,
    };
  },

  async cutTo(range) {
    stepper = undefined;
    await clock.run(() => screen.show(range.timeline, range.firstCue, true));
    await clock.finishAnimations(true);
  },

  async takeTurn(hasRequested, ownKeys) {
    const turn = clock.loading.next(hasRequested, ownKeys);
    if (turn) await clock.run(turn);
    return turn !== undefined;
  },

  endTurns: () => Promise.resolve(clock.loading.end()),

  async begin(range) {
    const { timeline, firstCue, endCue } = range;
    await clock.finishAnimations(true);
    const last = timeline.cues[endCue - 1]!;
    lengthMs = last.startMs + last.durationMs - timeline.cues[firstCue]!.startMs;
    earlyTurns = [];
    stepper = new FrameStepper(clock, screen, range);
    await stepper.runUntil(clock.nowMs);
    await clock.runFrameCallbacks();
    clock.pictures.restart(clock.nowMs);
    await clock.present();
  },

  async advanceAndLook(lastFrame, settings, isOverlapping) {
    if (isOverlapping) await clock.scene.mark.leave();
    clock.defersShowing = true;
    const { frame, hasChanged } = await stepper!.advance(lastFrame);
    return { frame, look: hasChanged || settings.isEveryFrame ? await pictures.look(settings) : undefined };
  },

  skip: (lastFrame, changes) => stepper!.skip(lastFrame, changes),

  async pass(ms) {
    const { nowMs: startMs, scriptRuns } = clock;
    const { requests } = clock.loading;
    const endMs = startMs + ms;
    await clock.survey();
    while (clock.nowMs < endMs && clock.loading.requests === requests) {
      const toMs = Math.min(endMs, clock.nextTaskMs, stepper?.nextCueMs() ?? Infinity);
      await (stepper ? stepper.runUntil(toMs) : clock.advanceTo(toMs));
      await clock.runFrameCallbacks();
      if (clock.scriptRuns > scriptRuns && Math.max(clock.nextTaskMs, clock.nowMs) >= startMs + UNWATCHED_MS)
        break;
    }
    // Without a stepper the time is passing for a picture, in which animated pictures have moved on.
    if (!stepper) await clock.present(false);
    return Math.max(0, endMs - clock.nowMs);
  },

  async sound() {
    const { originMs } = stepper!;
    await stepper!.runUntil(originMs + lengthMs);
    return clock.media.sound.between(originMs, originMs + lengthMs);
  },

  hasSounded: () => Promise.resolve(clock.media.sound.between(-1, clock.nowMs + 1).spans.length > 0),

  async refresh() {
    await document.fonts.ready;
    await clock.real.nextRendering();
    await clock.survey();
    // While turns are taken, the recorder's own requests for pictures would be put down to a timer.
    if (stepper) await clock.catchUp();
  },

  ...pictures,

  async warnings(stepIndexes) {
    const steps: Element[] = stage.steps();
    const sentences = (await findHazards(clock)).flatMap(({ element, what }) => {
      const step = element && stepAround(element);
      if (!step) return [`on every slide: ${what}`];
      return stepIndexes.includes(steps.indexOf(step)) ? [`slide ${step.id}: ${what}`] : [];
    });
    return [...new Set([...sentences, ...earlyTurns])];
  },
};

const noCaret = new CSSStyleSheet();
noCaret.replaceSync('*{caret-color:transparent!important}');
document.adoptedStyleSheets = [...document.adoptedStyleSheets, noCaret];
hideChrome();
stage.holdNavigation();
watchTurnsAtEnd(stage, (media, stepIndex) => {
  const { id } = stage.active();
  const dueMs = stepper?.nextCueMs() ?? 0;
  if (!stepper?.turnEarly(stepIndex) || dueMs - clock.nowMs < UNREMARKED_TURN_MS) return;
  const time = clockText(clock.nowMs - stepper.originMs, 1);
  earlyTurns.push(
    `slide ${id}: the deck moves on at ${time}, when ${nameOf(media.currentSrc)} ends, and the next slide gets the time that is left (see data-duration)`,
  );
});
Object.assign(window, { ImpresarioRecorder: calls });
