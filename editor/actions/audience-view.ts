import { type Pose, samePose } from '../../deck/placement/pose';
import type { Editor } from '../core/editor';
import type { Action } from '../ui/action-registry';
import type { EditorCamera } from '../view/projection';

/** The way into and out of the view that shows the selected slide as the audience sees it. */
export function audienceActions(editor: Editor): Action[] {
  const { deckStore, elementSelection, mode, scene, selection, viewport } = editor;
  /** The camera to go back to. A reload forgets it. */
  let earlier: EditorCamera | undefined;
  let shownPose: Pose | undefined;

  const isOn = (): boolean => viewport.isAudienceView && mode.showsEditorView;
  const show = (): void => {
    shownPose = deckStore.poseOf(selection.keys[0]!);
    viewport.flyTo(viewport.audienceCamera(shownPose), true);
  };
  const enter = (): void => {
    earlier = viewport.destination;
    show();
  };
  const leave = (): void => viewport.flyTo(earlier ?? viewport.fitting(scene.corners(selection.keys)));
  const follow = (): void => {
    const [key] = selection.keys;
    if (isOn() && key !== undefined && !(shownPose && samePose(shownPose, deckStore.poseOf(key)))) show();
  };
  selection.changed.listen(follow);
  deckStore.changed.listen(follow);
  // An element cannot be worked on without its outline and the inspector.
  elementSelection.changed.listen(() => elementSelection.key !== undefined && viewport.endAudienceView());
  mode.changed.listen(() => {
    if (!mode.isOpen && viewport.isAudienceView) viewport.set(earlier ?? viewport.destination);
  });

  return [
    {
      id: 'audience',
      label: 'See it as the audience does',
      menu: 'View',
      order: 3,
      icon: 'eye',
      keys: ['Shift+0'],
      inContextMenu: true,
      isEnabled: () => selection.keys.length > 0 || isOn(),
      isChecked: isOn,
      run: () => (isOn() ? leave() : enter()),
    },
    {
      id: 'leave-audience',
      label: 'Leave the audience’s view',
      // A key goes to the first action that has it, and this one must come before Esc's other uses.
      menu: 'File',
      order: -2,
      keys: ['Escape'],
      isKeyOnly: true,
      leavesEditsOpen: true,
      isOffered: isOn,
      run: leave,
    },
  ];
}
