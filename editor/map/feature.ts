import type { Editor } from '../core/editor';
import { face } from '../slides/framing';
import { SmallMap } from './small-map';

export function install(editor: Editor): void {
  const { actions, fading, panels, selection, settings } = editor;
  actions.add(
    {
      id: 'alone',
      label: 'Work on it alone',
      menu: 'View',
      order: 2.5,
      icon: 'alone',
      keys: ['I'],
      inContextMenu: true,
      isEnabled: () => selection.keys.length === 1,
      isChecked: () => fading.isAlone,
      run() {
        fading.setAlone(!fading.isAlone);
        if (fading.isAlone) face(editor, selection.keys[0]!);
      },
    },
    {
      id: 'small-map',
      label: 'Small map',
      menu: 'View',
      order: 301.5,
      isChecked: () => settings.values.showsSmallMap,
      run: () => settings.set({ showsSmallMap: !settings.values.showsSmallMap }),
    },
  );
  selection.changed.listen(() => selection.keys.length !== 1 && fading.setAlone(false));
  panels.addFloating(new SmallMap(editor));
}
