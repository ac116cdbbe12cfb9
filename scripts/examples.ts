import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Copies the examples into `folder`, one below `dist/`, with impress.js beside them, since an install may put it anywhere. */
export function copyExamples(folder: string): void {
  const impress = join('node_modules', 'impress.js');
  mkdirSync(folder, { recursive: true });
  copyFileSync(join(impress, 'js', 'impress.js'), join(folder, 'impress.js'));
  copyFileSync(join(impress, 'LICENSE'), join(folder, 'impress.js.LICENSE.txt'));
  for (const name of readdirSync('examples').filter((each) => each.endsWith('.html'))) {
    const html = readFileSync(join('examples', name), 'utf8');
    writeFileSync(
      join(folder, name),
      html.replace('../node_modules/impress.js/js/', '').replace('../dist/', '../'),
    );
  }
}
