/** `impresario/vite`, as built, in the real `vite dev` and `vite build`. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { PROJECT } from './support/builds';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { expect, test as base } from './support/fixtures';
import type { Site } from './support/site';

const VITE = join(PROJECT, 'node_modules', 'vite', 'bin', 'vite.js');
const PLUGIN = pathToFileURL(join(PROJECT, 'dist', 'node', 'vite.js'));
const DECK = deckHtml(['data-x="0"', 'data-x="1000"'])
  .replace(/<script[^]*<\/script>/, '<script type="module" src="/main.ts"></script>')
  .replaceAll('\n', '\r\n');
const MAIN = `import './impress.js';\nconst edition: number = 1;\nObject.assign(window, { edition }).impress().init();`;

function writeProject(site: Site, options = '', more = ''): void {
  site.write(
    'vite.config.mjs',
    `import impresario from '${PLUGIN}';\nexport default { base: '/my-talk/', plugins: [impresario(${options})], ${more} };`,
  );
  site.write('main.ts', MAIN);
  site.write('index.html', DECK);
  site.write(
    'part two/index.html',
    DECK.replace('</body>', '<script type="module">window.inline = 1</script></body>'),
  );
  site.write('about.html', '<form id="order"><div class="step">Pay</div></form>Impressum');
}

const test = base.extend<{ vite: (...args: string[]) => Promise<string> }>({
  vite: async ({ site }, use) => {
    const stops: Array<() => Promise<unknown>> = [];
    await use(async (...args) => {
      const child = spawn(process.execPath, [VITE, '--host', '127.0.0.1', '--port', '0', ...args], {
        cwd: site.folder,
        env: { ...process.env, NO_COLOR: '1' },
      });
      stops.push(async () => child.kill() && once(child, 'exit'));
      const errors = child.stderr.toArray();
      for await (const line of createInterface({ input: child.stdout })) {
        const port = /Local:.*:(\d+)\//.exec(line)?.[1];
        if (port) return (child.stdout.resume(), `http://127.0.0.1:${port}/my-talk/`);
      }
      throw new Error(`Vite printed no address: ${Buffer.concat(await errors)}`);
    });
    await Promise.all(stops.map((stop) => stop()));
  },
});

/** What the page's script gives, or nothing while the page reloads. */
const read = (page: Page, code: string) => page.evaluate(code).catch(() => undefined);
const STATE = `[edition, ImpressJS.steps()[1].x, document.querySelector('#impress > div').style.transform]`;

async function openAndMove(page: Page, url: string, x: number): Promise<void> {
  const connected = page.waitForResponse(/reloads\.js/);
  await page.goto(url);
  await connected;
  await page.evaluate(`ImpressJS.ready.then(() => ImpressJS.update('s2', { x: ${x} }))`);
}

test("the editor saves each page's own source, and keeps camera and edits through reloads", async ({
  site,
  vite,
  page,
}) => {
  writeProject(site);
  const url = await vite();
  page.on('dialog', (dialog) => dialog.dismiss());
  expect(await (await fetch(`${url}about.html`)).text()).not.toContain('impresario');

  await openAndMove(page, `${url}part%20two/`, 1500);
  const second = site.read('part two/index.html');
  await page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => site.read('part two/index.html')).toBe(second.replace('"1000"', '"1500"'));
  await expect(page.getByText('Saved index.html.')).toBeVisible();
  expect(site.read('index.html')).toBe(DECK);

  const frames: string[] = [];
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => frames.push(String(payload))));
  await openAndMove(page, url, 1200);
  await page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => site.read('index.html')).toBe(DECK.replace('"1000"', '"1200"'));
  // Vite asks for a reload after the save, which would lose the undo history.
  await expect.poll(() => frames.join()).toContain('full-reload');
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => read(page, 'ImpressJS.steps()[1].x')).toBe(1000);

  const fitted = ((await read(page, STATE)) as unknown[])[2];
  await page.mouse.move(640, 300);
  await page.mouse.wheel(140, 0);
  await expect.poll(() => read(page, STATE)).not.toEqual([1, 1000, fitted]);
  const camera = ((await read(page, STATE)) as unknown[])[2];
  site.write('main.ts', MAIN.replace('= 1', '= 2'));
  await expect.poll(() => read(page, STATE)).toEqual([2, 1000, camera]);
  site.write('index.html', site.read('index.html').replace('Slide 1', 'Theirs'));
  await expect(page.locator('#impress > div > #s1')).toHaveText('Theirs');
  await expect.poll(() => read(page, STATE)).toEqual([2, 1000, camera]);
  await page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => site.read('index.html')).toBe(DECK.replace('Slide 1', 'Theirs'));
});

test('on a server that is open to the network, only this machine saves, with the guards of edit', async ({
  site,
  vite,
  page,
}) => {
  writeProject(site, "{ start: 'present' }");
  const url = await vite('--host', '0.0.0.0');
  await page.goto(url);
  await page.evaluate('ImpressJS.ready');
  await page.keyboard.press('Space');
  await expect(page.locator('#s2.active')).toBeVisible();

  const { src, token, version } = await page
    .locator('script[data-token]')
    .evaluate((tag: any) => ({ src: tag.src, ...tag.dataset }));
  const { port, origin } = new URL(url);
  const save = (changed: object = {}, hostname = '127.0.0.1') => {
    const headers = {
      Host: `127.0.0.1:${port}`,
      Origin: origin,
      'X-Impresario-Token': token,
      'If-Match': version,
      ...changed,
    };
    const sent = request(new URL('source', src), { hostname, method: 'PUT', headers, agent: false }).end(
      `${DECK} `,
    );
    return once(sent, 'response').then(([response]) => response.resume().statusCode);
  };
  const outside = Object.values(networkInterfaces())
    .flat()
    .find((each) => each!.family === 'IPv4' && !each!.internal);
  if (outside) expect(await save({}, outside.address)).toBe(403);
  expect(await save({ 'X-Forwarded-For': '192.0.2.1' })).toBe(403);
  expect(await save({ Host: `192.0.2.1:${port}`, Origin: `http://192.0.2.1:${port}` })).toBe(403);
  expect(await save({ Origin: 'http://localhost:1' })).toBe(403);
  expect(await save({ 'X-Impresario-Token': '0'.repeat(32) })).toBe(403);
  expect(await save({ 'If-Match': 'older' })).toBe(412);
  expect(site.read('index.html')).toBe(DECK);
  const forwarded = await fetch(src, { headers: { 'X-Forwarded-For': '192.0.2.1' } });
  expect(await forwarded.text()).toBe(site.read('impresario.play.js').replace('\ufeff', ''));
  expect(await save()).toBe(200);
  expect(site.read('index.html')).toBe(`${DECK} `);
});

test('an export from the editor shows the page as Vite serves it, with the unsaved edits', async ({
  site,
  vite,
}) => {
  writeProject(site);
  const url = await vite();
  const [, src, token] = /src="([^"]+impresario\.edit\.js)".*data-token="(\w+)"/.exec(
    await (await fetch(url)).text(),
  )!;
  const route = (name: string) => new URL(name, new URL(src!, url));
  const answer = await fetch(route('export?format=png&size=160x90&to=1&offline'), {
    method: 'POST',
    headers: { Origin: new URL(url).origin, 'X-Impresario-Token': token! },
    body: DECK.replace('background: white', 'background: #0a0'),
  });
  const last = JSON.parse((await answer.text()).trim().split('\n').at(-1)!);
  expect(last).toMatchObject({ kind: 'finished' });
  const { data, width } = PNG.sync.read(
    Buffer.from(await (await fetch(route(`exported?id=${last.id}`))).arrayBuffer()),
  );
  expect([...data.subarray((55 * width + 80) * 4).subarray(0, 3)]).toEqual([0, 170, 0]);
});

test('a build holds nothing of the editor, and exports as one file', async ({ site, page }) => {
  writeProject(site);
  await promisify(execFile)(process.execPath, [VITE, 'build'], { cwd: site.folder });
  const names = readdirSync(site.path('dist'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.includes('.'),
  );
  const built = names.map((name) => name + readFileSync(site.path(`dist/${name}`), 'utf8')).join();
  expect(built).toContain('impress:stepenter');
  expect(built).not.toMatch(/impresario/i);
  const exported = await impresario(['export', site.path('dist'), '-o', site.path('one.html'), '--offline']);
  expect([exported.status, exported.stderr]).toEqual([
    0,
    expect.stringMatching(/^Wrote .* from 2 files.*\n$/m),
  ]);
  await page.goto(site.fileUrl('one.html'));
  await expect(page.locator('#s1.active')).toBeVisible();
});
