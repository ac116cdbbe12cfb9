import { InputError } from '../deck/input-error';
import { type ImpressApi, impressGlobal, isInitialised } from './impress-api';
import { RunningStage } from './running-stage';
import type { Stage } from './stage';

interface Connection {
  readonly ready: Promise<Stage>;
  /** The stage, if the deck has started by now. */
  find(): Stage | undefined;
}

const POLL_MS = 100;

/** impress.js gives its root and its canvas this inline style, in every release. */
const isCamera = (element: Element | null): element is HTMLElement =>
  element instanceof HTMLElement &&
  element.style.transformStyle === 'preserve-3d' &&
  element.style.position === 'absolute' &&
  !element.matches('.step');

function canvasOf(root: Element): HTMLElement | undefined {
  return [...root.children].find(
    (child): child is HTMLElement => isCamera(child) && !!child.querySelector('.step'),
  );
}

function startedStage(): Stage | undefined {
  const step = document.querySelector('.step[style*="translate"]');
  let root: HTMLElement | undefined;
  for (let around = step?.parentElement; around; around = around.parentElement) {
    if (around.id && isCamera(around) && canvasOf(around)) root = around;
  }
  if (!root) return undefined;
  // A file saved from a live page looks started before it is. Releases with no API mark each step instead.
  // Patched copies take options, and some fail without.
  const api = impressGlobal()?.(root.id, {}) ?? ('stepData' in step! ? {} : undefined);
  return api && isInitialised(api) ? new RunningStage(root, canvasOf(root)!, api) : undefined;
}

function connect(): Connection {
  let stage: Stage | undefined;
  let announce: (stage: Stage) => void;
  const ready = new Promise<Stage>((resolve) => (announce = resolve));
  const take = (found: Stage | undefined): Stage | undefined => {
    if (found) announce((stage = found));
    return found;
  };
  const find = (): Stage | undefined => stage ?? take(startedStage());
  // Releases before 0.5 send no event.
  const poll = (): unknown => find() ?? setTimeout(poll, POLL_MS);

  document.addEventListener('impress:init', (event) => {
    const root = event.target as HTMLElement;
    const api = (event as CustomEvent<{ api?: ImpressApi } | null>).detail?.api;
    const canvas = canvasOf(root);
    if (!stage && api && canvas) take(new RunningStage(root, canvas, api));
  });
  document.addEventListener('DOMContentLoaded', find);
  poll();
  return { ready, find };
}

// Two of our scripts on one page share one stage.
const connection = ((window as unknown as Record<symbol, Connection>)[Symbol.for('impresario.stage')] ??=
  connect());

/** Resolves once the deck has started, however late that is. */
export const stageReady: Promise<Stage> = connection.ready;

export const findStage = (): Stage | undefined => connection.find();

/** Why there is no stage yet, as a sentence. */
export function whyNotStarted(): string {
  if (!impressGlobal() && !document.querySelector('#impress > .canvas')) {
    return 'This page has no impress.js. Load it before Impresario.';
  }
  return document.querySelector('.step')
    ? 'The deck has not started: nothing has called impress().init().'
    : 'This page has no steps: no element has the class “step”.';
}

/** The stage of a deck that has started. Throws an error that says why where there is none. */
export function currentStage(): Stage {
  const stage = findStage();
  if (!stage) throw new InputError(whyNotStarted());
  return stage;
}

/** Calls `report` with the reason if the page has loaded, `graceMs` have passed, and there is still no stage. */
export function whenNotStarted(graceMs: number, report: (reason: string) => void): void {
  const check = (): unknown => setTimeout(() => findStage() ?? report(whyNotStarted()), graceMs);
  if (document.readyState === 'complete') check();
  else addEventListener('load', check);
}
