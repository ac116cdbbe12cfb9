import { chmodSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { BUILDS, IMPRESS_0_6, PROJECT } from './support/builds';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { stepsOf } from './support/editor';
import { expect, test } from './support/fixtures';

const RELATIVE = ['data-x="100"', 'data-rel-x="1w"', 'data-rel-to="s1" data-rel-y="50"'];
const positions = (json: string) => JSON.parse(json).map(({ x, y }) => [x, y]);

for (const build of BUILDS) {
  test(`steps gives what steps() gives on ${build.name}`, async ({ page, site }) => {
    site.use(build);
    const path = site.write('talk.html', deckHtml(RELATIVE, { script: 'play' }));
    await page.goto(site.url('talk.html'));
    const { stdout, stderr } = await impresario(['steps', path, '--format', 'json']);
    expect([JSON.parse(stdout), stderr]).toEqual([await stepsOf(page), '']);
  });
}

test('--impress and --window change the rules', async ({ site }) => {
  const path = site.write('talk.html', deckHtml(RELATIVE));
  const list = async (...flags: string[]) =>
    positions((await impresario(['steps', path, '--format', 'json', ...flags])).stdout);
  expect(await list('--window', '1000x500')).toEqual([
    [100, 0],
    [1100, 0],
    [100, 50],
  ]);
  expect(await list('--impress', '0.5.3')).toEqual([
    [100, 0],
    [0, 0],
    [0, 0],
  ]);
});

test('the release is found inline, from the root of the site and in an address, or else assumed aloud', async ({
  site,
}) => {
  site.use(IMPRESS_0_6);
  const loading = async (tag: string) => {
    const path = site.write(
      'deep/talk.html',
      deckHtml(RELATIVE).replace('<script src="impress.js"></script>', () => tag),
    );
    const { stdout, stderr } = await impresario(['steps', path, '--format', 'json']);
    return [positions(stdout)[1][0], stderr];
  };
  expect(
    await loading(`<script>${site.read('impress.js').replaceAll('</script', '<\\/script')}</script>`),
  ).toEqual([0, '']);
  expect(await loading('<script src="/impress.js?v=2"></script>')).toEqual([0, '']);
  expect(await loading('<script src="//example.invalid/impress.js@2.0.0/js/impress.js"></script>')).toEqual([
    2020,
    '',
  ]);
  expect(await loading('')).toEqual([1380, expect.stringContaining('assuming 1.1')]);
});

test('the table shows titles in an undeclared encoding, as text', async ({ site }) => {
  const steps = '<div class="step"><h1>Добро пожаловать на наш доклад о презентациях\x1b[2J</h1></div>';
  const path = site.write(
    'talk.html',
    iconv.encode(deckHtml(steps).replace('<meta charset="utf-8">', ''), 'windows-1251'),
  );
  expect((await impresario(['steps', path])).stdout).toMatch(
    /1 +step-1 .* Добро пожаловать на наш доклад о презентациях\?\[2J\n$/,
  );
});

test('set gives each saved case byte for byte', async ({ site }) => {
  const folder = join(PROJECT, 'deck', 'cases', 'saving');
  for (const name of readdirSync(folder).filter((file) => !file.includes('.saved.'))) {
    await impresario([
      'set',
      join(folder, name),
      'two',
      'x=250',
      '--impress',
      '1.1.0',
      '-o',
      site.path(name),
    ]);
    expect(readFileSync(site.path(name)), name).toEqual(
      readFileSync(join(folder, name.replace('.html', '.saved.html'))),
    );
  }
});

test('set rewrites in place, or to standard output', async ({ site }) => {
  const source = deckHtml(['data-rel-x="100"', '', '']);
  const path = site.write('my talk.html', source);
  const printed = await impresario(['set', path, 's1', 'x=150', '--follow', '-o', '-']);
  expect(printed.stdout).toBe(deckHtml(['data-rel-x="150"', 'data-rel-x="100"', '']));
  expect(site.read('my talk.html')).toBe(source);
  expect(await impresario(['set', path, 'step-3', 'Rotate=-90', 'duration=2.5'])).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
  expect(site.read('my talk.html')).toBe(
    deckHtml(['data-rel-x="100"', '', 'data-rotate="-90" data-duration="2500"']),
  );
  const inMilliseconds = await impresario(['set', path, 's3', 'duration=3000', '-o', '-']);
  expect(inMilliseconds).toMatchObject({
    stdout: expect.stringContaining('data-duration="3000"'),
    stderr: expect.stringContaining('as milliseconds'),
  });
});

const GOOD = deckHtml(['data-x="1"']);
const BAD_INPUT: [cause: string, content: string | Buffer, call: string[], spoil?: (path: string) => void][] =
  [
    ['no steps', '<p>Hello', ['s1', 'x=1']],
    ['binary file', Buffer.from('89504e470d0a1a0a0000000d', 'hex'), ['s1', 'x=1']],
    ['no step has the id "nope"', GOOD, ['nope', 'x=1']],
    ['scale must be above 0', GOOD, ['s1', 'scale=0']],
    ['x must be a number, not "abc"', GOOD, ['s1', 'x=abc']],
    ['unknown key "left"', GOOD, ['s1', 'left=1']],
    ['is not KEY=VALUE', GOOD, ['s1', '250']],
    ['missing required argument', GOOD, ['s1']],
    ['rotateOrder needs impress.js 1.0', GOOD, ['s1', 'rotateOrder=zyx', '--impress', '0.5']],
    ['read-only', GOOD, ['s1', 'x=2'], (path) => chmodSync(path, 0o444)],
    ['100 MB', GOOD, ['s1', 'x=2'], (path) => truncateSync(path, 101 * 1024 * 1024)],
    ['20,000 steps', deckHtml(Array(20_001).fill('')), ['s1', 'x=2']],
  ];

for (const [cause, content, call, spoil] of BAD_INPUT) {
  test(`set refuses: ${cause}`, async ({ site }) => {
    const path = site.write('talk.html', content);
    spoil?.(path);
    const before = readFileSync(path);
    const { status, stdout, stderr } = await impresario(['set', path, ...call]);
    expect([status, stdout, stderr.split('\n')]).toEqual([2, '', [expect.stringContaining(cause), '']]);
    expect(readFileSync(path).equals(before)).toBe(true);
  });
}
