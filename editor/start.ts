import type { Stage } from '../stage/stage';
import { alignActions } from './actions/align-actions';
import { audienceActions } from './actions/audience-view';
import { editActions } from './actions/edit-actions';
import { listenToKeys } from './actions/keyboard';
import { poseActions } from './actions/pose-actions';
import { viewActions } from './actions/view-actions';
import { Editor } from './core/editor';
import { stepInAddress } from './page/address';
import { openingCamera } from './view/opening-view';
import type { EditorCamera } from './view/projection';
import { anglesOfPose } from './view/viewport';
import { mountOverlay } from './ui/overlay';
import { Shell } from './shell/shell';

const features = import.meta.glob<(editor: Editor) => void>('./*/feature.ts', {
  eager: true,
  import: 'install',
});

/** Faces the slide that the address names, or else shows the deck. */
function firstCamera({ scene, stage, stepElements, viewport }: Editor): EditorCamera {
  const step = stepInAddress(stage);
  const key = step && stepElements.keyOf(step);
  if (key === undefined) return openingCamera(viewport, scene.all());
  const { corners, pose } = scene.shape(key);
  return viewport.fitting(corners, anglesOfPose(pose));
}

/** Puts the editor together over a running deck. It is closed until `mode.open()`. */
export function startEditor(stage: Stage): Editor {
  const editor = new Editor(stage);
  const { actions, canvas, menu, mode, scene, settings, viewport } = editor;
  const shell = new Shell(editor);
  const overlay = mountOverlay(shell);
  viewport.freeArea = () => shell.freeArea();
  viewport.areaBetweenPanels = () => shell.areaBetweenPanels();
  for (const actionsOf of [editActions, alignActions, poseActions, viewActions, audienceActions])
    actions.add(...actionsOf(editor));
  listenToKeys(editor);

  const showTheme = (): unknown => (overlay.look = settings.values.theme);
  settings.changed.listen(showTheme);
  showTheme();

  const onPointer = (event: PointerEvent): void => {
    if (!mode.isOpen) shell.wake();
    else if (event.type === 'pointerdown' && !event.composedPath().includes(menu)) menu.close();
  };
  addEventListener('pointerdown', onPointer, true);
  // While editing, each listener adds to the cost of every move of a drag.
  const followPointer = (): void =>
    (mode.isOpen ? removeEventListener : addEventListener)('pointermove', onPointer as EventListener, true);
  mode.changed.listen(followPointer);
  followPointer();
  document.addEventListener('impresario:play', () => mode.close());

  mode.changed.listen(async () => {
    if (!mode.isOpen) return menu.close();
    // The panels must have their sizes before the deck can be fitted between them.
    await overlay.updateComplete;
    await shell.updateComplete;
    await (editor.panels.shownOn('bottom')?.element.made as Partial<Shell> | undefined)?.updateComplete;
    if (!viewport.isAimed) viewport.set(firstCamera(editor));
    if (!overlay.matches(':focus-within')) canvas.focus({ preventScroll: true });
  });
  // A script's own `goto` shows its slide here too.
  stage.onMove((step) => {
    const key = editor.stepElements.keyOf(step);
    if (mode.showsEditorView && key !== undefined) viewport.flyTo(viewport.fitting(scene.corners([key])));
  });

  for (const install of Object.values(features)) install(editor);
  return editor;
}
