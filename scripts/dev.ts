// Opens the editor, and builds and reloads it whenever its source changes. Takes the arguments of `impresario edit`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { createBuilder } from 'vite';
import { messageOf } from '../deck/input-error';

const SOURCE_FOLDERS = ['editor', 'checker', 'player', 'stage', 'deck'];
const EDITOR_SCRIPT = join('dist', 'impresario.edit.js');
/** One save in a text editor can be several changes on the disk. */
const SETTLE_MS = 80;

const pages = new Set<ServerResponse>();
const reloads = createServer((_request, response) => {
  response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Access-Control-Allow-Origin': '*' });
  response.flushHeaders();
  pages.add(response.on('close', () => pages.delete(response)));
});
await once(reloads.listen(0, '127.0.0.1'), 'listening');
const { port } = reloads.address() as AddressInfo;
const RELOAD_CODE = `\n;new EventSource('http://127.0.0.1:${port}').onmessage = () => location.reload();\n`;

async function rebuildEditor(): Promise<void> {
  try {
    const builder = await createBuilder({ logLevel: 'warn' });
    await builder.build(builder.environments.edit!);
  } catch (error) {
    return console.error(messageOf(error));
  }
  appendFileSync(EDITOR_SCRIPT, RELOAD_CODE);
  for (const page of pages) page.write('data: reload\n\n');
  console.log('Rebuilt the editor.');
}

function editArguments(): string[] {
  const [first, ...rest] = process.argv.slice(2);
  // npm runs a script in the project's folder, and notes where it was called from.
  if (first && !first.startsWith('-')) return [resolve(process.env.INIT_CWD ?? '.', first), ...rest];
  cpSync('examples', 'playground', { recursive: true, force: false });
  return [join('playground', 'tour.html'), ...process.argv.slice(2)];
}

await (await createBuilder({ logLevel: 'warn' })).buildApp();
appendFileSync(EDITOR_SCRIPT, RELOAD_CODE);

let building = Promise.resolve();
let timer: NodeJS.Timeout | undefined;
const watchers = SOURCE_FOLDERS.map((folder) =>
  watch(folder, { recursive: true }, (_event, name) => {
    if (!name?.endsWith('.ts') || name.endsWith('.test.ts')) return;
    clearTimeout(timer);
    timer = setTimeout(() => (building = building.then(rebuildEditor)), SETTLE_MS);
  }),
);

const edit = spawn(process.execPath, [join('dist', 'cli', 'main.js'), 'edit', ...editArguments()], {
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => edit.kill(signal));
const [status] = await once(edit, 'exit');

for (const watcher of watchers) watcher.close();
clearTimeout(timer);
await building;
writeFileSync(EDITOR_SCRIPT, readFileSync(EDITOR_SCRIPT, 'utf8').replace(RELOAD_CODE, ''));
process.exit(status ?? 0);
