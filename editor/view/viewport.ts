import { ORIGIN, type Pose } from '../../deck/placement/pose';
import { nearestTurn } from '../../deck/placement/relative-frame';
import { type Angles, anglesOf, fullOrder, rotationMatrix, type Vector } from '../../deck/placement/space';
import type { Stage } from '../../stage/stage';
import { Signal } from '../events/signal';
import type { Rectangle } from './plane';
import { type EditorCamera, Projection } from './projection';

const FLIGHT_MS = 280;
const FIT_MARGIN_PX = 56;

export const FRONT: Angles = { rotateX: 0, rotateY: 0, rotateZ: 0, rotateOrder: 'xyz' };

export function anglesOfPose({ rotateX, rotateY, rotateZ, rotateOrder }: Angles): Angles {
  return { rotateX, rotateY, rotateZ, rotateOrder };
}

/** The editor's camera. */
export class Viewport {
  readonly changed = new Signal();
  projection: Projection;
  /** Whether it shows a slide exactly as the audience sees it. The panels and the editor's marks are hidden meanwhile. */
  isAudienceView = false;
  /** Whether anything has pointed it yet. If not, the editor chooses a view when it opens. */
  isAimed = false;
  /** The part of the window that no panel covers. */
  freeArea: () => Rectangle = () => ({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });
  /** The same, but where the panels are hidden for the audience's view, as it will be once they are back. */
  areaBetweenPanels: () => Rectangle = () => this.freeArea();
  #flight = 0;
  #flyingTo?: EditorCamera;

  constructor(private readonly stage: Stage) {
    this.projection = this.project({ ...ORIGIN, zoom: 1, isFlat: false });
  }

  /** A plain value, fit to store and to give back to `set`. */
  get camera(): EditorCamera {
    return this.projection.camera;
  }

  /** Where the camera will be once it has stopped. */
  get destination(): EditorCamera {
    return this.#flyingTo ?? this.camera;
  }

  project(camera: EditorCamera): Projection {
    return new Projection(
      camera,
      { x: innerWidth / 2, y: innerHeight / 2 },
      this.stage.config.perspective || 1000,
    );
  }

  set(camera: EditorCamera, isAudienceView = false): void {
    cancelAnimationFrame(this.#flight);
    this.#flight = 0;
    this.#flyingTo = undefined;
    this.isAimed = true;
    this.isAudienceView = isAudienceView;
    this.projection = this.project(camera);
    this.changed.emit();
  }

  /** Brings the panels and the editor's marks back, and leaves the camera where it is. */
  endAudienceView(): void {
    if (this.isAudienceView) this.set(this.camera);
  }

  flyTo(target: EditorCamera, isAudienceView = false): void {
    if (matchMedia('(prefers-reduced-motion: reduce)').matches) return this.set(target, isAudienceView);
    const rotateOrder = fullOrder(target.rotateOrder);
    const from = { ...this.camera, ...anglesOf(rotationMatrix(this.camera), { ...target, rotateOrder }) };
    const startMs = performance.now();
    const advance = (): void => {
      const time = (performance.now() - startMs) / FLIGHT_MS;
      if (time >= 1) return this.set(target, isAudienceView);
      const share = 1 - (1 - time) ** 3;
      const mix = (start: number, end: number): number => start + (end - start) * share;
      const turn = (field: 'rotateX' | 'rotateY' | 'rotateZ'): number =>
        mix(nearestTurn(from[field], target[field]), target[field]);
      this.set(
        {
          x: mix(from.x, target.x),
          y: mix(from.y, target.y),
          z: mix(from.z, target.z),
          rotateX: turn('rotateX'),
          rotateY: turn('rotateY'),
          rotateZ: turn('rotateZ'),
          rotateOrder,
          zoom: 1 / mix(1 / from.zoom, 1 / target.zoom),
          isFlat: target.isFlat,
        },
        isAudienceView,
      );
      this.#flyingTo = target;
      this.#flight = requestAnimationFrame(advance);
    };
    advance();
  }

  /** The camera that shows all the points between the panels, turned as now unless `look` says otherwise. */
  fitting(points: readonly Vector[], look: Partial<EditorCamera> = {}): EditorCamera {
    if (points.length === 0) return this.camera;
    const { left, top, right, bottom } = this.areaBetweenPanels();
    const margin = Math.min(FIT_MARGIN_PX, (right - left) / 6, (bottom - top) / 6);
    const area = { left: left + margin, top: top + margin, right: right - margin, bottom: bottom - margin };
    return this.project({ ...this.camera, ...look }).fitting(points, area);
  }

  /** The camera with which the audience sees a step at this pose. */
  audienceCamera({ scale, ...pose }: Pose): EditorCamera {
    return { ...pose, zoom: this.stage.windowScale() / (Math.abs(scale) || 1), isFlat: false };
  }

  /** The pose of a step that, when presented, shows what the window shows now. */
  pose(): Pose {
    const { x, y, z, zoom } = this.camera;
    const angles = anglesOf(this.projection.rotation, FRONT);
    return { x, y, z, ...angles, scale: this.stage.windowScale() / zoom };
  }
}
