import { type LayoutName, LAYOUTS } from '../../deck/layouts/layouts';
import type { Action } from '../ui/action-registry';

/** An entry of the command palette for each layout. `preview` opens the panel on it. */
export function layoutActions(preview: (name: LayoutName) => void): Action[] {
  return (Object.keys(LAYOUTS) as LayoutName[]).map((name) => ({
    id: `layout-${name}`,
    label: `${LAYOUTS[name].label} layout`,
    keywords: 'arrange slides',
    menu: 'Arrange',
    order: 11,
    isPaletteOnly: true,
    leavesEditsOpen: true,
    run: () => preview(name),
  }));
}
