import { addCase } from '../../deck/checks/checks-file';
import type { Editor } from '../core/editor';
import { Lazy } from '../ui/lazy';
import { Checks } from './checks';
import { ChecksPanel } from './panel';
import { askForPin } from './pin-dialog';
import { pointAtElement } from './pointing';

export function install(editor: Editor): void {
  const { actions, notices, panels } = editor;
  const checks = new Lazy(() => {
    const made = new Checks(editor);
    panels.addOverlay(made.marks);
    return made;
  });
  let pointing: AbortController | undefined;

  async function pin(): Promise<void> {
    pointing = new AbortController();
    const element = await pointAtElement(editor, checks.get().marks, pointing);
    pointing = undefined;
    actions.changed.emit();
    const pinned = element && (await askForPin(editor, checks.get(), element));
    if (!pinned) return;
    await checks.get().edit((file) => addCase(file, pinned));
    panels.show('checks');
  }

  panels.add({
    id: 'checks',
    closesOnReload: true,
    label: 'Checks',
    side: 'right',
    order: 3,
    create: () => new ChecksPanel(editor, checks.get()),
  });
  actions.add(
    {
      id: 'run-checks',
      label: 'Run checks',
      menu: 'Slide',
      order: 900,
      icon: 'check',
      keys: ['Shift+C'],
      run() {
        panels.show('checks');
        return checks.get().run();
      },
    },
    {
      id: 'pin-style',
      label: 'Pin a style',
      menu: 'Slide',
      order: 901,
      icon: 'pin',
      keys: ['Shift+P'],
      isChecked: () => pointing !== undefined,
      run: () => (pointing ? pointing.abort() : void notices.attempt(pin)),
    },
  );
}
