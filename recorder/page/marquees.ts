import { isInSight } from './in-sight';
import type { Look, Mover } from './mover';
import { nextRendering } from './real-time';
import type { Scopes } from './scopes';

const endOf = (animation: Animation): number => Number(animation.effect?.getComputedTiming().endTime ?? 0);

/** `<marquee>`. Each pass is an animation that the browser hides from the page, so the recorder hands it over. */
export class Marquees implements Mover {
  isRunning = false;
  nextEndMs = Infinity;
  private elements: Element[] = [];
  private passes: Animation[] = [];
  private askedAt?: string;
  private endedPasses = 0;

  constructor(private readonly scopes: Scopes) {}

  /** Is called by the recorder with each animation that script or the browser has started. */
  adopt(animation: Animation): void {
    const isPages = this.scopes.all().some((root) => root.getAnimations().includes(animation));
    if (!isPages && endOf(animation) > 0 && !this.passes.includes(animation)) this.passes.push(animation);
  }

  /** Asks for the passes that have begun, if a marquee lacks one. Gives whether it asked. */
  async load(): Promise<boolean> {
    const stamp = `${this.scopes.revision} ${this.endedPasses}`;
    if (this.passes.length >= this.elements.length || stamp === this.askedAt) return false;
    this.askedAt = stamp;
    await nextRendering().then(nextRendering);
    await window.ImpresarioHandOverAnimations();
    return true;
  }

  survey(nowMs: number): boolean {
    this.elements = this.scopes.find('marquee');
    const { length } = this.passes;
    this.passes = this.passes.filter(({ playState }) => playState === 'running' || playState === 'paused');
    this.endedPasses += length - this.passes.length;
    const leftMs = this.running().map((pass) => endOf(pass) - Number(pass.currentTime));
    this.nextEndMs = nowMs + Math.max(1e-3, Math.min(...leftMs));
    this.isRunning = leftMs.length > 0;
    return false;
  }

  move(fromMs: number, toMs: number): boolean {
    for (const pass of this.running()) pass.currentTime = Number(pass.currentTime) + toMs - fromMs;
    return this.elements.some((element) => isInSight(element));
  }

  looks(): Look[] {
    const state = this.passes.map(({ currentTime }) => Number(currentTime).toFixed(1)).join();
    return this.elements.map((element) => ({ element, state, reason: 'a marquee' }));
  }

  private running(): Animation[] {
    return this.passes.filter(({ playState }) => playState === 'running');
  }
}
