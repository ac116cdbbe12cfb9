/** The recorder's hands in the page. It runs after `clock.entry.ts`, once the deck has started. */
import { shortTitle } from '../../deck/source/markup';
import { waitForAssets } from '../../player/assets';
import { hideChrome } from '../../player/chrome';
import { CueScreen } from '../../player/cue-screen';
import { liveTimingDeck } from '../../player/live-timeline';
import { shared } from '../../player/shared-state';
import { currentStage } from '../../stage/connect';
import type { PageCalls } from '../protocol';
import { pictureCalls } from './fingerprint';
import { fittingFactor } from './fit';
import { findHazards, stepAround } from './hazards';
import { FrameStepper } from './frame-stepper';

/** How long, on the clock, a slide gets for its entrance before it is printed, and in what steps. */
const SETTLE_MS = 3000;
const SETTLE_STEP_MS = 50;

const clock = window.ImpresarioClock;
const stage = currentStage();
const screen = new CueScreen(stage);
let stepper: FrameStepper;

function titleOf(step: HTMLElement): string {
  const heading = [...step.querySelectorAll<HTMLElement>('h1, h2, h3, h4, h5, h6')].find(
    (candidate) => candidate.closest('.step, .notes') === step,
  );
  const names = [step.title, heading?.innerText, heading?.textContent, step.innerText, step.id];
  return shortTitle(names.find((name) => name?.trim()) ?? '');
}

const calls: PageCalls = {
  loadAssets: (limitMs) => waitForAssets(limitMs, clock.real.setTimeout),

  async facts() {
    await clock.advanceTo(clock.nowMs);
    return {
      timing: liveTimingDeck(stage),
      queueMs: shared.queueMs.map((ms) => ms ?? null),
      titles: stage.steps().map(titleOf),
      title: document.title,
    };
  },

  async begin(range) {
    await clock.run(() => screen.show(range.timeline, range.firstCue, true));
    await clock.finishAnimations(true);
    stepper = new FrameStepper(clock, screen, range);
    await stepper.runUntil(clock.nowMs);
    await clock.runFrameCallbacks();
    await clock.present();
  },

  advance: (lastFrame, stopsAtChange) => stepper.advance(lastFrame, stopsAtChange),

  async refresh() {
    await document.fonts.ready;
    await clock.real.nextRendering();
    await clock.survey();
  },

  ...pictureCalls(clock, stage),

  async settleOn(timeline, stepIndex) {
    const step = stage.steps()[stepIndex]!;
    const lastCue = timeline.cues.findLastIndex((cue) => cue.stepIndex === stepIndex);
    stage.root.style.removeProperty('scale');
    await clock.run(() => screen.show(timeline, lastCue, true));
    await clock.finishAnimations(false);
    for (let passedMs = 0; passedMs < SETTLE_MS; passedMs += SETTLE_STEP_MS) {
      await clock.advanceTo(clock.nowMs + SETTLE_STEP_MS);
      await clock.runFrameCallbacks();
    }
    await clock.finishAnimations(false);
    const factor = fittingFactor(step);
    if (factor < 1) {
      await clock.run(() => stage.root.style.setProperty('scale', String(factor)));
      await clock.finishAnimations(false);
    }
    await clock.present();
    return factor;
  },

  async warnings(stepIndexes) {
    const steps: Element[] = stage.steps();
    const sentences = (await findHazards(clock)).flatMap(({ element, what }) => {
      const step = element && stepAround(element);
      if (!step) return [`on every slide: ${what}`];
      return stepIndexes.includes(steps.indexOf(step)) ? [`slide ${step.id}: ${what}`] : [];
    });
    return [...new Set(sentences)];
  },
};

const noCaret = new CSSStyleSheet();
noCaret.replaceSync('*{caret-color:transparent!important}');
document.adoptedStyleSheets = [...document.adoptedStyleSheets, noCaret];
hideChrome();
stage.holdNavigation();
Object.assign(window, { ImpresarioRecorder: calls });
