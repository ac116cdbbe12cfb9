import { InputError } from '../deck/input-error';
import { changePose } from '../deck/placement/pose';
import { currentStage, stageReady, whenNotStarted } from './connect';
import type { StageApi } from './public-types';

const START_GRACE_MS = 3000;

/** Sends one of the `impresario:*` events on `document`. */
export function announce(name: 'change' | 'play' | 'cue' | 'end', detail?: unknown): void {
  document.dispatchEvent(new CustomEvent(`impresario:${name}`, { detail }));
}

/** Makes `window.ImpressJS`, unless another of our scripts has, and gives it for more calls to be added. */
export function installStageApi(): StageApi {
  const host = window as { ImpressJS?: StageApi };
  if (host.ImpressJS?.ready) return host.ImpressJS;
  whenNotStarted(START_GRACE_MS, (reason) => console.warn(`Impresario: ${reason}`));
  return (host.ImpressJS = {
    ready: stageReady.then(() => {}),
    steps() {
      const stage = currentStage();
      return stage.steps().map((step, index) => ({ id: step.id, index, ...stage.pose(step) }));
    },
    update(reference, change) {
      const stage = currentStage();
      const step = stage.find(reference);
      stage.place(step, changePose(stage.pose(step), change, stage.release.plugins));
      announce('change', { ids: [step.id] });
    },
    goto(reference, ms) {
      if (ms !== undefined && !(Number.isFinite(ms) && ms >= 0)) {
        throw new InputError(`ms must be a number of milliseconds from 0, not ${String(ms)}`);
      }
      const stage = currentStage();
      return stage.goto(stage.find(reference), ms);
    },
    next: () => currentStage().next(),
    prev: () => currentStage().prev(),
  });
}
