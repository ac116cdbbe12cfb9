import { liftBlackout } from '../../player/blackout';
import type { Stage } from '../../stage/stage';
import { CameraStyles } from './camera-styles';
import { EditingStyles } from '../page/editing-styles';
import type { StepElements } from '../page/step-elements';
import { Signal } from '../events/signal';
import type { Culling } from './culling';
import type { Scene } from './scene';
import type { Viewport } from './viewport';

/** Switches the page between being edited and being presented. */
export class Mode {
  readonly changed = new Signal();
  /** After the slides got the editing styles and were measured afresh. */
  readonly editorViewShown = new Signal();
  isOpen = false;
  /** Whether the page shows the editor's view of the deck. False when presenting, and inside `asPresented`. */
  showsEditorView = false;
  readonly #editingStyles: EditingStyles;
  readonly #cameraStyles: CameraStyles;
  #releaseNavigation?: () => void;

  constructor(
    private readonly stage: Stage,
    stepElements: StepElements,
    private readonly scene: Scene,
    private readonly viewport: Viewport,
    private readonly culling: Culling,
  ) {
    this.#editingStyles = new EditingStyles(stage);
    this.#cameraStyles = new CameraStyles(stage);
    viewport.changed.listen(() => this.#cameraStyles.show(viewport.projection));
    const refresh = (): unknown => this.showsEditorView && this.#showEditorView();
    stepElements.restructured.listen(refresh);
    stage.onMove(refresh);
    addEventListener('resize', () => {
      if (this.showsEditorView) this.#cameraStyles.locate();
      if (viewport.isAimed) viewport.set(viewport.camera);
    });
  }

  open(): void {
    if (this.isOpen) return;
    this.isOpen = true;
    liftBlackout(this.stage);
    this.#releaseNavigation = this.stage.holdNavigation();
    this.#showEditorView();
    this.changed.emit();
  }

  /** Presents from `step`, or from where the presentation was. */
  close(step?: HTMLElement): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.#showPresentedView(step);
    this.#releaseNavigation?.();
    this.changed.emit();
  }

  /**
   * Runs `work` with the deck's own look and camera, while the overlay stays. Only the stage's own methods move the
   * deck meanwhile.
   */
  async asPresented<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    if (!this.showsEditorView) return work();
    this.#showPresentedView();
    this.changed.emit();
    try {
      return await work();
    } finally {
      if (this.isOpen) this.#showEditorView();
      this.changed.emit();
    }
  }

  #showEditorView(): void {
    this.showsEditorView = true;
    this.culling.reset();
    this.#editingStyles.apply();
    this.#cameraStyles.borrow();
    this.scene.measureAll();
    this.#cameraStyles.show(this.viewport.projection);
    this.editorViewShown.emit();
  }

  #showPresentedView(step = this.stage.active()): void {
    if (!this.showsEditorView) return;
    this.showsEditorView = false;
    this.scene.stopWatching();
    this.culling.reset();
    this.#cameraStyles.giveBack();
    this.#editingStyles.remove(() => this.stage.jump(step.isConnected ? step : this.stage.steps()[0]!, 0));
  }
}
