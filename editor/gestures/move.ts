import type { StepKey } from '../../deck/model/deck';
import { tidy } from '../../deck/numbers';
import { AXES, type Pose } from '../../deck/placement/pose';
import { boundsOf, dot, subtract, type Vector } from '../../deck/placement/space';
import type { GestureParts } from './parts';
import type { Projection } from '../view/projection';
import type { Shape } from '../view/scene';
import { type Feedback, type Pointer, PoseGesture } from './gesture';
import { type Box, shiftBox, SnapTargets } from './snapping';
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

function positionText(pose: Pose, showsDepth: boolean): string {
  return AXES.slice(0, showsDepth ? 3 : 2)
    .map((axis) => `${axis} ${tidy(pose[axis], 3)}`)
    .join('   ');
}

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
      !shape.isBlank && !selection.has(shape.key) && !deckStore.previewed.has(shape.key);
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
    const [right, down] = projection.toView(subtract(projection.atDepthOf(pointer, grabbed), grabbed));
    const locked = pointer.shift ? (Math.abs(right) > Math.abs(down) ? 1 : 0) : undefined;
    const wanted = [locked === 0 ? 0 : right, locked === 1 ? 0 : down] as const;
    const tolerance = toleranceAt(projection, grabbed);

    // Slides that follow the moved ones are no targets, and a first preview tells which those are.
    if (!this.#targets && this.editor.settings.values.laterFollow) {
      this.editor.deckStore.preview(
        translated(shapes, projection.fromView([right, down, 0]), () => tolerance),
      );
    }
    const targets = (this.#targets ??= this.#findTargets());
    const box = shiftBox(this.#startBox, ...wanted);
    const reach = SNAP_DISTANCE_PX / projection.scaleAt(grabbed);
    const snaps = ([0, 1] as const).map((direction) =>
      pointer.mod || locked === direction ? undefined : targets.snap(box, direction, reach),
    );
    const [shiftRight, shiftDown] = [snaps[0]?.shift ?? 0, snaps[1]?.shift ?? 0];
    const isExact = (axis: number): boolean =>
      [projection.right, projection.down].some(
        (line, index) => snaps[index]?.isExact && Math.abs(line[axis]!) > 0.999,
      );
    const by = projection.fromView([wanted[0] + shiftRight, wanted[1] + shiftDown, 0]);
    const poses = translated(shapes, by, (axis) =>
      isExact(axis) ? Math.min(EXACT_TOLERANCE, tolerance) : tolerance,
    );

    const depth = dot(this.box.centre, projection.outward);
    const guides = snaps
      .flatMap((snap) => snap?.guides(shiftBox(box, shiftRight, shiftDown)) ?? [])
      .map((line) => line.map((point) => projection.toScreen(projection.fromView([...point, depth]))));
    return {
      poses,
      guides,
      readout: positionText(poses.get(shapes[0]!.key)!, Math.abs(projection.outward[2]) < 0.999),
    };
  }
}
