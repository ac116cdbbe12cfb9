/** Decks that work on `file://` or on their own site work as served and as packed. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import iconv from 'iconv-lite';
import { impresario } from './support/command';
import { deckHtml, START } from './support/decks';
import { PIXEL_PNG, test } from './support/edit-command';
import { expect } from './support/fixtures';
import type { Site } from './support/site';

const GREEN = 'rgb(0, 170, 0)';
const STEPS = ['data-x="0"', 'data-x="1000"'];
const LOADER = `const own = document.currentScript.src;
const load = (...names) => document.head.append(Object.assign(document.createElement('script'), { src: new URL(names.join('/') + '.js', own) }));
load('parts', 'paint');
document.getElementById('s2').addEventListener('impress:stepenter', () => setTimeout(load, 1000, 'parts', 'late'));`;

function writeLibraryDeck(site: Site, after = ''): string {
  site.write('library/loader.js', LOADER);
  site.write('library/parts/paint.js', `document.getElementById('s1').style.background = '${GREEN}';`);
  for (const name of ['late', 'unused']) site.write(`library/parts/${name}.js`, '');
  site.write('private.json', '"SECRET"');
  const html = deckHtml(STEPS, { after });
  return site.write(
    'talk/deck.html',
    html.replace('"impress.js"', '"../impress.js"></script><script src="../library/loader.js"'),
  );
}

async function editorReady(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.evaluate(() => (window as any).ImpressJS.ready);
}

async function unpack(site: Site, deck: string, ...flags: string[]) {
  const { status, stderr } = await impresario([
    'export',
    deck,
    '-o',
    site.path('out.zip'),
    '--offline',
    ...flags,
  ]);
  expect(status, stderr).toBe(0);
  const entries = unzipSync(readFileSync(site.path('out.zip')));
  for (const [name, bytes] of Object.entries(entries)) site.write(`far/${name}`, bytes);
  return { names: Object.keys(entries).sort(), stderr };
}

test('a library beside the deck loads its parts, and other files are withheld until allowed', async ({
  site,
  edit,
  page,
}) => {
  const deck = writeLibraryDeck(site);
  const fetched = () => page.evaluate(() => fetch('../private.json').then((answer) => answer.text()));
  const server = await edit(deck);
  await editorReady(page, server.url);
  await expect(page.locator('#s1')).toHaveCSS('background-color', GREEN);
  const sentence = /\.\.\/private\.json is withheld, since it is a data file .* --allow \S*private\.json/;
  expect(await fetched()).toMatch(sentence);
  await expect.poll(() => server.stderr).toMatch(sentence);
  expect(server.stderr).not.toContain(server.token);
  expect((await server.get('../absent.json')).status).toBe(404);

  await editorReady(
    page,
    (await edit(deck, { args: ['--port', '0', '--allow', site.path('private.json')] })).url,
  );
  expect(await fetched()).toBe('"SECRET"');
  const wrong = await impresario(['edit', deck, '--no-open', '--allow', site.path('absent')]);
  expect([wrong.status, wrong.stderr]).toEqual([
    2,
    expect.stringContaining('which --allow names: no such file'),
  ]);
});

test('a zip takes the parts that the deck loads, on any slide, and says what was withheld', async ({
  site,
  page,
}) => {
  const deck = writeLibraryDeck(site, `fetch(['..', 'private'].join('/') + '.json')`);
  const { names, stderr } = await unpack(site, deck);
  const parts = ['library/loader.js', 'library/parts/late.js', 'library/parts/paint.js'];
  expect(names).toEqual(['impress.js', ...parts, 'talk/deck.html']);
  expect(stderr).toContain('../private.json is withheld');
  expect(stderr).not.toMatch(/not found/i);
  await page.goto(site.fileUrl('far/talk/deck.html'));
  await expect(page.locator('#s1.active')).toHaveCSS('background-color', GREEN);

  const blind = await impresario(['export', deck, '-o', site.path('out.zip')], {
    env: { CHROME_PATH: site.path('none') },
  });
  expect([blind.status, blind.stderr]).toEqual([0, expect.stringContaining('could not be run')]);
  expect(Object.keys(unzipSync(readFileSync(site.path('out.zip'))))).toContain('library/parts/unused.js');
});

test('a library beside the deck gives no finding, and no message holds the token', async ({ site }) => {
  const clean = await impresario(['check', writeLibraryDeck(site), '--offline']);
  expect([clean.status, clean.stdout]).toEqual([0, '']);
  const broken = site.write('broken.html', deckHtml(STEPS).replace(START, 'throw new Error(location.href)'));
  const { status, stderr } = await impresario(['export', broken, '-o', site.path('out.pdf'), '--offline']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('broken.html')]);
  expect(stderr).not.toMatch(/[\da-f]{32}/);
});

for (const [kind, head, prefix] of [
  ['a base path', '', '/my-talk/'],
  ['a base tag', '<base href="/me/my-talk/">', ''],
  ['no referrer', '<meta name="referrer" content="no-referrer">', '/'],
] as const) {
  test(`a deck with ${kind} is served, read and zipped`, async ({ site, edit, page }) => {
    site.write('dist/js/show.js', site.read('impress.js'));
    site.write('dist/css/a.css', '@import "../../../../../../../absent.css"; @import "b.css";');
    site.write('dist/css/b.css', `#s1 { color: ${GREEN} }`);
    site.write('dist/a.png', PIXEL_PNG);
    const html = deckHtml(`<div id="s1" class="step"><img src="${prefix}a.png"></div>`)
      .replace('<title>', `${head}<link rel="stylesheet" href="${prefix}css/a.css"><title>`)
      .replace('"impress.js"', `"${prefix}js/show.js"`);
    const deck = site.write('dist/index.html', html);
    const expectShown = async () => {
      await expect(page.locator('#s1.active')).toHaveCSS('color', GREEN);
      await expect(page.locator('#s1 img')).toHaveJSProperty('naturalWidth', 1);
    };
    await editorReady(page, (await edit(deck)).url);
    await expectShown();
    expect(await impresario(['steps', deck])).toMatchObject({ status: 0, stderr: '' });
    await unpack(site, deck);
    await page.goto(site.fileUrl('far/index.html'));
    await expectShown();
  });
}

test("the cookie reads the deck's files for its own pages, and gives no token", async ({ site, edit }) => {
  const server = await edit(site.write('talk.html', deckHtml(STEPS)));
  const Cookie = (await server.get('')).headers['set-cookie']![0]!.split(';')[0]!;
  expect((await server.send('/impress.js', { headers: { Cookie } })).status).toBe(200);
  expect(
    (await server.send('/impress.js', { headers: { Cookie, 'Sec-Fetch-Site': 'same-site' } })).status,
  ).toBe(403);
  for (const path of ['/', '/talk.html', '/.impresario/source']) {
    const { body, headers } = await server.send(path, { headers: { Cookie } });
    expect(Cookie + body + JSON.stringify(headers)).not.toContain(server.token);
  }
  expect((await server.send('/impress.js', { headers: { Referer: server.url } })).status).toBe(307);
});

test('the browser, the server and the commands read the same ids', async ({ site, edit, page }) => {
  for (const [head, encoding, id] of [
    ['<!-- <meta charset="utf-8"> -->', 'utf-8', 'café'],
    [
      '<meta name="description" content="Why charset=koi8-r hurts"><meta charset="windows-1252">',
      'cp1252',
      'café',
    ],
    ['<meta charset="euc-kr">', 'cp949', '똠방'],
  ] as const) {
    const html = deckHtml(`<div class="step" id="${id}">${id} Größe für Übung</div>`).replace(
      '<meta charset="utf-8">',
      head,
    );
    const deck = site.write(`${encoding}.html`, iconv.encode(html, encoding));
    for (const url of [site.fileUrl(`${encoding}.html`), (await edit(deck)).url]) {
      await page.goto(url);
      await expect(page.locator('#impress .step')).toHaveId(id);
    }
    expect((await impresario(['steps', deck])).stdout).toContain(id);
  }
});

test('the editor loads and saves under a strict policy, which still binds the deck', async ({
  site,
  edit,
  page,
}) => {
  const sha = (code: string) => `sha256-${createHash('sha256').update(code).digest('base64')}`;
  const library = sha(site.read('impress.js'));
  for (const [index, scripts] of [
    "'nonce-abc'",
    "'nonce-abc' 'strict-dynamic'",
    `'${sha(START)}' '${library}'`,
    "'self' 'unsafe-inline'",
  ].entries()) {
    const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${scripts}">`;
    const html = deckHtml(STEPS, { after: 'window.hasRun = true' })
      .replace('<title>', `${policy}<title>`)
      .replace('src="impress.js"', `src="impress.js" nonce="abc" integrity="${library}"`)
      .replace('<script>', '<script nonce="abc">');
    await editorReady(page, (await edit(site.write(`${index}.html`, html))).url);
    await page.evaluate(() => (window as any).ImpressJS.update('s2', { x: 1234 }));
    await page.keyboard.press('ControlOrMeta+s');
    await expect.poll(() => site.read(`${index}.html`)).toBe(html.replace('"1000"', '"1234"'));
    const reach = () =>
      fetch('impress.js').then(
        () => 'fetched',
        () => 'blocked',
      );
    expect(await page.evaluate(reach)).toBe('blocked');
    const byRoute = () => {
      const { src } = document.querySelector<HTMLScriptElement>('script[data-impresario-deck][nonce]')!;
      return fetch(new URL('file?path=/impress.js', src), { method: 'HEAD' }).then(({ status }) => status);
    };
    expect(await page.evaluate(byRoute)).toBe(200);
    expect(await page.evaluate(() => 'hasRun' in window)).toBe(scripts.includes('unsafe-inline'));
  }
});
