import { fitOverview } from '../../deck/layouts/overview';
import { roundWithin, tidy } from '../../deck/numbers';
import { AXES, ROTATION_FIELD } from '../../deck/placement/pose';
import { addStep } from '../../deck/structure/add';
import type { Editor } from '../core/editor';
import { realSizes } from '../slides/framing';
import { anchorOf } from '../slides/inserting';
import { structureOptions } from '../slides/outside-styles';
import { layoutActions } from './layout-actions';
import { LayoutPanel } from './layout-panel';

function showOverview(editor: Editor): void {
  const { deckStore, scene, viewport } = editor;
  const { deck, key } = fitOverview(deckStore.deck, realSizes(editor), structureOptions(editor));
  deckStore.commit('Fit overview', deck, { select: [key] });
  viewport.flyTo(viewport.fitting(scene.corners([key])));
}

function addView(editor: Editor): void {
  const { deckStore, viewport } = editor;
  const pose = { ...viewport.pose() };
  pose.scale = Number(pose.scale.toPrecision(4));
  for (const axis of AXES) {
    pose[axis] = roundWithin(pose[axis], 0.5 / viewport.camera.zoom);
    pose[ROTATION_FIELD[axis]] = tidy(pose[ROTATION_FIELD[axis]], 2);
  }
  const after = anchorOf(editor).key;
  const { deck, keys } = addStep(deckStore.deck, { ...structureOptions(editor), pose, after, id: 'view' });
  deckStore.commit('New step from this view', deck, { select: keys });
}

export function install(editor: Editor): void {
  const { actions, panels } = editor;
  const panel = panels.add({
    id: 'layout',
    label: 'Layout',
    side: 'right',
    order: 1,
    create: () => new LayoutPanel(editor),
  });
  actions.add(
    {
      id: 'layouts',
      label: 'Layouts…',
      menu: 'Arrange',
      order: 10,
      icon: 'layout',
      keys: ['L'],
      toolbar: 'tools',
      inContextMenu: true,
      leavesEditsOpen: true,
      run: () => panels.show('layout'),
    },
    ...layoutActions((name) => {
      panels.show('layout');
      panel.get().choose(name);
    }),
    {
      id: 'cancel-layout',
      label: 'Drop a layout’s preview',
      menu: 'File',
      order: -1,
      keys: ['Escape'],
      isKeyOnly: true,
      leavesEditsOpen: true,
      worksInFields: true,
      isOffered: () => panel.made?.isPreviewing ?? false,
      run: () => panel.made?.cancel(),
    },
    {
      id: 'step-from-view',
      label: 'New step from this view',
      menu: 'Slide',
      order: 20,
      icon: 'camera',
      keys: ['Shift+N'],
      toolbar: 'tools',
      run: () => addView(editor),
    },
    {
      id: 'fit-overview',
      label: 'Fit overview',
      menu: 'Slide',
      order: 30,
      icon: 'M3 4h18v16H3zM7 8h3v3H7zM14 8h3v3h-3zM10.5 14h3v3h-3z',
      run: () => showOverview(editor),
    },
  );
}
