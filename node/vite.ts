/** `impresario/vite`: the editor in `vite dev`. */
import type { Plugin } from 'vite';
import { editorPlugins } from './vite/plugin';

export interface ImpresarioOptions {
  /** Whether a deck opens in the editor, which is the default, or as a presentation. */
  start?: 'edit' | 'present';
}

/** Gives each page that holds a deck the editor, which saves that page's own source file. A build gets nothing. */
export default function impresario(options: ImpresarioOptions = {}): Plugin[] {
  return editorPlugins(options.start);
}
