import type { StepKey } from '../../deck/model/deck';
import { tidy } from '../../deck/numbers';
import type { Pose } from '../../deck/placement/pose';
import { boundsOf, dot, type Vector } from '../../deck/placement/space';
import type { GestureParts } from './parts';
import type { Point } from '../view/plane';
import type { Projection } from '../view/projection';
import type { Shape } from '../view/scene';
import { type Feedback, type Pointer, PoseGesture } from './gesture';
import { type Box, type Line, shiftBox, type Snap, SnapTargets } from './snapping';
import { type NewPoses, toleranceAt, translated } from './transforms';

export const SNAP_DISTANCE_PX = 8;
const EXACT_TOLERANCE = 0.001;

/** The box around some slides, along the camera's axes. */
export function viewBox(shapes: readonly Shape[], projection: Projection): Box {
  const { min, max } = boundsOf(
    shapes.flatMap(({ corners }) => corners.map((corner) => projection.toView(corner))),
  );
  return [
    [min[0], max[0]],
    [min[1], max[1]],
  ];
}

function positionText({ x, y, z }: Pose, showsDepth: boolean): string {
  return `x ${tidy(x, 3)}   y ${tidy(y, 3)}${showsDepth ? `   z ${tidy(z, 3)}` : ''}`;
}

/** Whether a line of the camera runs along an axis of the deck, and a snap along it is to be met exactly. */
const isExactOn = (axis: number, line: Vector, snap?: Snap): boolean =>
  snap !== undefined && snap.isExact && Math.abs(line[axis]!) > 0.999;

/** Moves the selection in the plane of the screen, with the grabbed point under the pointer. */
export class MoveGesture extends PoseGesture {
  readonly cursor = 'grabbing';
  protected readonly label = 'Move';
  private readonly grabbed: Vector;
  readonly #startBox: Box;
  #targets?: SnapTargets;

  /** `hit` is the slide that was pressed, and where; without one, the drag is by the handle. */
  constructor(editor: GestureParts, start: Pointer, hit?: { key: StepKey; world: Vector }) {
    super(editor);
    this.shapes.sort((one, other) => +(other.key === hit?.key) - +(one.key === hit?.key));
    this.grabbed = this.projection.atDepthOf(start, hit?.world ?? this.box.centre);
    this.#startBox = viewBox(this.shapes, this.projection);
  }

  #findTargets(): SnapTargets {
    const { deckStore, selection, settings, hitTester } = this.editor;
    const { snaps, showsGrid, gridSize } = settings.values;
    const stays = (shape: Shape): boolean =>
      !shape.isBlank && !selection.has(shape.key) && !deckStore.dragged.has(shape.key);
    const others = snaps
      ? hitTester
          .inView()
          .map(({ shape }) => shape)
          .filter(stays)
      : [];
    return new SnapTargets(
      others.map((shape) => viewBox([shape], this.projection)),
      showsGrid ? gridSize : undefined,
    );
  }

  protected follow(pointer: Pointer): { poses: NewPoses } & Feedback {
    const { projection, grabbed, shapes } = this;
    const start = projection.toScreen(grabbed);
    const scale = projection.scaleAt(grabbed);
    let right = (pointer.x - start.x) / scale;
    let down = (pointer.y - start.y) / scale;
    const locked = pointer.shift ? (Math.abs(right) > Math.abs(down) ? 1 : 0) : undefined;
    const tolerance = toleranceAt(projection, grabbed);

    // Slides that follow the moved ones are no targets, and a first preview tells which those are.
    if (!this.#targets && this.editor.settings.values.laterFollow) {
      this.editor.deckStore.preview(
        translated(shapes, projection.fromView([right, down, 0]), () => tolerance),
      );
    }
    const targets = (this.#targets ??= this.#findTargets());
    if (locked === 0) right = 0;
    if (locked === 1) down = 0;
    const box = shiftBox(this.#startBox, right, down);
    const reach = SNAP_DISTANCE_PX / scale;
    const sideways = pointer.mod || locked === 0 ? undefined : targets.snap(box, 0, reach);
    const upright = pointer.mod || locked === 1 ? undefined : targets.snap(box, 1, reach);
    right += sideways?.shift ?? 0;
    down += upright?.shift ?? 0;
    const poses = translated(shapes, projection.fromView([right, down, 0]), (axis) =>
      isExactOn(axis, projection.right, sideways) || isExactOn(axis, projection.down, upright)
        ? Math.min(EXACT_TOLERANCE, tolerance)
        : tolerance,
    );

    const snapped = shiftBox(this.#startBox, right, down);
    const guides: Point[][] = [];
    if (sideways) this.#addGuides(guides, sideways.guides(snapped));
    if (upright) this.#addGuides(guides, upright.guides(snapped));
    return {
      poses,
      guides,
      readout: positionText(poses.get(shapes[0]!.key)!, Math.abs(projection.outward[2]) < 0.999),
    };
  }

  #addGuides(guides: Point[][], lines: readonly Line[]): void {
    const { projection } = this;
    const depth = dot(this.box.centre, projection.outward);
    const onScreen = (point: Line[0]): Point =>
      projection.toScreen(projection.fromView([point[0], point[1], depth]));
    for (const line of lines) guides.push([onScreen(line[0]), onScreen(line[1])]);
  }
}
