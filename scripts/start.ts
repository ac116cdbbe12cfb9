// Opens the editor on a copy of the example. The copy is kept, so a second start goes on with it.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { runNode, setUp } from './set-up';

await setUp();
cpSync('examples', 'playground', { recursive: true, force: false });
const edit = [join('dist', 'cli', 'main.js'), 'edit', join('playground', 'tour.html')];
process.exitCode = runNode([...edit, ...process.argv.slice(2)]) ? 0 : 1;
