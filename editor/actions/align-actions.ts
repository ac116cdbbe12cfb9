import type { Editor } from '../core/editor';
import { movableShapes } from '../gestures/gesture';
import { viewBox } from '../gestures/move';
import type { Direction, Span } from '../gestures/snapping';
import { toleranceAt, translated } from '../gestures/transforms';
import type { Icon } from '../ui/icons';
import type { Action } from '../ui/action-registry';

/** How far each slide is to move, given where each lies and where all do together. */
type Shifts = (spans: Span[], whole: Span) => number[];

const at = (span: Span, share: number): number => span[0] + (span[1] - span[0]) * share;

const aligning =
  (share: number): Shifts =>
  (spans, whole) =>
    spans.map((span) => at(whole, share) - at(span, share));

/** Equal gaps, with the outermost two staying. */
const distributing: Shifts = (spans) => {
  const inOrder = spans.toSorted((one, other) => at(one, 0.5) - at(other, 0.5));
  const filled = spans.reduce((sum, [low, high]) => sum + high - low, 0);
  let next = inOrder[0]![0];
  const gap = (inOrder.at(-1)![1] - next - filled) / (spans.length - 1);
  const shifts = new Map<Span, number>();
  for (const span of inOrder) {
    shifts.set(span, next - span[0]);
    next += span[1] - span[0] + gap;
  }
  return spans.map((span) => shifts.get(span)!);
};

export const ALIGNMENTS: readonly (readonly [Icon, string, string, Direction, Shifts])[] = [
  ['alignLeft', 'Align left', 'Alt+A', 0, aligning(0)],
  ['alignCentre', 'Align centres across', 'Alt+H', 0, aligning(0.5)],
  ['alignRight', 'Align right', 'Alt+D', 0, aligning(1)],
  ['alignTop', 'Align top', 'Alt+W', 1, aligning(0)],
  ['alignMiddle', 'Align centres down', 'Alt+V', 1, aligning(0.5)],
  ['alignBottom', 'Align bottom', 'Alt+S', 1, aligning(1)],
  ['spreadAcross', 'Distribute across', 'Alt+Shift+H', 0, distributing],
  ['spreadDown', 'Distribute down', 'Alt+Shift+V', 1, distributing],
];

export const ALIGN_ACTION_IDS = ALIGNMENTS.map(([id]) => id);

/** Aligning and distributing, as the camera sees the slides: from the top, they line up in depth. */
export function alignActions(editor: Editor): Action[] {
  return ALIGNMENTS.map(([icon, label, key, direction, shiftsOf], index) => ({
    id: icon,
    label,
    menu: 'Arrange',
    order: (shiftsOf === distributing ? 400 : 300) + index,
    icon,
    keys: [key],
    isEnabled: () => editor.selection.keys.length >= (shiftsOf === distributing ? 3 : 2),
    run() {
      const { projection } = editor.viewport;
      const shapes = movableShapes(editor);
      const spans = shapes.map((shape) => viewBox([shape], projection)[direction]);
      const shifts = shiftsOf(spans, viewBox(shapes, projection)[direction]);
      const poses = shapes.flatMap((shape, place) => {
        const by = projection.fromView(direction === 0 ? [shifts[place]!, 0, 0] : [0, shifts[place]!, 0]);
        return [...translated([shape], by, () => toleranceAt(projection, shape.centre))];
      });
      editor.deckStore.move(label, new Map(poses));
    },
  }));
}
