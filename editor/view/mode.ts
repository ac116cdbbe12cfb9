import type { Stage } from '../../stage/stage';
import { CameraRig } from './camera-styles';
import { Dressing } from '../page/editing-styles';
import type { Mirror } from '../page/step-elements';
import { Signal } from '../events/signal';
import type { Culling } from './culling';
import type { Scene } from './scene';
import type { Viewport } from './viewport';

/** Switches the page between being edited and being presented. */
export class Mode {
  readonly changed = new Signal();
  /** After the slides were dressed and measured afresh. */
  readonly dressed = new Signal();
  isOpen = false;
  /** Whether the page shows the editor's view of the deck. False when presenting, and inside `asPresented`. */
  isDressed = false;
  private readonly dressing: Dressing;
  private readonly rig: CameraRig;
  private releaseNavigation?: () => void;

  constructor(
    private readonly stage: Stage,
    mirror: Mirror,
    private readonly scene: Scene,
    private readonly viewport: Viewport,
    private readonly culling: Culling,
  ) {
    this.dressing = new Dressing(stage);
    this.rig = new CameraRig(stage);
    viewport.changed.listen(() => this.rig.show(viewport.projection));
    const dressAgain = (): unknown => this.isDressed && this.dress();
    mirror.restructured.listen(dressAgain);
    stage.onMove(dressAgain);
    addEventListener('resize', () => {
      if (this.isDressed) this.rig.locate();
      if (viewport.isAimed) viewport.set(viewport.camera);
    });
  }

  open(): void {
    if (this.isOpen) return;
    this.isOpen = true;
    this.releaseNavigation = this.stage.holdNavigation();
    this.dress();
    this.changed.emit();
  }

  /** Presents from `step`, or from where the presentation was. */
  close(step?: HTMLElement): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.undress(step);
    this.releaseNavigation?.();
    this.changed.emit();
  }

  /**
   * Runs `work` with the deck's own look and camera, while the overlay stays. Only the stage's own methods move the
   * deck meanwhile.
   */
  async asPresented<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    if (!this.isDressed) return work();
    this.undress();
    this.changed.emit();
    try {
      return await work();
    } finally {
      if (this.isOpen) this.dress();
      this.changed.emit();
    }
  }

  private dress(): void {
    this.isDressed = true;
    this.culling.reset();
    this.dressing.put();
    this.rig.borrow();
    this.scene.measureAll();
    this.rig.show(this.viewport.projection);
    this.dressed.emit();
  }

  private undress(step = this.stage.active()): void {
    if (!this.isDressed) return;
    this.isDressed = false;
    this.scene.stopWatching();
    this.culling.reset();
    this.rig.giveBack();
    this.dressing.takeOff(() => this.stage.jump(step.isConnected ? step : this.stage.steps()[0]!, 0));
  }
}
