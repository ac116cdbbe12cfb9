import { readdirSync, readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { impresario } from './support/command';
import { expect, test } from './support/fixtures';
import { exportTo, Picture, rowDeck } from './support/handout';
import { record, Video } from './support/record';

const [RED, GREEN] = [
  [255, 0, 0],
  [0, 170, 0],
] as const;
const DECK = rowDeck(
  [
    '<h1>Fish &amp; &lt;chips></h1><div class="notes" style="background: red">Secret &amp; more\x01<ul><li>One<li>Two</ul></div>',
    '<p>No heading <b class="substep">here</b>',
  ],
  '#s2 { background: #0a0 }',
);

test('writes a picture for each slide, with the notes only when asked', async ({ site }) => {
  const messages = await exportTo(site, DECK, 'slide.PNG');
  expect(messages).toBe(`Wrote ${site.path('slide-01.PNG')} to ${site.path('slide-02.PNG')}.\n`);
  const [first, second] = [1, 2].map((at) => new Picture(readFileSync(site.path(`slide-0${at}.PNG`)))) as [
    Picture,
    Picture,
  ];
  expect([first.png.width, first.png.height, first.count(RED), second.isAt(960, 540, GREEN)]).toEqual([
    1920,
    1080,
    0,
    true,
  ]);

  await exportTo(site, DECK, 'noted.jpg', '--size', '640x360', '--notes', '--substeps');
  expect(readdirSync(site.folder).filter((name) => name.startsWith('noted'))).toHaveLength(3);
  const [noted, silent] = [1, 2].map((at) => new Video(site.path(`noted-0${at}.jpg`))) as [Video, Video];
  expect([noted.width, silent.width]).toEqual([640, 640]);
  expect(noted.height).toBeGreaterThan(silent.height + 30);
  expect(Math.min(...noted.frames[0]!.subarray(370 * 640 * 3, 410 * 640 * 3))).toBeLessThan(100);
});

test('writes PowerPoint with a picture and a title for each slide, and the notes only when asked', async ({
  site,
}) => {
  const open = async (...args: string[]) => {
    expect(await exportTo(site, DECK, 'talk.pptx', ...args)).toBe('');
    return unzipSync(readFileSync(site.path('talk.pptx')));
  };
  const plain = await open('--size', '640x480');
  const titleOf = (xml: Uint8Array) => /type="title"[^]*?<a:t>(.*?)</.exec(strFromU8(xml))?.[1];
  expect([1, 2].map((at) => titleOf(plain[`ppt/slides/slide${at}.xml`]!))).toEqual([
    'Fish &amp; &lt;chips&gt;',
    'No heading here',
  ]);
  expect(strFromU8(plain['ppt/presentation.xml']!)).toContain('<p:sldSz cx="9144000" cy="6858000"');
  const pictures = Object.keys(plain).filter((name) => /media\/.+/.test(name));
  const second = new Video(site.write('second.jpg', plain[pictures[1]!]!));
  expect([pictures.length, second.width, second.colourAt(0)[1] > 160]).toEqual([2, 1440, true]);
  expect(Object.values(plain).filter((file) => strFromU8(file).includes('Secret'))).toEqual([]);

  const noted = await open('--notes', '--to', '1');
  expect(strFromU8(noted['ppt/notesSlides/notesSlide1.xml']!)).toMatch(/Secret &amp; more\s+• One\s+• Two/);
  expect(noted['ppt/slides/slide2.xml']).toBeUndefined();
});

test('refuses a wrong range or folder, and leaves no file', async ({ site }) => {
  const deck = site.write('talk.html', DECK);
  const before = readdirSync(site.folder);
  const failure = async (name: string, ...args: string[]) => {
    const { status, stderr } = await impresario([
      'export',
      deck,
      '-o',
      site.path(name),
      '--offline',
      ...args,
    ]);
    return `${status} ${stderr}`;
  };
  expect(await failure('talk.pdf', '--from', 's2', '--to', '1')).toBe(
    '2 impresario: --to 1 comes before --from s2\n',
  );
  expect(await failure('slide.png', '--from', '9')).toBe(
    '2 impresario: --from 9: the deck has no such slide\n',
  );
  expect(await failure('absent/slide.png')).toMatch(
    /^2 impresario: cannot write .*: no such file or folder\n$/,
  );
  expect(await failure('talk.pptx', '--color-scheme', 'blue')).toContain(
    '--color-scheme must be light or dark',
  );
  expect(await failure('talk.zip', '--to', '1')).toBe(
    '2 impresario: --to: a .zip file holds the whole deck\n',
  );
  expect(readdirSync(site.folder)).toEqual(before);
});

test('record and check see the colour scheme that is asked for', async ({ site }) => {
  const css =
    '@media (prefers-color-scheme: dark) { body { background: #111; color: #eee } #s1 { background: url(night.png) } }';
  const html = rowDeck(['Dark when the system is'], css).replace(
    'id="impress"',
    'id="impress" data-duration="100"',
  );
  const video = await record(site, html, ['--color-scheme', 'dark']);
  expect(Math.max(...video.colourAt(0, 2, 2))).toBeLessThan(0x15);
  const check = async (...args: string[]) =>
    (await impresario(['check', site.path('talk.html'), '--offline', ...args])).stdout;
  expect(await check('--color-scheme', 'dark')).toContain('night.png');
  expect(await check()).not.toContain('night.png');
});
