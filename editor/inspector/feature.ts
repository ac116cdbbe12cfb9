import type { Editor } from '../core/editor';
import { Inspector } from './inspector';

export function install(editor: Editor): void {
  editor.panels.add({
    id: 'inspector',
    label: 'Inspect',
    side: 'right',
    order: 0,
    create: () => new Inspector(editor),
  });
}
