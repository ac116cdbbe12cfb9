import { canvasTransform, ORIGIN } from '../../deck/placement/pose';
import type { Stage } from '../../stage/stage';
import type { Projection } from './projection';

function force(element: HTMLElement, styles: Record<string, string>): void {
  for (const [name, value] of Object.entries(styles)) element.style.setProperty(name, value, 'important');
}

/** Borrows impress.js's root and canvas to show the editor's camera, split between them as impress.js splits its own. */
export class CameraStyles {
  readonly #observer = new MutationObserver(() => this.#shown && this.show(this.#shown));
  #ownStyles?: [root: string, canvas: string];
  #shown?: Projection;
  #origin = { x: 0, y: 0 };

  constructor(private readonly stage: Stage) {}

  borrow(): void {
    const { root, canvas } = this.stage;
    this.#ownStyles ??= [root.style.cssText, canvas.style.cssText];
    this.locate();
    // A resize, or a change of the address, has impress.js write its own camera.
    for (const element of [root, canvas]) this.#observer.observe(element, { attributeFilter: ['style'] });
  }

  /** Finds where on the screen the deck's CSS has put its origin. */
  locate(): void {
    const { root, canvas } = this.stage;
    force(root, { transform: 'none', 'transform-origin': '0 0', 'perspective-origin': '0 0' });
    force(canvas, { transform: 'none', 'transform-origin': '0 0', left: '0', top: '0', margin: '0' });
    const { x, y } = root.getBoundingClientRect();
    this.#origin = { x, y };
  }

  show(projection: Projection): void {
    if (!this.#ownStyles) return;
    const { camera, centre, eyeDistance } = (this.#shown = projection);
    force(this.stage.root, {
      transform: `translate(${centre.x - this.#origin.x}px,${centre.y - this.#origin.y}px) scale(${camera.zoom})`,
      perspective: camera.isFlat ? 'none' : `${eyeDistance}px`,
    });
    force(this.stage.canvas, { transform: canvasTransform({ ...ORIGIN, ...camera }) });
    this.#observer.takeRecords();
  }

  giveBack(): void {
    this.#observer.disconnect();
    if (this.#ownStyles) [this.stage.root.style.cssText, this.stage.canvas.style.cssText] = this.#ownStyles;
    this.#ownStyles = undefined;
  }
}
