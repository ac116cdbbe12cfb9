import { type DeckConfig, windowScale } from '../deck/placement/config';
import { canvasTransform, type Pose } from '../deck/placement/pose';
import { parseTransform } from './live-pose';

/** Points the presentation's camera, for the releases that go on looking at where a step used to be. */
export class PresentationCamera {
  readonly #hasPerspectiveFunction: boolean;
  /** A patched copy may fit the window by other defaults than its release's. */
  readonly #patchFactor: number;

  constructor(
    private readonly root: HTMLElement,
    private readonly canvas: HTMLElement,
    private readonly config: DeckConfig,
    shown: Pose,
  ) {
    this.#hasPerspectiveFunction = root.style.transform.includes('perspective');
    const factor = (parseTransform(root.style.transform).scale * shown.scale) / this.#fit();
    this.#patchFactor = Math.abs(factor - 1) > 1e-4 && factor ? factor : 1;
  }

  #fit(): number {
    return windowScale(this.config, { width: innerWidth, height: innerHeight });
  }

  /** The factor by which the deck is scaled to this window. */
  windowScale(): number {
    return this.#fit() * this.#patchFactor;
  }

  /** Moves as impress.js does: when zooming in it travels first, and when zooming out it zooms first. */
  aim(from: Pose, to: Pose, durationMs: number): void {
    const scale = this.windowScale() / to.scale;
    const perspective = `${this.config.perspective / scale}px`;
    const delays = to.scale <= from.scale ? [durationMs / 2, 0] : [0, durationMs / 2];
    const { root, canvas } = this;
    root.style.transform = `${this.#hasPerspectiveFunction ? `perspective(${perspective}) ` : ''}scale(${scale})`;
    if (!this.#hasPerspectiveFunction) root.style.perspective = perspective;
    canvas.style.transform = canvasTransform(to);
    [root, canvas].forEach(({ style }, index) => {
      style.transitionDuration = `${durationMs}ms`;
      style.transitionDelay = `${delays[index]}ms`;
    });
  }
}
