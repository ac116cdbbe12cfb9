import { readFileSync, statSync } from 'node:fs';
import { IMPRESS_0_6 } from './support/builds';
import { expect, test } from './support/fixtures';
import { exportTo, Picture, print, rowDeck } from './support/handout';
import { colourDeck, COLOURS, ffmpeg } from './support/record';

const [RED, GREEN, BLUE, BLACK] = [
  [255, 0, 0],
  [0, 170, 0],
  [0, 0, 255],
  [0, 0, 0],
] as const;

test('prints each slide at rest with its substeps, past a stop and a jump, but not a skipped one', async ({
  site,
}) => {
  const html = colourDeck(
    [
      ['class="step stop" title="Überblick 概要"', '<i class="substep"></i><i class="substep"></i>'],
      'class="step skip"',
      ['data-goto="s1" data-rotate="90" data-scale="5" data-y="5000"', '<i class="late"></i>'],
      ['', '<i class="timed"></i>'],
    ],
    {
      css: `i { float: left; width: 40px; height: 40px; background: black; transition: opacity 2s }
        .late, .timed { width: 0 } .present .late { width: 100px; transition: width 4s 6s }`,
      after:
        's4.addEventListener("impress:stepenter", () => setTimeout(() => (s4.firstChild.style.width = "60px"), 1500))',
    },
  );
  const pdf = await print(site, html, '--size', '320x180');
  const { pages, bookmarks, title, language } = await pdf.read();
  expect(pages.map(({ size }) => size)).toEqual(Array(3).fill([240, 135]));
  const pictures = [1, 2, 3].map((page) => pdf.picture(page));
  expect(pictures.map((each) => COLOURS.findIndex((colour) => each.isAt(315, 175, colour)))).toEqual([
    0, 2, 3,
  ]);
  expect(pictures.map((each) => Math.round(each.count(BLACK) / 400))).toEqual([8, 10, 6]);
  expect(bookmarks).toEqual([
    ['Überblick 概要', 1],
    ['s3', 2],
    ['s4', 3],
  ]);
  expect([title, language, pdf.messages]).toEqual(['Test deck', 'en', '']);
});

test("has each slide's own words in reading order, sharp and in any script, and its links", async ({
  site,
}) => {
  const lines = {
    plain: 'Plain words To the end A site A file',
    reordered: 'First second third, Shadowed spaced Ångström office',
    scripts: 'مرحبا بالعالم 2024 שלום עולם हिन्दी भाषा 日本語の文章 Ελληνικά',
    tilted: 'Tilted away',
  };
  const html = rowDeck(
    [
      `<h1>Plain words</h1><p><a href="#/s5">To the end</a><p><a href="https://example.org/a_(b)?c=ü">A site</a>
        <p><a href="paper.pdf">A file</a><div class="notes">Secret</div><p hidden>Unseen<p style="opacity: 0">Unseen`,
      `<p><b style="position: relative">First</b> <b style="display: inline-block; rotate: 3deg">second</b> third,
        <p style="text-shadow: 2px 2px #ccc">Shadowed<p style="letter-spacing: 12px">spaced<p>Ångström office`,
      '<p dir="rtl">مرحبا بالعالم 2024<p dir="rtl">שלום עולם<p>हिन्दी भाषा<p>日本語の文章<p>Ελληνικά',
      '<div style="perspective: 300px"><p style="transform: rotateY(20deg); font-size: 40px">Tilted away</div>',
      '',
    ],
    '.step { width: 300px } h1 { font-size: 40px; margin: 0 }',
    { gap: 330 },
  ).replace('data-x="1320"', 'data-x="500" data-scale="3"');
  const pdf = await print(site, html);
  const { pages, bookmarks, language } = await pdf.read();
  expect(pages.map(({ text }) => text)).toEqual([...Object.values(lines), '']);
  const wordsOf = (text: string) => text.split(' ').sort();
  expect(pdf.texts().map(wordsOf)).toEqual([...Object.values(lines), ''].map(wordsOf));
  expect(pdf.texts()[2]).toContain('שלום עולם');
  expect(pages.map(({ links }) => links)).toEqual([
    [5, 'https://example.org/a_(b)?c=%C3%BC'],
    [],
    [],
    [],
    [],
  ]);
  expect([bookmarks[0], language, pdf.messages]).toEqual([['Plain words', 1], 'de-CH', '']);

  const [left, top, right, bottom] = pdf.placeOf('end').map((px) => px * 0.75) as [
    number,
    number,
    number,
    number,
  ];
  const [linkLeft, linkBottom, linkRight, linkTop] = pages[0]!.linkPlaces[0]!;
  expect([linkLeft! < left, Math.abs(linkRight! - right) < 2]).toEqual([true, true]);
  expect(Math.abs(270 - (linkTop! + linkBottom!) / 2 - (top + bottom) / 2)).toBeLessThan(3);

  // A picture that is enlarged 8 times has soft edges. Printed letters do not, as text or as shapes.
  for (const [page, word] of [
    [1, 'Plain'],
    [2, 'First'],
    [3, '日本語の文章'],
  ] as const) {
    const [x0, y0, x1, y1] = pdf.placeOf(word, page).map((px) => Math.round(px * 8)) as [
      number,
      number,
      number,
      number,
    ];
    const picture = pdf.picture(page, 8);
    const row = Array.from({ length: x1 - x0 }, (_, at) => picture.colourAt(x0 + at, (y0 + y1) / 2)[0]!);
    const edges = row.filter((value, at) => at > 0 && value < 128 !== row[at - 1]! < 128).length;
    expect(edges, word).toBeGreaterThan(7);
    expect(row.filter((value) => value > 8 && value < 247).length / edges, word).toBeLessThan(1.8);
  }
  // The neighbours are there to be seen.
  expect(pdf.picture(5).count(BLACK, 100)).toBeGreaterThan(200);
});

test('looks like the screen where printing does not', async ({ site }) => {
  const box = (style: string, inside = '') => `<div class="box" style="${style}">${inside}</div>`;
  const slides = [
    `<p class="paper">On screen</p>${box('background: teal')}<svg width="90" height="90"><use href="#dot"/></svg>`,
    `Glass ${box('backdrop-filter: invert(1); width: 560px; height: 260px')}`,
    `Cube <div style="perspective: 600px"><div style="transform-style: preserve-3d; transform: rotateY(35deg)">
      ${box('background: red; position: absolute; transform: translate3d(200px, 40px, 60px)')}
      ${box('background: blue; position: absolute; transform: translate3d(260px, 60px, -20px)')}</div></div>`,
    `Covered ${box('background: gold; position: absolute; right: 0; bottom: 0')}`,
    `<p style="font-size: 70px; background: linear-gradient(90deg, red, blue); background-clip: text; color: transparent">Faded</p>
      ${box('background: orange; filter: blur(6px) hue-rotate(90deg); box-shadow: 20px 20px 20px black')}`,
  ];
  const css = `body { background: linear-gradient(#fdd, #ddf) } .box { width: 120px; height: 120px }
    footer { position: fixed; right: 30px; bottom: 30px; width: 50px; height: 50px; background: black }
    @media print { .step { position: static !important; transform: none !important } .paper { color: red } }`;
  const after = `<footer></footer><svg width="0" height="0"><symbol id="dot"><circle cx="45" cy="45" r="40" fill="green"/></symbol></svg>
    <script>onbeforeprint = () => s1.append('Printing')</script>`;
  const html = rowDeck(slides, css, { after });
  const pdf = await print(site, html);
  await exportTo(site, html, 'screen.png', '--size', '640x360');
  for (const page of [1, 2, 3, 4, 5]) {
    const screen = new Picture(readFileSync(site.path(`screen-0${page}.png`)));
    expect(pdf.picture(page).worstDifference(screen), `page ${page}`).toBeLessThan(30);
  }
  expect(pdf.texts()).toEqual(['On screen', 'Glass', 'Cube', 'Covered', 'Faded']);
  const picturesOn = (page: number) => pdf.images().filter((image) => image.page === page).length;
  // The scenery alone; the whole page; the scenery and a patch for the footer.
  expect([1, 2, 4].map(picturesOn)).toEqual([1, 1, 2]);
  expect(pdf.messages).toBe('');
});

test('shrinks a slide for anything that overflows, and for nothing that is meant to', async ({ site }) => {
  site.use(IMPRESS_0_6);
  const tall = (height: number) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="300" height="${height}"><rect width="300" height="${height}" fill="#9cf"/><rect y="${height - 40}" width="300" height="40" fill="red"/></svg>`;
  site.write('tall.svg', tall(420));
  const overflowing = [
    'A tall picture<br><img src="tall.svg" width="300" height="420">',
    tall(1500),
    '<div style="margin-left: 700px; width: 100px; height: 100px; background: red"></div>',
    `<p>${'Line<br>'.repeat(20)}<b style="background: red">Last line</b>`,
    '<p class="badge">Badge',
  ];
  const fitting = [
    '<div style="overflow: hidden; height: 200px"><img src="tall.svg"></div>',
    'Hidden <b style="position: absolute; left: -9999px">away</b><br><img src="tall.svg" style="opacity: 0">',
    'Band <div style="position: absolute; left: -4000px; width: 9000px; height: 50px; background: #eee"></div>',
    `Notes <div class="notes">${'Line<br>'.repeat(20)}</div>`,
  ];
  const css = `.badge { position: relative }
    .badge::after { content: ""; position: absolute; left: 680px; top: 0; width: 60px; height: 60px; background: red }`;
  const pdf = await print(
    site,
    rowDeck([...overflowing, ...fitting], css, { gap: 20_000 }),
    '--size',
    '640x360',
  );
  const warning = /^impresario: warning: slide (s\d) is larger than the window, and was shrunk to \d+%$/;
  const warned = pdf.messages
    .trim()
    .split('\n')
    .map((line) => warning.exec(line)?.[1]);
  expect(warned).toEqual(['s1', 's2', 's3', 's4', 's5']);
  for (const page of [1, 2, 3, 4, 5])
    expect(pdf.picture(page).count(RED), `page ${page}`).toBeGreaterThan(100);
  expect(pdf.picture(6).count([0x99, 0xcc, 0xff]) / (300 * 200)).toBeCloseTo(1, 1);
});

test('gives the page the shape that the root states, in the colour scheme that is asked for', async ({
  site,
}) => {
  const css = `.step { width: 1024px; height: 768px; background: #9cf } #s2 { background: red }
    @media (prefers-color-scheme: dark) { body { background: #111; color: #eee } #s3 { background: none } }`;
  const html = rowDeck(['First', 'Second', 'Dark when the system is'], css, { gap: 1100 });
  // Stated by a script, so the source does not tell.
  const resize =
    '<script>Object.assign(document.getElementById("impress").dataset, { width: 1024, height: 768 })</script>';
  const pdf = await print(site, html.replace('<script', `${resize}<script`), '--color-scheme', 'dark');
  expect((await pdf.read()).pages.map(({ size }) => size)).toEqual(Array(3).fill([768, 576]));
  expect(pdf.picture(1).count(RED)).toBe(0);
  expect(pdf.picture(3).isAt(1020, 764, [0x11, 0x11, 0x11], 1)).toBe(true);
  expect(pdf.picture(3).count([0xee, 0xee, 0xee])).toBeGreaterThan(300);
  expect(pdf.messages).toBe('');
});

test("shows a video's poster, or else a frame that shows something, without controls", async ({ site }) => {
  const frames = 'color=black:s=320x180:r=10:d=4,drawbox=w=160:h=180:c=0x0000ff:t=fill:enable=gte(t\\,1.5)';
  ffmpeg('-f', 'lavfi', '-i', frames, '-pix_fmt', 'yuv420p', site.path('late.webm'));
  ffmpeg('-f', 'lavfi', '-i', 'color=0x00aa00:s=320x180', '-frames:v', '1', site.path('poster.png'));
  const video = (attributes: string) => `<video src="late.webm" width="560" controls ${attributes}></video>`;
  const slides = ['', 'poster="poster.png"', 'poster="poster.png" autoplay muted loop'].map(video);
  const pdf = await print(site, rowDeck(slides));
  const share = (page: number, colour: readonly number[]) =>
    pdf.picture(page).count(colour, 40) / (560 * 315);
  expect(share(1, BLUE)).toBeGreaterThan(0.49);
  expect(share(1, BLACK)).toBeGreaterThan(0.49);
  expect(Math.min(share(2, GREEN), share(3, GREEN))).toBeGreaterThan(0.99);
});

test('stores a photograph once, on the slides or behind them, at a size that is fit to send', async ({
  site,
}) => {
  const photo = (name: string, size: string) =>
    ffmpeg(
      '-f',
      'lavfi',
      '-i',
      `testsrc2=s=${size},noise=alls=24:allf=u`,
      '-frames:v',
      '1',
      '-q:v',
      '4',
      site.path(name),
    );
  photo('behind.jpg', '1280x720');
  photo('on.png', '900x600');
  const slides = [1, 2, 3, 4, 5].map(
    (number) => `<p>${`Slide ${number} `.repeat(6)}</p><img src="on.png" width="120">`,
  );
  const css =
    'body { background: url(behind.jpg) center / cover } .step { width: 280px; height: 150px; text-align: center }';
  const html = rowDeck(slides, css, { gap: 320 });
  const pdf = await print(site, html);
  for (const width of [900, 1920]) {
    const shared = pdf.images().filter((image) => image.width === width && image.page === 1)[0]!;
    expect(pdf.images().filter(({ object }) => object === shared.object)).toHaveLength(5);
  }
  expect(statSync(pdf.path).size).toBeLessThan(statSync(site.path('on.png')).size);
  await exportTo(site, html, 'screen.png', '--size', '640x360', '--from', '3', '--to', '3');
  expect(pdf.picture(3).worstDifference(new Picture(readFileSync(site.path('screen-01.png'))))).toBeLessThan(
    30,
  );
});

test('makes a handout of a range, with a page for each substep and long notes running on', async ({
  site,
}) => {
  const paragraphs = Array.from({ length: 40 }, (_, at) => `Paragraph ${at + 1} of the notes.`);
  const slides = [
    'Left out',
    `<a href="#s3">Onward</a> <a href="#s1">Back</a> <b class="substep">Alpha</b> <b class="substep">Beta</b>
      <div class="notes">Say <b>this</b> [click] &lt;i>then&lt;/i> 日本語 <a href="https://example.org/">here</a></div>`,
    `Long <aside class="notes" hidden><p>${paragraphs.join('<p>')}<script>0</script></aside>`,
    'Silent',
    'Left out',
  ];
  const css = '.substep { opacity: 0 } .substep-visible { opacity: 1 } .step { background: #0a0 }';
  const pdf = await print(site, rowDeck(slides, css), '--notes', '--substeps', '--from', 's2', '--to', '4');
  const { pages, bookmarks } = await pdf.read();
  const said = 'Say this <i>then</i> 日本語 here';
  const texts = pdf.texts();
  expect(texts.slice(0, 3)).toEqual(
    ['', ' Alpha', ' Alpha Beta'].map((shown) => `Onward Back${shown} ${said}`),
  );
  expect(texts.slice(3).join(' ')).toBe(`Long ${paragraphs.join(' ')} Silent`);
  expect(texts.at(-1)).toBe('Silent');
  expect(bookmarks).toEqual([
    ['Onward Back', 1],
    ['Long', 4],
    ['Silent', pages.length],
  ]);
  expect(pages.length).toBeGreaterThan(5);
  expect(pages[0]!.links).toEqual([4, 'https://example.org/']);
  expect(new Set(pages.map(({ size }) => size.map(Math.round).join()))).toEqual(new Set(['595,842']));
  expect([pdf.picture(4).isAt(400, 300, GREEN), pdf.picture(5).count(GREEN)]).toEqual([true, 0]);
  expect(pdf.placeOf('Say')[1]).toBeGreaterThan(440);
});

test('waits for what a slide loads, and warns of what did not load, threw or cannot be seen', async ({
  site,
}) => {
  site.write('green.html', '<body style="background: #0a0">');
  const after = `<script src="absent.js"></script><script>
    const later = () => new Promise((done) => setTimeout(done, 20));
    later().then(() => fetch('green.html?1')).then(later).then(() => fetch('green.html?2')).then(later)
      .then(() => (s1.style.background = '#0a0'));
    addEventListener('impress:stepenter', ({ target }) => {
      for (const frame of target.querySelectorAll('[data-src]')) frame.src = frame.dataset.src;
      if (target.id === 's3') throw new Error('on the last slide');
    });</script>`;
  const slides = [
    'Loads',
    '<iframe data-src="green.html" width="560" height="280"></iframe>',
    'White on white',
  ];
  const pdf = await print(site, rowDeck(slides, '#s1 { background: #a00 } #s3 { color: white }', { after }));
  expect([1, 2].map((page) => pdf.picture(page).isAt(320, 180, GREEN))).toEqual([true, true]);
  expect(pdf.messages.trim().split('\n')).toEqual([
    expect.stringMatching(/warning: .*absent\.js did not load/),
    expect.stringMatching(/warning: .*on the last slide/),
    expect.stringMatching(/warning: .*s3.*(nothing|blank)|(nothing|blank).*s3/),
  ]);
});
