import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, type Zippable, zipSync } from 'fflate';
import { COMMAND, impresario } from './support/command';
import { deckHtml } from './support/decks';
import { PIXEL_PNG, test } from './support/edit-command';
import { expect } from './support/fixtures';

const DECK = deckHtml(['data-x="0"', 'data-x="1000"']);
const unzip = (path: string) => unzipSync(readFileSync(path));

test('an exported zip presents offline wherever it is unpacked', async ({ site, page }) => {
  const steps = `<div class="step" id="one"><img src="bild%20ü.png?v=2" srcset="big.png 2x"><img src="/shared/logo.png">
    <img src="https://pictures.example/far.png" hidden><a href="https://site.example/">far</a><video src="gone.mp4"></video></div>`;
  const html = deckHtml(steps, { script: 'edit', css: '@import "../../css/theme.css";' })
    .replace('"impress.js"', '"../../impress.js"')
    .replace('<style>', '<link rel="stylesheet" href="../../css/theme.css"><style>');
  site.write('my talks/доклад/talk.html', html);
  site.write(
    'css/theme.css',
    '@import url("colours.css"); @font-face { font-family: a; src: url(a.woff2#x) }',
  );
  site.write('css/colours.css', '#one { color: rgb(1, 2, 3) } /* url(unused.png) */');
  site.write('css/a.woff2', 'font');
  for (const name of ['bild ü', 'big', 'unused']) site.write(`my talks/доклад/${name}.png`, PIXEL_PNG);
  for (const name of ['shared/logo', 'css/unused']) site.write(`${name}.png`, PIXEL_PNG);

  const outcome = await impresario([
    'export',
    site.path('my talks'),
    '-o',
    site.path('out.ZIP'),
    '--offline',
  ]);
  expect(outcome.status).toBe(0);
  for (const listed of ['https://pictures.example/far.png', 'https://site.example/', 'gone.mp4']) {
    expect(outcome.stderr).toContain(`\n  ${listed}\n`);
  }
  const entries = unzip(site.path('out.ZIP'));
  expect(Object.keys(entries).sort()).toEqual([
    ...['css/a.woff2', 'css/colours.css', 'css/theme.css', 'impress.js'],
    ...['big.png', 'bild ü.png', 'talk.html'].map((name) => `my talks/доклад/${name}`),
    'shared/logo.png',
  ]);

  for (const [name, bytes] of Object.entries(entries)) site.write(`far/away/${name}`, bytes);
  await page.goto(site.fileUrl('far/away/my talks/доклад/talk.html'));
  await expect(page.locator('#one.active')).toHaveCSS('color', 'rgb(1, 2, 3)');
  const widths = page
    .locator('img:not([hidden])')
    .evaluateAll((all: any[]) => all.map((img) => img.naturalWidth));
  expect(await widths).toEqual([1, 1]);
  expect(await page.content()).not.toContain('impresario');
});

test('a zip of a deck that plays itself holds the player in place of the editor', async ({ site }) => {
  site.write('talk/play.js', 'ImpressJS.play();');
  const html = deckHtml(['data-x="0"'], { script: 'edit' }).replace(
    '</body>',
    '<script src="play.js"></script>',
  );
  await impresario(['export', site.write('talk/talk.html', html), '-o', site.path('out.zip')]);
  const entries = unzip(site.path('out.zip'));
  expect(strFromU8(entries['talk.html']!)).toBe(html.replace('impresario.edit', 'impresario.play'));
  expect(Buffer.from(entries['impresario.play.js']!).toString()).toBe(site.read('impresario.play.js'));
});

test('edit saves and uploads into a zip, and follows a change to it', async ({ site, edit }) => {
  const zipOf = (html: string) =>
    zipSync({ 'talk/index.html': strToU8(html), 'notes ü.txt': strToU8('kept') });
  const path = site.write('talk.zip', zipOf(DECK));
  const server = await edit(path);
  expect((await server.save(`${DECK}<!-- saved -->`)).status).toBe(200);
  await server.call('images?name=a.png', { method: 'POST', body: PIXEL_PNG });
  const entries = unzip(path);
  expect(strFromU8(entries['talk/index.html']!)).toBe(`${DECK}<!-- saved -->`);
  expect(strFromU8(entries['notes ü.txt']!)).toBe('kept');
  expect(Buffer.from(entries['talk/a.png']!)).toEqual(PIXEL_PNG);

  const seen = await server.version();
  site.write('talk.zip', zipOf(`${DECK}<!-- theirs -->`));
  expect((await server.save(DECK, { 'If-Match': seen })).status).toBe(412);
  expect(String((await server.call('source')).body)).toContain('theirs');
});

test('a deck in a zip reaches nothing outside the zip', async ({ site }) => {
  site.write('private.png', PIXEL_PNG);
  const images = `<img src="../private.png"><img src="${site.path('private.png')}">`;
  const path = site.write('talk.zip', zipSync({ 'talk.html': strToU8(DECK + images) }));
  await impresario(['export', path, '-o', site.path('out.zip')], { env: { TMPDIR: site.folder } });
  expect(Object.keys(unzip(site.path('out.zip')))).toEqual(['talk.html']);
});

test('unusable zips are refused, and nothing is left behind', async ({ site }) => {
  const zipWith = (entries: Zippable) => Buffer.from(zipSync({ ...entries, 'talk.html': strToU8(DECK) }));
  const declaring = (sizeBytes: number) => {
    const zip = zipWith({ 'zeros.bin': new Uint8Array(2 ** 20) });
    zip.writeUInt32LE(sizeBytes, zip.indexOf('PK\x01\x02', 0, 'latin1') + 24);
    return zip;
  };
  mkdirSync(site.path('scratch'));
  for (const [bytes, cause] of [
    [zipWith({ '../escaped.txt': strToU8('x') }), 'leads out'],
    [zipWith({ 'a\\..\\..\\escaped.txt': strToU8('x') }), 'leads out'],
    [zipWith({ [site.path('escaped.txt')]: strToU8('x') }), 'leads out'],
    [declaring(600 * 2 ** 20), 'more than 512 MB'],
    [declaring(10), 'damaged'],
    [zipWith({}).subarray(0, 200), 'damaged'],
    [zipSync({ 'notes.txt': strToU8('x') }), 'holds no impress.js deck'],
  ] as const) {
    const args = ['export', site.write('bad.zip', bytes), '-o', site.path('out.zip')];
    const { status, stderr } = await impresario(args, { env: { TMPDIR: site.path('scratch') } });
    expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(cause)]]);
  }
  expect(readdirSync(site.path('scratch'))).toEqual([]);
  expect(['out.zip', 'escaped.txt'].filter((name) => existsSync(site.path(name)))).toEqual([]);
});

test('several decks are listed, and one can be named inside a zip', async ({ site }) => {
  const page = strToU8(DECK);
  site.write('talks.zip', zipSync({ 'a.html': page, 'b/B.HTM': page, 'about.html': strToU8('<p>Hello') }));
  const run = (deck: string, output = 'out.zip') =>
    impresario(['export', deck, '-o', output], { cwd: site.folder });
  expect(await run('talks.zip')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/holds 2 decks; name one of them: talks.zip.a.html, talks.zip.b.B.HTM\n$/),
  });
  expect((await run('talks.zip/b/B.HTM')).status).toBe(0);
  expect(Object.keys(unzip(site.path('out.zip')))).toEqual(['B.HTM']);
  expect((await run('talks.zip/a.html', 'talks.zip')).stderr).toContain('is the deck itself');
  expect((await run('talks.zip/a.html', 'out.tar')).stderr).toMatch(/must end in .*\.pdf.*\.zip/);
});

test('on a terminal it asks which deck', async ({ site }) => {
  test.skip(process.platform !== 'linux', "needs util-linux's script for a terminal");
  for (const name of ['a', 'b']) site.write(`talks/${name}.html`, DECK);
  const shown = execFileSync('script', ['-qec', '"$NODE" "$MAIN" export talks -o out.zip', '/dev/null'], {
    cwd: site.folder,
    env: { ...process.env, NODE: process.execPath, MAIN: COMMAND },
    input: '7\n2\n',
  });
  expect(String(shown)).toMatch(/1\) a\.html\s+2\) b\.html/);
  expect(Object.keys(unzip(site.path('out.zip')))).toEqual(['b.html']);
});
