import { type DeckConfig, impressNumber, readConfig } from '../deck/placement/config';
import { InputError } from '../deck/input-error';
import { AXES, type Pose } from '../deck/placement/pose';
import type { Release } from '../deck/placement/release';
import { PresentationCamera } from './presentation-camera';
import { type ImpressApi, runningRelease } from './impress-api';
import { parseTransform, readPose, writePose } from './live-pose';
import type { Stage, StepRef } from './stage';
import { FallbackNavigation } from './fallback-navigation';

export function attributesOf(element: Element): Record<string, string> {
  return Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value]));
}

/** A made-up click on a step is how the stage moves a release before 0.3, so it must reach the deck. */
export function isFromStage({ isTrusted, target }: Event): boolean {
  return !isTrusted && (target as Element).matches('.step');
}

/** Leaves navigation to the deck's own impress.js, patches and all, and makes up for what its release lacks. */
export class RunningStage implements Stage {
  readonly release: Release;
  readonly config: DeckConfig;
  readonly #native: ImpressApi;
  readonly #camera: PresentationCamera;
  readonly #observer = new MutationObserver(() => this.#noticeMove());
  readonly #listeners = new Set<(step: HTMLElement) => void>();
  readonly #autoplayHolds = new Set<object>();
  readonly #navigationHolds = new Set<object>();
  #current: HTMLElement;
  #fallback?: FallbackNavigation;
  /** Set once impress.js would aim its camera wrongly by itself. */
  #steersCamera = false;
  /** The default transition that impress.js read when it started. */
  readonly #nativeTransitionMs: number;

  constructor(
    readonly root: HTMLElement,
    readonly canvas: HTMLElement,
    api: ImpressApi,
  ) {
    this.#native = { ...api };
    this.release = runningRelease(api, root);
    this.config = readConfig(attributesOf(root), this.release);
    this.#nativeTransitionMs = this.config.transitionMs;
    this.#current = this.#stepInView();
    this.#camera = new PresentationCamera(root, canvas, this.config, this.pose(this.#current));
    this.#guard(api);
    this.#observer.observe(root, { subtree: true, attributeFilter: ['class'] });
    this.#observer.observe(canvas, { attributeFilter: ['style'] });
  }

  #activeSteps(): HTMLElement[] {
    return [...this.root.querySelectorAll<HTMLElement>('.step.active')];
  }

  /** A file saved from a live page has an `active` step of its own, so the camera decides. */
  #stepInView(): HTMLElement {
    const looking = parseTransform(this.canvas.style.transform);
    const active = this.#activeSteps();
    const isInView = (step: HTMLElement): boolean =>
      AXES.every((axis) => Math.abs(this.pose(step)[axis] + looking[axis]) < 1);
    const step = active.find(isInView) ?? active[0] ?? this.steps()[0]!;
    for (const other of active) other.classList.toggle('active', other === step);
    return step;
  }

  /** Puts the holds and the fallback navigation between impress.js's API and its plugins, which call it through `api`. */
  #guard(api: ImpressApi): void {
    for (const name of ['goto', 'stepTo', 'next', 'prev'] as const) {
      const original = api[name];
      if (!original) continue;
      api[name] = (...args) => {
        const isAutoplay = name === 'next' && (!window.event || window.event.target instanceof MessagePort);
        if (this.#navigationHolds.size || (isAutoplay && this.#autoplayHolds.size)) return false;
        if (!this.#fallback) return original.apply(api, args);
        if (name === 'next' || name === 'prev') return this[name]();
        const step = this.#lookUp(args[0]);
        return step ? this.goto(step, typeof args[1] === 'number' ? args[1] : undefined) : false;
      };
    }
  }

  #lookUp(step: unknown): HTMLElement | undefined {
    const steps = this.steps();
    if (typeof step === 'number') return steps[step < 0 ? steps.length + step : step];
    return steps.find((candidate) => candidate === step || candidate.id === step);
  }

  /** Takes note of a move that impress.js made for a key, a click or the address. */
  #noticeMove(): void {
    if (this.#navigationHolds.size) return;
    const step = this.#activeSteps().find((candidate) => candidate !== this.#current);
    const { transitionDuration } = this.canvas.style;
    const nativeMs = parseFloat(transitionDuration) * (transitionDuration.endsWith('ms') ? 1 : 1000);
    const isDefault = !this.#native.init || nativeMs === this.#nativeTransitionMs;
    if (step || this.#steersCamera) this.#arrive(step ?? this.#current, isDefault ? undefined : nativeMs);
  }

  #transitionMsOf({ dataset }: HTMLElement): number {
    return impressNumber(
      this.release.plugins ? dataset.transitionDuration : undefined,
      this.config.transitionMs,
    );
  }

  #arrive(step: HTMLElement, durationMs = this.#transitionMsOf(step)): HTMLElement {
    const from = this.#current;
    this.#current = step;
    for (const other of this.#activeSteps()) if (other !== step) other.classList.remove('active');
    const { classList } = document.body;
    for (const name of [...classList]) {
      if (name.startsWith('impress-on-') && name !== `impress-on-${step.id}`) classList.remove(name);
    }
    if (this.#steersCamera) this.#camera.aim(this.pose(from), this.pose(step), durationMs);
    this.#observer.takeRecords();
    if (from !== step) for (const listener of [...this.#listeners]) listener(step);
    return step;
  }

  #turnPage(name: 'next' | 'prev', by: number): HTMLElement | false {
    const from = this.active();
    if (this.#fallback || !this.#native[name]) {
      const steps = this.steps();
      return this.goto(steps.at((steps.indexOf(from) + by) % steps.length)!);
    }
    const step = this.#native[name]();
    return step instanceof Element ? this.#arrive(step) : this.active() !== from && this.#current;
  }

  /** Some plugins put a `goto` of their own in its place that takes no element, only an index. */
  #nativeGoto(step: HTMLElement, durationMs?: number): HTMLElement | false | undefined {
    const goto = this.#native.goto!;
    try {
      return goto(step, durationMs);
    } catch {
      return goto(this.steps().indexOf(step), durationMs);
    }
  }

  #hold(holds: Set<object>): () => void {
    const token = {};
    this.active();
    holds.add(token);
    return () => {
      this.#observer.takeRecords();
      holds.delete(token);
    };
  }

  steps(): HTMLElement[] {
    return [...this.root.querySelectorAll<HTMLElement>('.step')];
  }

  find(step: StepRef): HTMLElement {
    const found = this.#lookUp(step);
    if (found) return found;
    const name = step instanceof Element ? `<${step.localName}>` : JSON.stringify(step);
    throw new InputError(`step ${name} is not in this deck: give an id, an index from 0 or an element`);
  }

  active(): HTMLElement {
    if (this.#observer.takeRecords().length) this.#noticeMove();
    return this.#current;
  }

  isSkipped(step: HTMLElement): boolean {
    return this.release.plugins && step.classList.contains('skip');
  }

  pose(step: HTMLElement): Pose {
    return readPose(step);
  }

  windowScale(): number {
    return this.#camera.windowScale();
  }

  place(step: HTMLElement, pose: Pose): void {
    writePose(step, pose);
    this.#steersCamera ||= !this.release.plugins;
    if (step === this.active() && !this.#navigationHolds.size) this.goto(step, 0);
  }

  restructured(): void {
    if (this.release.plugins || this.#fallback) return;
    this.#steersCamera = true;
    this.#fallback = new FallbackNavigation(this, Boolean(this.#native.init));
    this.#fallback.listen(Boolean(this.#native.next), () => this.#navigationHolds.size > 0);
  }

  reconfigure(): void {
    const config = readConfig(attributesOf(this.root), this.release);
    if (JSON.stringify(config) === JSON.stringify(this.config)) return;
    Object.assign(this.config, config);
    this.#steersCamera = true;
  }

  goto(step: HTMLElement, durationMs?: number): HTMLElement | false {
    const { init, goto, stepTo } = this.#native;
    const from = this.active();
    let target: HTMLElement | false | undefined = step;
    // Before 0.5 there is no duration to give, and before 0.3 a click is the only way in.
    this.#steersCamera ||= !init;
    if (this.#fallback) this.#fallback.move(from, step, durationMs ?? this.config.transitionMs);
    else if (init) target = this.#nativeGoto(step, durationMs) ?? step;
    else if (goto ?? stepTo) (goto ?? stepTo)!(step);
    else if (step !== from) step.dispatchEvent(new MouseEvent('click', { bubbles: true }));
    return target && this.#arrive(target instanceof Element ? target : step, durationMs);
  }

  next(): HTMLElement | false {
    return this.#turnPage('next', 1);
  }

  prev(): HTMLElement | false {
    return this.#turnPage('prev', -1);
  }

  jump(step: HTMLElement, durationMs?: number): void {
    const { dataset } = this.active();
    const redirect = dataset.goto;
    if (redirect !== undefined) delete dataset.goto;
    try {
      this.goto(step, durationMs);
    } finally {
      if (redirect !== undefined) dataset.goto = redirect;
    }
  }

  holdAutoplay(): () => void {
    return this.#hold(this.#autoplayHolds);
  }

  holdNavigation(): () => void {
    return this.#hold(this.#navigationHolds);
  }

  onMove(listener: (step: HTMLElement) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}
