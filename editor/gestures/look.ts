/** The gestures that move the camera. */
import { clamp } from '../../deck/numbers';
import { type Angles, anglesOf, boundsOf, positionOf, type Vector } from '../../deck/placement/space';
import type { GestureParts } from './parts';
import type { Point } from '../view/plane';
import type { EditorCamera, Projection } from '../view/projection';
import { FRONT } from '../view/viewport';
import type { Feedback, Gesture, Pointer } from './gesture';

const ORBIT_DEG_PER_PX = 0.35;
const WHEEL_LINE_PX = 16;
const WHEEL_ZOOM_PER_PX = 0.01;
/** A mouse wheel's notch is large beside a touchpad's steps. */
const MAX_WHEEL_STEP_PX = 25;

/** The point to hold on to under the pointer: on a slide if one is there, else at the camera's own depth. */
function pointUnder({ hitTester, viewport: { projection } }: GestureParts, point: Point): Vector {
  const hit = hitTester.hits(point).find(({ shape, world }) => !shape.isBlank && projection.isInFront(world));
  return projection.atDepthOf(point, hit?.world ?? positionOf(projection.camera));
}

export function zoomedAt(editor: GestureParts, point: Point, factor: number): EditorCamera {
  const { projection } = editor.viewport;
  const world = pointUnder(editor, point);
  return projection.pinning(world, point, projection.scaleAt(world) * factor);
}

/** The wheel pans; with Mod, which is also how a touchpad's pinch arrives, it zooms at the pointer. */
export function turnWheel(editor: GestureParts, event: WheelEvent): void {
  const { projection, camera } = editor.viewport;
  const unit = [1, WHEEL_LINE_PX, innerHeight][event.deltaMode]!;
  const isSideways = event.shiftKey && event.deltaX === 0;
  const [right, down] = isSideways ? [event.deltaY * unit, 0] : [event.deltaX * unit, event.deltaY * unit];
  const factor = Math.exp(
    -clamp(event.deltaY * unit, -MAX_WHEEL_STEP_PX, MAX_WHEEL_STEP_PX) * WHEEL_ZOOM_PER_PX,
  );
  const { centre } = projection;
  editor.viewport.set(
    event.ctrlKey || event.metaKey
      ? zoomedAt(editor, { x: event.clientX, y: event.clientY }, factor)
      : projection.pinning(positionOf(camera), { x: centre.x - right, y: centre.y - down }, camera.zoom),
  );
}

abstract class CameraGesture implements Gesture {
  readonly cursor = 'grabbing';
  protected readonly before: Projection;

  constructor(
    protected readonly editor: GestureParts,
    protected readonly start: Pointer,
  ) {
    this.before = editor.viewport.projection;
  }

  abstract move(pointer: Pointer): Feedback;

  end(): void {}

  cancel(): void {
    this.editor.viewport.set(this.before.camera);
  }
}

/** Drags the picture, and with two fingers zooms it too. */
export class PanGesture extends CameraGesture {
  private readonly grabbed = pointUnder(this.editor, this.start);

  move(pointer: Pointer): Feedback {
    const { before, grabbed } = this;
    this.editor.viewport.set(
      before.pinning(grabbed, pointer, before.scaleAt(grabbed) * (pointer.spread ?? 1)),
    );
    return {};
  }
}

/** Turns the camera about the selection, or about the middle of what is in view, keeping the horizon level. */
export class OrbitGesture extends CameraGesture {
  private readonly pivot = this.#findPivot();
  private readonly angles: Angles = anglesOf(this.before.rotation, { ...FRONT, rotateOrder: 'yxz' });

  #findPivot(): Vector {
    const { selection, hitTester } = this.editor;
    const inView = hitTester
      .inView()
      .map(({ shape }) => shape)
      .filter(({ centre }) => this.before.isInFront(centre));
    const selected = inView.filter(({ key }) => selection.has(key));
    const centres = (selected.length > 0 ? selected : inView).map(({ centre }) => centre);
    return centres.length > 0 ? boundsOf(centres).centre : positionOf(this.before.camera);
  }

  move(pointer: Pointer): Feedback {
    const { before, pivot, angles, start } = this;
    const { viewport } = this.editor;
    const rotateY = Math.round(angles.rotateY - (pointer.x - start.x) * ORBIT_DEG_PER_PX);
    const rotateX = Math.round(angles.rotateX + (pointer.y - start.y) * ORBIT_DEG_PER_PX);
    const turned = viewport.project({ ...before.camera, ...angles, rotateX, rotateY, isFlat: false });
    viewport.set(turned.pinning(pivot, before.toScreen(pivot), before.scaleAt(pivot)));
    return { readout: `x ${rotateX}°   y ${rotateY}°` };
  }
}
