import { indexOfKey } from '../../deck/model/deck';
import { impressNumber } from '../../deck/placement/config';
import { supports } from '../../deck/fields/support';
import type { Editor } from '../core/editor';
import { zoomedAt } from '../gestures/look';
import type { Preferences } from '../state/settings';
import { showHelp } from './help';
import type { Icon } from '../ui/icons';
import type { Side } from '../ui/panels';
import type { EditorCamera } from '../view/projection';
import { faces, uprightAngles } from '../view/upright';
import { anglesOfPose, FRONT } from '../view/viewport';
import type { Action } from '../ui/action-registry';

const ZOOM_STEP = 1.5;
const PREVIEW_PAUSE_MS = 500;

const VIEWS: readonly (readonly [string, string, Icon, Partial<EditorCamera>])[] = [
  ['front', 'Front view', 'front', { isFlat: true }],
  ['top', 'Top view', 'top', { rotateX: 90, isFlat: true }],
  ['side', 'Side view', 'side', { rotateY: 90, isFlat: true }],
  ['3d', '3D view', 'cube', { rotateX: 25, rotateY: 30, rotateOrder: 'yxz', isFlat: false }],
];

const pause = (durationMs: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, durationMs));

/** Has the deck's own impress.js make the move from the slide before, then returns to the editor's camera. */
async function previewMove({
  deckStore,
  stepElements,
  mode,
  selection,
  stage,
  viewport,
}: Editor): Promise<void> {
  const { destination: camera, isAudienceView } = viewport;
  const index = indexOfKey(deckStore.deck, selection.keys[0]!);
  const [from, to] = [index - 1, index].map((at) => stepElements.elementOf(deckStore.deck.steps.at(at)!.key));
  const ownMs = supports(stage, 'data-transition-duration') ? to!.dataset.transitionDuration : undefined;
  viewport.set(camera, true);
  await mode.asPresented(async () => {
    stage.jump(from!, 0);
    await pause(PREVIEW_PAUSE_MS);
    if (mode.isOpen) stage.jump(to!);
    await pause(impressNumber(ownMs, stage.config.transitionMs) * 1.5 + PREVIEW_PAUSE_MS);
  });
  viewport.set(camera, isAudienceView && mode.isOpen);
}

/** The camera, what is drawn, the panels, and the switch to presenting. */
export function viewActions(editor: Editor): Action[] {
  const { canvas, stepElements, mode, panels, scene, selection, settings, viewport } = editor;
  const view = { menu: 'View' } as const;
  const hasSelection = (): boolean => selection.keys.length > 0;
  const onSelection = { ...view, isEnabled: hasSelection, inContextMenu: true };
  const zoom = (factor: number): void => {
    const { left, top, right, bottom } = viewport.freeArea();
    viewport.flyTo(zoomedAt(editor, { x: (left + right) / 2, y: (top + bottom) / 2 }, factor));
  };
  const upright = (): Partial<EditorCamera> =>
    uprightAngles(viewport.project(viewport.destination), scene.all());
  const fitSelection = (): void => {
    const [key, another] = selection.keys;
    const { destination } = viewport;
    const keepsAngles = another === undefined && faces(viewport.project(destination), scene.shape(key!));
    viewport.flyTo(viewport.fitting(scene.corners(selection.keys), keepsAngles ? destination : upright()));
  };
  const setting = (name: 'showsPath' | 'showsGrid'): Pick<Action, 'isChecked' | 'run'> => ({
    isChecked: () => settings.values[name],
    run: () => settings.set({ [name]: !settings.values[name] }),
  });
  const isDark = (): boolean =>
    settings.values.theme === 'system'
      ? matchMedia('(prefers-color-scheme: dark)').matches
      : settings.values.theme === 'dark';
  const switchTheme = (): void => {
    const wanted: Preferences['theme'] = isDark() ? 'light' : 'dark';
    settings.set({ theme: 'system' });
    if (isDark() !== (wanted === 'dark')) settings.set({ theme: wanted });
  };
  const panel = (side: Side, label: string, index: number): Action => ({
    ...view,
    id: `panel-${side}`,
    label,
    order: 400 + index,
    icon: side,
    keys: [`Alt+${index + 1}`],
    toolbar: 'tools',
    isOffered: () => panels.on(side).length > 0,
    isChecked: () => panels.shownOn(side) !== undefined,
    run: () => panels.toggle(side),
  });

  return [
    {
      ...view,
      id: 'fit-all',
      label: 'Fit all',
      order: 0,
      icon: 'fit',
      keys: ['Shift+1'],
      run: () => viewport.flyTo(viewport.fitting(scene.corners(), upright())),
    },
    {
      ...onSelection,
      id: 'fit-selection',
      label: 'Fit the selection',
      order: 1,
      icon: 'focus',
      keys: ['Shift+2'],
      run: fitSelection,
    },
    {
      ...onSelection,
      id: 'fly-to',
      label: 'Fly to the slide',
      order: 2,
      inContextMenu: false,
      run() {
        const { corners, pose } = scene.shape(selection.keys[0]!);
        viewport.flyTo(viewport.fitting(corners, { ...anglesOfPose(pose), isFlat: false }));
      },
    },
    {
      ...onSelection,
      id: 'preview-move',
      label: 'Preview the move into it',
      order: 4,
      icon: 'play',
      keys: ['M'],
      run: () => previewMove(editor),
    },
    {
      ...view,
      id: 'zoom-in',
      label: 'Zoom in',
      order: 5,
      icon: 'plus',
      keys: ['+', '='],
      run: () => zoom(ZOOM_STEP),
    },
    {
      ...view,
      id: 'zoom-out',
      label: 'Zoom out',
      order: 6,
      icon: 'minus',
      keys: ['-'],
      run: () => zoom(1 / ZOOM_STEP),
    },
    ...VIEWS.map(([id, label, icon, look], index): Action => ({
      ...view,
      id: `view-${id}`,
      label,
      order: 100 + index,
      icon,
      keys: [String(index + 1)],
      run: () => viewport.flyTo(viewport.fitting(scene.corners(), { ...FRONT, ...look })),
    })),
    {
      ...view,
      id: 'orbit',
      label: 'Drag to orbit',
      order: 110,
      icon: 'turn',
      keys: ['O'],
      isChecked: () => canvas.input.orbits,
      run() {
        canvas.input.orbits = !canvas.input.orbits;
        canvas.requestUpdate();
      },
    },
    {
      ...view,
      id: 'path',
      label: 'Path between slides',
      order: 300,
      icon: 'path',
      toolbar: 'tools',
      ...setting('showsPath'),
    },
    {
      ...view,
      id: 'grid',
      label: 'Grid',
      order: 301,
      icon: 'grid',
      keys: ['G'],
      toolbar: 'tools',
      ...setting('showsGrid'),
    },
    { ...view, id: 'theme', label: 'Dark theme', order: 302, isChecked: isDark, run: switchTheme },
    panel('left', 'List of slides', 0),
    panel('bottom', 'Timeline', 1),
    panel('right', 'Inspector', 2),
    {
      ...view,
      id: 'help',
      label: 'Keys and gestures',
      order: 500,
      icon: 'help',
      keys: ['?'],
      toolbar: 'tools',
      run: () => showHelp(editor),
    },
    {
      ...view,
      id: 'present',
      label: 'Present',
      order: 501,
      icon: 'play',
      keys: ['E'],
      toolbar: 'end',
      run: () =>
        mode.close(selection.keys.length === 1 ? stepElements.elementOf(selection.keys[0]!) : undefined),
    },
    {
      ...view,
      id: 'edit',
      label: 'Edit',
      order: 502,
      keys: ['E'],
      worksWhilePresenting: true,
      isOffered: () => !mode.isOpen,
      run: () => mode.open(),
    },
  ];
}
