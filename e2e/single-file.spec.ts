import { randomBytes } from 'node:crypto';
import { mkdirSync, statSync } from 'node:fs';
import type { Page } from '@playwright/test';
import iconv from 'iconv-lite';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { PIXEL_PNG } from './support/edit-command';
import { chooseFromMenu } from './support/editor';
import { choose, downloadOf, press, visit } from './support/files';
import { expect, test } from './support/fixtures';
import type { Site } from './support/site';

const GREEN = 'rgb(0, 170, 0)';
const LARGE_PNG = Buffer.concat([PIXEL_PNG, randomBytes(300_000)]);

/** Exports a deck into an empty folder and opens it there. Gives what it asked for besides itself, and what it threw. */
async function present(site: Site, page: Page, deck: string) {
  mkdirSync(site.path('far/away'), { recursive: true });
  const { status, stderr } = await impresario([
    'export',
    deck,
    '-o',
    site.path('far/away/one.html'),
    '--offline',
  ]);
  expect(status, stderr).toBe(0);
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => /^file:(?!.*one\.html)/.test(request.url()) && faults.push(request.url()));
  await page.goto(site.fileUrl('far/away/one.html'));
  await expect(page.locator('.step.active')).toBeVisible();
  return { stderr, faults };
}

const widths = (page: Page) =>
  page.locator('img').evaluateAll((all: any[]) => all.map((img) => img.naturalWidth));
const logOf = (page: Page) => page.evaluate(() => (window as any).log.toSorted());

test('one file holds styles, pictures, frames, sound and scripts of every kind', async ({ site, page }) => {
  const files = {
    'css/a.css': '@import "deep/b.css" screen; @import "a.css"; /* </style> */',
    'css/deep/b.css': `#a { color: ${GREEN}; background: image-set("../../img/a b.png" 1x) } @font-face { font-family: f; src: url(f.woff2?v=1) }`,
    'css/deep/f.woff2': 'font',
    'img/a b.png': PIXEL_PNG,
    'img/large.png': LARGE_PNG,
    'img/icons.svg':
      '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"><rect id="box" width="7" height="7"/></svg>',
    'voice/a.wav': 'sound',
    'handout.pdf': '%PDF',
    'frames/inner.html':
      '<link rel="stylesheet" href="../css/deep/b.css"><p id="a">"é" &amp; <iframe src="inner.html"></iframe>',
    'js/first.js': `window.log = ['</script><!--<script> 100% #é'];`,
    'js/deferred.js': `log.push('deferred ' + document.readyState);`,
    'js/main.js': `import { b } from './b.js'; import c from 'lib/c.js'; export const a = 'a'; log.push('main ' + b() + c); import('./d.js');`,
    'js/b.js': `import { a } from '/js/main.js'; export const b = () => a;`,
    'js/lib/c.js': `export default 'c';`,
    'js/d.js': `log.push('dynamic');`,
  };
  for (const [name, content] of Object.entries(files)) site.write(name, content);
  const steps = `<div class="step" id="a" data-narration="voice/a.wav"><img srcset="img/a%20b.png 1x, img/a%20b.png?again 1x">
    ${'<img src="img/large.png">'.repeat(5)}<p style="background: url('img/large.png')">"quoted"</p>
    <svg><use href="img/icons.svg#box"/></svg><iframe src="frames/inner.html"></iframe>
    <a href="handout.pdf">Handout</a><a href="frames/inner.html">Page</a><video poster="//pictures.example/far.png"></video></div>`;
  const head = `<meta http-equiv="Content-Security-Policy" content="default-src 'self' 'unsafe-inline'">
    <link rel="stylesheet" href="css/a.css"><script type="importmap">{"imports": {"lib/": "./js/lib/"}}</script>
    <script defer src="js/deferred.js"></script><script src="js/first.js"></script><script type="module" src="js/main.js"></script>`;
  const deck = site.write(
    'talk.html',
    deckHtml(steps, { script: 'edit' }).replace('</head>', `${head}</head>`),
  );
  const { stderr, faults } = await present(site, page, deck);

  await expect(page.locator('#a')).toHaveCSS('color', GREEN);
  await expect(page.locator('#a')).toHaveCSS('background-image', /data:image\/png/);
  await expect(page.locator('#a > p')).toHaveCSS('background-image', /data:image\/png/);
  await expect(page.locator('#a')).toHaveAttribute('data-narration', /^data:audio\/.*c291bmQ=$/);
  await expect.poll(() => widths(page)).toEqual([1, 1, 1, 1, 1, 1]);
  await expect(page.frameLocator('#a > iframe').locator('#a')).toHaveCSS('color', GREEN);
  await expect(page.frameLocator('#a > iframe').locator('#a')).toHaveText('"é" &');
  expect(await page.locator('use').evaluate((use: any) => use.getBBox().width)).toBe(7);
  await expect
    .poll(() => logOf(page))
    .toEqual(['</script><!--<script> 100% #é', 'deferred interactive', 'dynamic', 'main ac']);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Handout').dispatchEvent('click'),
  ]);
  expect(download.suggestedFilename()).toBe('handout.pdf');
  expect(faults).toEqual([]);
  expect(await page.evaluate(() => 'ImpressJS' in window)).toBe(false);
  expect(statSync(site.path('far/away/one.html')).size).toBeLessThan(LARGE_PNG.length * 2.5);
  expect(stderr).toMatch(/network.*\n {2}\/\/pictures\.example\/far\.png[^]*Content Security Policy/);
  expect(await impresario(['steps', site.path('far/away/one.html')])).toMatchObject({
    status: 0,
    stderr: '',
  });

  for (const own of [deck, site.path('frames/inner.html')])
    expect((await impresario(['export', deck, '-o', own])).stderr).toMatch(
      /is the deck itself|deck's own files/,
    );
});

test('scripts get the files whose addresses they put together', async ({ site, page }) => {
  site.write(
    'library/loader.js',
    `window.log = [];
    const folder = document.currentScript.src.replace(/loader.js.*/, ''), name = (...parts) => parts.join('.');
    document.head.append(Object.assign(document.createElement('script'), { src: folder + name('part', 'js') }));
    fetch(folder + name('data', 'json')).then((answer) => answer.json()).then((data) => log.push(data));
    const request = new XMLHttpRequest(); request.open('GET', '/my-talk/' + name('a', 'txt'));
    request.onload = () => log.push(request.responseText); request.send();
    import(folder + name('module', 'js'));
    const step = document.getElementById('s1');
    step.innerHTML = '<img src="' + name('a', 'png') + '"><iframe></iframe>';
    step.append(Object.assign(new Image(), { src: name('a', 'png') }));
    step.style.backgroundImage = 'url(' + name('a', 'png') + ')';
    step.querySelector('iframe').src = name('frame', 'html');`,
  );
  site.write('library/part.js', `log.push('part');`);
  site.write('library/module.js', `log.push(import.meta.url.split('/').slice(-2).join('/'));`);
  site.write('library/data.json', '"data"');
  site.write('talk/a.txt', 'text');
  site.write('talk/a.png', PIXEL_PNG);
  site.write(
    'talk/frame.html',
    `<script>fetch('a' + '.txt').then((answer) => parent.log.push('frame ' + answer.status))</script>`,
  );
  const html = deckHtml(['data-x="0"']).replace(
    '"impress.js"',
    '"../impress.js"></script><script src="../library/loader.js?v=1"',
  );
  const { faults } = await present(site, page, site.write('talk/deck.html', html));
  await expect.poll(() => logOf(page)).toEqual(['data', 'frame 200', 'library/module.js', 'part', 'text']);
  await expect.poll(() => widths(page)).toEqual([1, 1]);
  await expect(page.locator('#s1')).toHaveCSS('background-image', /data:image\/png/);
  expect(faults).toEqual([]);
});

test('a deck in a legacy encoding keeps its text, and that of its styles and scripts', async ({
  site,
  page,
}) => {
  const write = (name: string, text: string) => site.write(name, iconv.encode(text, 'shift_jis'));
  write('a.css', 'h1::after { content: "ソフト" }');
  write('a.js', 'document.title = "表示";');
  site.write('写真.png', PIXEL_PNG);
  const html = deckHtml('<div class="step" id="a"><h1>日本語</h1><img src="写真.png"></div>')
    .replace('utf-8', 'shift_jis')
    .replace('</head>', '<link rel="stylesheet" href="a.css"><script src="a.js"></script></head>');
  await present(site, page, write('talk.html', html));
  await expect(page).toHaveTitle('表示');
  await expect(page.locator('h1')).toHaveText('日本語');
  expect(await page.locator('h1').evaluate((h1) => getComputedStyle(h1, '::after').content)).toBe('"ソフト"');
  expect(await widths(page)).toEqual([1]);
});

test("the editor alone makes one file, with a library's parts, from a server and from a picked folder", async ({
  site,
  page,
}) => {
  site.write(
    'library/loader.js',
    `document.head.append(Object.assign(document.createElement('script'), { src: document.currentScript.src.replace('loader', 'part') }));`,
  );
  site.write('library/part.js', `document.title = 'Part';`);
  site.write(
    'talk.html',
    deckHtml(['data-x="0"'], { script: 'edit' }).replace(
      '</head>',
      '<script src="library/loader.js"></script></head>',
    ),
  );
  for (const url of [site.url('talk.html'), site.fileUrl('talk.html')]) {
    await visit(page, url);
    await chooseFromMenu(page, 'File', 'Export…');
    await page.getByRole('dialog').getByLabel('Format').selectOption('html');
    const { bytes } = await downloadOf(page, async () => {
      await press(page, 'Export');
      if (url.startsWith('file:')) await choose(page, site.folder, () => press(page, 'Choose the folder…'));
    });
    site.write('far/away/one.html', bytes);
    await page.goto(site.fileUrl('far/away/one.html'));
    await expect(page).toHaveTitle('Part');
    await expect(page.locator('#s1.active')).toBeVisible();
  }
});
