import { readdirSync, readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { PNG } from 'pngjs';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import type { Site } from './support/site';

const APART = ['data-x="0"', 'data-x="2000"'];
const CHECKS = `{
  "version": 1,
  "cases": [
    // Agreed with the client.
    { "name": "Heading", "step": "s2", "selector": "h1", "styles": { "color": "navy", "font-weight": "bold" } },
    { "name": "Card", "step": "s1", "selector": ":scope", "styles": { "width": "800.2px" } }
  ]
}
`;

const check = (site: Site, ...args: string[]) =>
  impresario(['check', '--offline', ...args], { cwd: site.folder });
const headed = (colour: string) =>
  deckHtml(APART, { css: `h1 { transition: color 60s } .active h1 { color: ${colour} }` });

test('a changed CSS rule fails a pinned case until --update accepts it', async ({ site }) => {
  site.write('talk.checks.json', CHECKS);
  site.write('talk.html', headed('#000080'));
  expect(await check(site, 'talk.html')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'talk.html: no findings in 2 steps and 2 pinned cases\n',
  });

  site.write('talk.html', headed('teal'));
  const failed = await check(site, 'talk.html');
  expect(failed.status).toBe(1);
  expect(failed.stdout).toMatch(
    /^talk.html:9: style in "s2": "Heading": color: expected navy, actual rgb\(0, 128, 128\)\. .*talk.checks.json:5\)\.\n$/,
  );

  const updated = await check(site, 'talk.html', '--update');
  expect(updated).toMatchObject({ status: 0, stderr: expect.stringContaining('updated 1 case') });
  expect(site.read('talk.checks.json')).toBe(CHECKS.replace('navy', 'rgb(0, 128, 128)'));
});

test('--update does not excuse a case whose step or element is gone', async ({ site }) => {
  const lost = CHECKS.replace('"h1"', '"h2"').replace('"s1"', '"s9"');
  site.write('talk.checks.json', lost);
  site.write('talk.html', headed('navy'));
  const { status, stdout } = await check(site, 'talk.html', '--update', '--format', 'json');
  expect(JSON.parse(stdout)).toMatchObject([
    { rule: 'style', step: 's9', case: 'Card', message: expect.stringContaining('no step has the id') },
    { rule: 'style', step: 's2', case: 'Heading', message: expect.stringContaining('matches "h2"') },
  ]);
  expect([status, site.read('talk.checks.json')]).toEqual([1, lost]);
});

test('--update writes into the zip that the deck came in', async ({ site }) => {
  const files = {
    'talk.html': headed('teal'),
    'talk.checks.json': CHECKS,
    'impress.js': site.read('impress.js'),
  };
  site.write(
    'talk.zip',
    zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))),
  );
  expect((await check(site, 'talk.zip', '--update')).status).toBe(0);
  expect(strFromU8(unzipSync(readFileSync(site.path('talk.zip')))['talk.checks.json']!)).toContain(
    'rgb(0, 128, 128)',
  );
});

test('a broken checks file names its line', async ({ site }) => {
  site.write('talk.html', headed('navy'));
  for (const [right, wrong, message] of [
    ['"Card",', '"Card"', '6: expected a comma'],
    ['"h1"', '"h1 >> b"', '5: "h1 >> b" is not a CSS selector'],
    ['"color"', '"colour"', '5: "colour" is not a CSS property'],
  ] as const) {
    site.write('talk.checks.json', CHECKS.replace(right, wrong));
    expect(await check(site, 'talk.html', '--format', 'json')).toEqual({
      status: 2,
      stdout: '',
      stderr: `impresario: talk.checks.json:${message}\n`,
    });
  }
});

test('a folder is checked deck by deck, and --out pictures each failing step', async ({ site }) => {
  const talk = (steps: string | string[]) => deckHtml(steps).replace('"impress.js"', '"../impress.js"');
  site.write('talks/fine.html', talk(APART));
  site.write('talks/notes.html', '<p>No deck</p>');
  site.write(
    'talks/faulty.html',
    talk(`<div class="step">Fine</div>
      <div class="step" id="../a:b" data-x="3000" data-z="1px"><div style="height:900px"></div>Lost words</div>`),
  );
  const { status, stdout, stderr } = await check(site, 'talks', '--out', 'out/new', '--format', 'json');
  expect(status).toBe(1);
  expect(stderr).toMatch(/faulty.html: 2 findings in 2 steps\n.*fine.html: no findings in 2 steps\n$/);
  expect(readdirSync(site.path('out/new'))).toEqual(['faulty-_a_b.png']);

  const { width, height, data } = PNG.sync.read(readFileSync(site.path(JSON.parse(stdout)[0].picture)));
  const isOutline = (pixel: number) => data.readUIntBE(pixel * 4, 3) === 0xe5173f;
  const lowestOutline = Math.floor([...Array(width * height).keys()].findLast(isOutline)! / width);
  // The lost words are drawn, outlined, below the shrunken frame.
  expect([width, height]).toEqual([1366, 768]);
  expect(lowestOutline).toBeGreaterThan(720);
});

test('an unusable deck fails the run but does not hide the findings of the others', async ({ site }) => {
  site.write('empty.html', '<p>No deck</p>');
  site.write('pile.html', deckHtml(['', '']));
  const { status, stdout, stderr } = await check(site, 'empty.html', 'pile.html');
  expect(status).toBe(2);
  expect(stdout).toContain('pile.html:9: stacked in "s2"');
  expect(stderr).toContain('impresario: empty.html: no steps');
});

test('wrong calls get one line that names the cause', async ({ site }) => {
  site.write('talk.html', deckHtml(APART));
  for (const [args, cause] of [
    [['gone.html'], 'no such file'],
    [['talk.html', '--format', 'xml'], 'xml'],
    [['talk.html', '--window', 'wide'], '--window'],
    [['talk.html', '--out', 'talk.html'], 'is a file'],
    [['talk.html', '--browser', 'no/browser'], 'no browser at'],
  ] as const) {
    const { status, stderr } = await check(site, ...args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(new RegExp(`^impresario: .*${cause}.*\n$`))]);
  }
});
