import { join } from 'node:path';
import { PNG } from 'pngjs';
import { BUILDS, IMPRESS_0_6, PROJECT } from './support/builds';
import { impresario } from './support/command';
import { deckHtml, type DeckOptions } from './support/decks';
import { expect, test } from './support/fixtures';
import type { Site } from './support/site';

/** A step's id, its attributes and its content. Steps that give no `data-y` are stood well apart. */
type Row = [id: string, attributes?: string, content?: string];

const LONG = '<p>A line of text</p>'.repeat(14);
const PICTURE = PNG.sync.write(new PNG({ width: 4, height: 4 }));

function deck(rows: Row[], options: DeckOptions = {}): string {
  const steps = rows.map(([id, attributes = '', content = `<h1>${id}</h1>`], index) => {
    const place = attributes.includes('data-y') ? '' : ` data-y="${(index + 1) * 10_000}"`;
    const classes = attributes.includes('class=') ? '' : ' class="step"';
    return `<div id="${id}"${classes} ${attributes}${place}>${content}</div>`;
  });
  return deckHtml(steps.join('\n'), options);
}

async function check(...args: string[]) {
  const { stdout, stderr, status } = await impresario(['check', '--offline', '--format', 'json', ...args]);
  expect(status, stderr).not.toBe(2);
  return JSON.parse(stdout) as {
    rule: string;
    step: string | null;
    message: string;
    line: number;
    deck: string;
  }[];
}

/** The first deck must give just these findings of the rule, as pairs of step and words; the second none at all. */
async function expectRule(
  site: Site,
  rule: string,
  trips: string,
  nearMiss: string,
  expected: [string | null, string][],
) {
  const findings = await check(site.write('trips.html', trips), site.write('near-miss.html', nearMiss));
  expect(findings).toMatchObject(
    expected.map(([step, words]) => ({
      rule,
      step,
      message: expect.stringContaining(words),
      deck: site.path('trips.html'),
    })),
  );
  return findings;
}

test('cut-off', async ({ site }) => {
  site.write('dot.png', PICTURE);
  const css = `.late { display: none } .present .late { display: block } .substep { transition: opacity 60s }
    .in { transform: translateX(3000px); transition: transform 60s } .active .in { transform: none }
    .notes { display: none } @keyframes roll { to { transform: translateY(-3000px) } }`;
  const at = (topPx: number) =>
    `<span style="position:absolute;top:${topPx}px;line-height:40px">Footer</span>`;
  const trips = deck(
    [
      ['tall', '', LONG],
      ['just-over', '', at(625)],
      ['wide', 'data-rotate="40" data-rotate-x="70" data-scale="9"', `<pre>${'code '.repeat(20)}</pre>`],
      ['picture', '', '<img src="dot.png" width="600" height="900">'],
      ['bar', '', '<div style="width:3000px;height:90px;background:red"></div>'],
      ['substep', '', `<div class="substep">${LONG}</div>`],
      ['on-arrival', '', `<div class="late">${LONG}</div>`],
      ['overview', 'data-y="10000" data-scale="4" style="background:none"', ''],
      ['clipped', 'style="overflow:hidden"', LONG],
    ],
    { css },
  );
  const nearMiss = deck(
    [
      ['just-inside', '', at(590)],
      ['turned', 'data-rotate="40" data-rotate-x="70" data-scale="9"', at(590)],
      ['large-and-bare', 'style="width:3000px;height:3000px;display:grid;place-items:center"'],
      ['scrolls', 'style="overflow:auto"', LONG],
      ['notes', '', `Hello<div class="notes">${LONG}</div>`],
      ['slides-in', '', '<p class="in">Here I come</p>'],
      ['credits', '', `<div style="animation:roll 60s forwards">${LONG}</div>`],
      ['bleeds', '', '<img src="dot.png" style="position:absolute;left:-900px;top:-700px;width:2600px">'],
      [
        'for-readers',
        '',
        '<p style="position:absolute;left:-9999px">Logo</p><p style="height:1px;overflow:hidden">More</p>',
      ],
      [
        'ellipsis',
        '',
        `<p style="overflow:hidden;white-space:nowrap;text-overflow:ellipsis">${'word '.repeat(40)}</p>`,
      ],
      ['blank-lines', '', `<pre>code${' '.repeat(200)}${'\n '.repeat(30)}</pre>`],
      ['panned', 'data-y="-9000"', LONG],
      ['pan', 'data-y="-8300" style="background:none"', ''],
      ['skipped', 'class="step skip"', LONG],
      ['opts-out', 'data-check-ignore="stacked, Cut-Off"', LONG],
      ['part-opts-out', '', `<div data-check-ignore>${LONG}</div>`],
    ],
    { css },
  );
  const findings = await expectRule(site, 'cut-off', trips, nearMiss, [
    ['tall', 'past the bottom of the 1366 × 768 frame'],
    ['just-over', '"Footer"'],
    ['wide', 'past the right'],
    ['picture', '<img> dot.png'],
    ['bar', '<div>'],
    ['substep', 'bottom'],
    ['on-arrival', 'bottom'],
    ['clipped', 'hides its overflow'],
  ]);
  expect(trips.split('\n')[findings[1]!.line - 1]).toContain('id="just-over"');
});

test('the frame is the size that the deck asks for, or that of --window', async ({ site }) => {
  const rows: Row[] = [['wide', 'style="width:1250px;text-align:right"']];
  const free = site.write('free.html', deck(rows));
  const square = site.write(
    'square.html',
    deck(rows, { rootAttributes: 'data-width="1024" data-height="768"' }),
  );
  expect(await check(free, square)).toMatchObject([
    { deck: square, message: expect.stringContaining('1024 × 768') },
  ]);
  expect(await check(free, '--window', '800x600')).toMatchObject([{ rule: 'cut-off' }]);
});

test('stacked', async ({ site }) => {
  const css =
    '.bare { background: none } .shy { opacity: 0 } .shy.active { opacity: 1 } .face { width: 700px; height: 700px }';
  const at = (x: number, y: number, more = '') =>
    `data-x="${x}" data-y="${y}" ${more}${more.includes('data-z') ? '' : ' data-z="0"'}`;
  const trips = deck(
    [
      ['first', at(0, 0)],
      ['inherits', 'data-y="0"'],
      ['under', at(5000, 0)],
      ['over', at(5400, 200, 'data-rotate="12"')],
      ['words', at(10_000, 0, 'class="step bare"')],
      ['more-words', at(10_040, 10, 'class="step bare"')],
      ['original', at(20_000, 0, 'class="step bare"'), 'Same words'],
      ['copy', at(20_000, 0, 'class="step bare"'), 'Same words'],
      ['behind', at(15_000, 0)],
      ['in-front', at(15_000, 0, 'data-z="400"')],
    ],
    { css },
  );
  const face = (x: number, y: number, more: string) => at(20_000 + x, y, `class="step face" ${more}`);
  const nearMiss = deck(
    [
      ['left', at(0, 0)],
      ['touching', at(800, 0)],
      ['diamond', at(1750, 550, 'data-rotate="-45"')],
      ['overview', at(0, 0, 'class="step bare"'), ''],
      ['look-again', at(0, 100, 'style="opacity:0.5"'), ''],
      ['large', at(5000, 0, 'data-scale="4"')],
      ['small-inside', at(5000, 0)],
      ['frame', at(5000, 5000, 'data-scale="1.6"')],
      ['inset', at(5100, 5100)],
      ['words', at(10_000, 0, 'class="step bare"')],
      ['words-below', at(10_000, 200, 'class="step bare"')],
      ['fades', at(15_000, 0, 'class="step shy"')],
      ['fades-too', at(15_000, 0, 'class="step shy"')],
      ['front', face(0, 0, 'data-z="350"')],
      ['right', face(350, 0, 'data-rotate-y="90"')],
      ['back', face(0, 0, 'data-z="-350" data-rotate-y="180"')],
      ['side', face(-350, 0, 'data-rotate-y="270"')],
      ['top', face(0, -350, 'data-rotate-x="90"')],
      ['bottom', face(0, 350, 'data-rotate-x="-90"')],
      ['tunnel', at(25_000, 0)],
      ['further-in', at(25_000, 0, 'data-z="-1500"')],
      ['build', at(35_000, 0, 'class="step bare"'), '<p>One</p>'],
      ['build-up', at(35_000, 0, 'class="step bare"'), '<p>One</p><p>Two</p>'],
      ['behind-glass', at(40_000, 0)],
      ['glass', at(40_000, 0, 'data-z="200" style="opacity:0.7"')],
      ['meant', at(30_000, 0, 'data-check-ignore="stacked"')],
      ['meant-too', at(30_000, 0)],
    ],
    { css },
  );
  await expectRule(site, 'stacked', trips, nearMiss, [
    ['inherits', 'same spot as "first" (line'],
    ['over', 'overlaps "under"'],
    ['more-words', 'overlaps "words"'],
    ['copy', 'same spot as "original"'],
    ['behind', '"in-front"'],
  ]);
});

test('duplicate-id', async ({ site }) => {
  const trips = deck([['twin'], ['twin'], ['step-4', '', '<p id="later">Hello</p>'], [''], ['later']]);
  const nearMiss = deck([['twin'], ['Twin', '', '<i id="same">a</i><i id="same">b</i>'], [''], ['step-4']]);
  await expectRule(site, 'duplicate-id', trips, nearMiss, [
    ['twin', 'the step "twin" (line'],
    ['step-4', 'The id that impress.js gives it'],
    ['later', 'an earlier <p>'],
  ]);
});

test('broken-link', async ({ site }) => {
  const links = (...addresses: string[]) => addresses.map((href) => `\n<a href="${href}">go</a>`).join('');
  const trips = deck([
    ['intro', 'data-goto-next="nowhere"'],
    ['number', 'data-goto-prev="9"'],
    ['keys', 'data-goto-key-list="ArrowUp ArrowDown" data-goto-next-list="intro"'],
    ['anchor', 'data-rel-to="gone"'],
    ['forward', 'data-rel-to="links"'],
    ['links', '', links('#/intro', '#/Intro')],
    ['last', 'data-goto="gone"'],
  ]);
  const nearMiss = deck([
    ['café', 'data-goto-next="step-3" data-goto-prev="2"'],
    ['keys', 'data-rel-to="café" data-goto-key-list="ArrowUp ArrowDown" data-goto-next-list="café 0"'],
    [
      '',
      'data-goto="keys"',
      `<p id="note">${links('#/caf%C3%A9', '#keys', '#/step-3', '#note', '#', 'other.html#/x')}</p>`,
    ],
  ]);
  const findings = await expectRule(site, 'broken-link', trips, nearMiss, [
    ['intro', '"nowhere"'],
    ['number', 'from 0 to 6'],
    ['keys', '2 entries'],
    ['anchor', '"gone"'],
    ['forward', 'does not come before'],
    ['links', 'Write "#/intro"'],
    ['last', 'data-goto leads to "gone"'],
  ]);
  expect(trips.split('\n')[findings[5]!.line - 1]).toContain('#/Intro');
});

test('missing-asset', async ({ site }) => {
  for (const name of ['a dot.png', 'clip.mp4']) site.write(name, PICTURE);
  site.write('damaged.png', 'not a picture');
  const trips = deck(
    [
      ['picture', '', '<img src="gone.png" loading="lazy">'],
      ['damaged', '', '<img src="damaged.png">'],
      ['background'],
      ['video', '', '<video><source src="gone.webm"><source src="gone.mp4"></video>'],
      ['frame', '', '<iframe src="gone.html"></iframe>'],
      ['font', 'style="font-family: Own, serif"'],
    ],
    {
      css: '#background.active { background: url(wall.jpg) } @font-face { font-family: Own; src: url(own.woff2) }',
    },
  ).replace('</head>', '<link rel="stylesheet" href="theme.css"><script src="extra.js"></script></head>');
  const nearMiss = deck(
    [
      ['picture', 'style="background: url(a%20dot.png)"', '<img src="a dot.png?v=2"><img alt="to come">'],
      ['outside', '', '<img src="https://example.invalid/logo.png">'],
      ['video', '', '<video><source src="gone.webm"><source src="clip.mp4"></video>'],
      ['opts-out', 'data-check-ignore="missing-asset"', '<img src="gone.png">'],
    ],
    { css: '.unused { background: url(wall.jpg) } @font-face { font-family: Unused; src: url(own.woff2) }' },
  );
  await expectRule(site, 'missing-asset', trips, nearMiss, [
    [null, 'script "extra.js"'],
    [null, 'style sheet "theme.css"'],
    ['picture', '"gone.png"'],
    ['damaged', '"damaged.png"'],
    ['background', '"wall.jpg"'],
    ['video', '"gone.webm"'],
    ['frame', '"gone.html"'],
    ['font', 'font Own'],
  ]);
});

test('ignored-attribute', async ({ site }) => {
  const trips = deck(
    [
      ['unit', 'data-x="100px"'],
      ['window-unit', 'data-x="2w"'],
      ['seconds', 'data-duration="2.5s"'],
      ['newer', 'data-rel-position="relative"'],
      ['slip', 'data-rotateY="30"'],
      ['beaten', 'data-rotate="30" data-rotate-z="0"'],
      ['left-out', 'data-rotate-x="30" data-rotate-order="yz"'],
      ['twice', 'data-x="1" DATA-X="2"'],
      ['no-rule', 'data-check-ignore="cutoff"'],
    ],
    { rootAttributes: 'data-max-scale="3x"' },
  );
  const nearMiss = deck(
    [
      [
        'numbers',
        'data-x=" -1e2 " data-z="" data-scale=".5" data-rotate="+30" data-rotate-z="30" data-rotate-order="zyx"',
      ],
      ['offset', 'data-rel-x="1.5w" data-rel-to="numbers" data-duration="2500"'],
      ['own', 'data-speaker="Ann" data-rotation="slow"'],
    ],
    { after: 'document.querySelector("#own").dataset.rotation' },
  );
  await expectRule(site, 'ignored-attribute', trips, nearMiss, [
    [null, 'data-max-scale="3x"'],
    ['unit', 'data-x="100px" is ignored. Write a plain number: "100"'],
    ['window-unit', 'no w or h'],
    ['seconds', '"2500"'],
    ['newer', 'works in 2.0'],
    ['slip', 'Write data-rotate-y'],
    ['beaten', 'beside data-rotate-z'],
    ['left-out', 'beside data-rotate-order'],
    ['twice', 'written twice'],
    ['no-rule', '"cutoff"'],
  ]);

  site.use(IMPRESS_0_6);
  expect(await check(site.path('near-miss.html'))).toMatchObject([
    { step: 'numbers', message: expect.stringContaining('data-rotate-order="zyx" is unknown') },
    { step: 'offset', message: expect.stringContaining('data-rel-x') },
    { step: 'offset', message: expect.stringContaining('data-rel-to') },
  ]);
  expect(await check(site.path('near-miss.html'), '--impress', '1.1')).toEqual([]);
});

test('too-short', async ({ site }) => {
  const timed = (spareMs: number) =>
    deck(
      [
        ['first', 'data-duration="1"'],
        ['queued'],
        ['plain', `data-duration="${1000 + spareMs}"`],
        ['zooms', `data-scale="2" data-duration="${1500 + spareMs}"`],
        ['untimed', 'data-transition-duration="9000"'],
        ['autoplay', 'data-autoplay="0.1"'],
      ],
      { script: 'play', after: `ImpressJS.play(1); ImpressJS.play(${1000 + spareMs}); ImpressJS.play();` },
    );
  await expectRule(site, 'too-short', timed(-1), timed(0), [
    ['queued', 'lasts 999 ms'],
    ['plain', 'takes 1000 ms'],
    ['zooms', 'takes 1500 ms'],
  ]);
});

for (const build of BUILDS) {
  test(`measures on impress.js ${build.name}, without waiting for a minute's transitions`, async ({
    site,
  }) => {
    site.use(build);
    const rows: Row[] = [
      ['fine'],
      ['tall', 'data-rotate="90" data-scale="3"', LONG],
      ['pile', 'data-y="0"'],
      ['on-top', 'data-y="0"'],
    ];
    const css =
      '.step { opacity: 0.3; transition: opacity 60s } .step.active { opacity: 1 } #impress, #impress > div { transition-duration: 60s !important }';
    expect(await check(site.write('talk.html', deck(rows, { css })))).toMatchObject([
      { rule: 'cut-off', step: 'tall' },
      { rule: 'stacked', step: 'on-top' },
    ]);
  });
}

test("our examples and impress.js's own demo give no findings", async () => {
  const demos = ['impress.js', 'impress.js-0.6.0'].map((name) =>
    join(PROJECT, 'node_modules', name, 'index.html'),
  );
  expect(await check(join(PROJECT, 'examples'), ...demos)).toEqual([]);
});
