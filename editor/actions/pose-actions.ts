import type { LitElement } from 'lit';
import { changePose, type Pose } from '../../deck/placement/pose';
import type { Editor } from '../core/editor';
import { movableShapes } from '../gestures/gesture';
import { turned } from '../gestures/rotate';
import { handleBox, scaled, toleranceAt } from '../gestures/transforms';
import type { Action } from '../ui/action-registry';
import type { Icon } from '../ui/icons';

/** The inspector's fields that the palette leads to: the field's name, and the command's label and icon. */
const FIELDS: readonly (readonly [string, string, Icon])[] = [
  ['rotateZ', 'Rotate to an angle…', 'rotate'],
  ['scale', 'Scale to a size…', 'sliders'],
  ['x', 'Move to a position…', 'move'],
  ['z', 'Move in depth…', 'depth'],
  ['rotateX', 'Tilt about the x axis…', 'tilt'],
  ['rotateY', 'Turn about the y axis…', 'turn'],
  ['duration', 'Set the duration…', 'clock'],
  ['transition', 'Set the transition…', 'clock'],
];

async function focusField({ elementSelection, notices, panels }: Editor, name: string): Promise<void> {
  elementSelection.clear();
  panels.show('inspector');
  const inspector = panels.shownOn('right')!.element.get() as LitElement;
  await inspector.updateComplete;
  const field = inspector.renderRoot.querySelector<HTMLInputElement>(`input[name="${name}"]`)!;
  if (field.disabled)
    return void notices.show(
      field.closest<HTMLElement>('[title]')?.title || 'This field cannot be changed here.',
      { kind: 'warning' },
    );
  field.focus();
  field.select();
}

/** Rotating and scaling the selected slides without the pointer. */
export function poseActions(editor: Editor): Action[] {
  const { deckStore, selection, viewport } = editor;
  const onSelection = { menu: 'Arrange', isEnabled: () => selection.keys.length > 0 } as const;
  const rotate = (degrees: number) => (): void =>
    deckStore.move('Rotate', turned(movableShapes(editor), 'z', degrees, viewport.projection));
  const scale = (factor: number) => (): void => {
    const shapes = movableShapes(editor);
    const { centre } = handleBox(shapes, viewport.projection);
    deckStore.move('Scale', scaled(shapes, centre, factor, toleranceAt(viewport.projection, centre)));
  };
  const reset = (label: string, change: Partial<Pose>) => (): void =>
    deckStore.move(
      label,
      new Map(movableShapes(editor).map(({ key, pose }) => [key, changePose(pose, change)])),
    );
  const commands: (readonly [id: string, label: string, run: () => void])[] = [
    ['rotate-right', 'Rotate slide 90° clockwise', rotate(90)],
    ['rotate-left', 'Rotate slide 90° anticlockwise', rotate(-90)],
    [
      'reset-rotation',
      'Reset the slide’s rotation',
      reset('Reset rotation', { rotateX: 0, rotateY: 0, rotateZ: 0 }),
    ],
    ['scale-up', 'Double the slide’s scale', scale(2)],
    ['scale-down', 'Halve the slide’s scale', scale(0.5)],
    ['reset-scale', 'Reset the slide’s scale', reset('Reset scale', { scale: 1 })],
  ];
  return [
    ...commands.map(([id, label, run], index): Action => ({
      ...onSelection,
      id,
      label,
      order: 510 + index,
      run,
    })),
    ...FIELDS.map(([name, label, icon], index): Action => ({
      ...onSelection,
      id: `field-${name}`,
      label,
      order: 500 + index,
      icon,
      isPaletteOnly: true,
      run() {
        viewport.endAudienceView();
        return focusField(editor, name);
      },
    })),
  ];
}
