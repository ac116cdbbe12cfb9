import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PROJECT } from './support/builds';
import { expect, test } from './support/fixtures';
import { colourDeck, COLOURS, ffmpeg, range, record } from './support/record';
import type { Site } from './support/site';

const RGB = COLOURS.map((colour) => `rgb(${colour})`);

/** Every animated picture here goes through `COLOURS` in a second, for 100, 200, 300 and 400 ms. */
function colourAfter(ms: number, rounds = Infinity) {
  return ms >= rounds * 1000 ? 3 : [100, 300, 600, 1000].findIndex((endMs) => (ms + 0.01) % 1000 < endMs);
}

function makePicture(site: Site, name: string, ...options: string[]) {
  const tenths = range(0, 9).map((tenth) =>
    Buffer.alloc(16 * 16 * 3, Buffer.from(COLOURS[colourAfter(tenth * 100)]!)),
  );
  const source = site.write('frames.rgb', Buffer.concat(tenths));
  ffmpeg(
    '-f',
    'rawvideo',
    '-pix_fmt',
    'rgb24',
    '-s',
    '16x16',
    '-r',
    '10',
    '-i',
    source,
    ...options,
    site.path(name),
  );
}

function makeGif(site: Site, name: string, loop: string) {
  const filter = 'mpdecimate=hi=1:lo=1,split[a][b];[a]palettegen[palette];[b][palette]paletteuse';
  makePicture(site, name, '-vf', filter, '-vsync', 'vfr', '-final_delay', '40', '-loop', loop, '-f', 'gif');
}

const svg = (content: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10" width="16" height="16">${content}</svg>`;
const STRIP = RGB.map((colour, at) => `<rect x="${at * 10}" width="10" height="10" fill="${colour}"/>`).join(
  '',
);
const STEPS = 'keyTimes="0;0.1;0.3;0.6" calcMode="discrete" dur="1s" repeatCount="indefinite"';
const DRAWINGS = {
  'fill.svg': svg(
    `<rect width="10" height="10"><animate attributeName="fill" values="${RGB.join(';')}" ${STEPS}/></rect>`,
  ),
  'transform.svg': svg(
    `<g>${STRIP}<animateTransform attributeName="transform" type="translate" values="0;-10;-20;-30" ${STEPS}/></g>`,
  ),
  'motion.svg': svg(`<g>${STRIP}<animateMotion values="0,0;-10,0;-20,0;-30,0" ${STEPS}/></g>`),
  'chain.svg': svg(
    RGB.map(
      (colour, at) =>
        `<rect height="10" fill="${colour}"><set id="a${at}" attributeName="width" to="10" dur="${(at + 1) * 100}ms" begin="${at ? `a${at - 1}.end` : '0s;a3.end'}"/></rect>`,
    ).join(''),
  ),
  'css.svg': svg(
    `<style>rect { animation: paint 1s step-end infinite } @keyframes paint { ${[0, 10, 30, 60].map((percent, at) => `${percent}% { fill: ${RGB[at]} }`).join(' ')} }</style><rect width="10" height="10"/>`,
  ),
};

const TILE_CSS = `.step { display: flex; flex-wrap: wrap; align-content: start; background: white !important }
.step > div { width: 32px; height: 32px; overflow: hidden }
.step > div > :not([srcset]), ::before { display: block; width: 32px; height: 32px; border: 0; background-size: cover }`;

test('shows animated pictures of every kind, in every place, by their own delays', async ({ site }) => {
  makeGif(site, 'a.gif', '0');
  makeGif(site, 'named wrongly.jpg', '0');
  makeGif(site, 'once.gif', '-1');
  makeGif(site, 'framed.gif', '0');
  makePicture(site, 'a.png', '-plays', '0', '-f', 'apng');
  const withoutSecond = `format=rgba,colorkey=0x${Buffer.from(COLOURS[1]!).toString('hex')}:0.1`;
  makePicture(site, 'clear.png', '-vf', withoutSecond, '-plays', '0', '-f', 'apng');
  makePicture(site, 'twice.png', '-plays', '2', '-f', 'apng');
  makePicture(site, 'a.webp', '-c:v', 'libwebp_anim', '-lossless', '1', '-pix_fmt', 'bgra', '-loop', '0');
  makePicture(
    site,
    'a.avif',
    '-crf',
    '0',
    '-cpu-used',
    '8',
    '-pix_fmt',
    'yuv444p',
    '-colorspace',
    'smpte170m',
    '-color_range',
    'tv',
  );
  for (const [name, text] of Object.entries(DRAWINGS)) site.write(name, text);
  site.write('frame.html', '<!doctype html><body style="margin: 0; background: url(a.gif)">');
  const data = `data:image/gif;base64,${readFileSync(site.path('a.gif')).toString('base64')}`;
  const files = ['a.gif', 'named wrongly.jpg', 'a.png', 'a.webp', 'a.avif', ...Object.keys(DRAWINGS)];
  const tiles: Record<string, [html: string, expected?: (ms: number) => number]> = {
    ...Object.fromEntries(files.map((name) => [name, [`<img src="${name}">`]])),
    once: ['<img src="once.gif">', (ms) => colourAfter(ms, 1)],
    twice: ['<img src="twice.png">', (ms) => colourAfter(ms, 2)],
    transparent: [
      `<img src="clear.png" style="background: ${RGB[3]}">`,
      (ms) => (colourAfter(ms) === 1 ? 3 : colourAfter(ms)),
    ],
    srcset: ['<img id="dense" srcset="a.gif 0.5x">'],
    picture: ['<picture><source srcset="a.webp"><img src="once.gif" width="32"></picture>'],
    data: [`<img src="${data}">`],
    blob: ['<img id="revoked">'],
    foreign: [`<img src="${site.url('a.gif')}">`],
    'foreign background': [`<b style="background: url(${site.url('css.svg')})"></b>`],
    background: ['<b id="plain"></b>'],
    layers: ['<b style="background: linear-gradient(#0000, #0000), url(a.png), url(once.gif)"></b>'],
    important: ['<b id="firm"></b>'],
    pseudo: ['<b id="pseudo"></b>'],
    content: ['<b style="content: url(a.gif)"></b>'],
    frame: ['<iframe src="frame.html"></iframe>'],
    shadow: ['<span id="shade"></span>'],
    declared: ['<span><template shadowrootmode="open"><img src="a.gif" width="32"></template></span>'],
    'page of a frame': ['<iframe src="framed.gif" style="width: 16px; height: 16px; margin: 8px"></iframe>'],
    input: ['<input type="image" src="a.gif">'],
    poster: ['<video poster="a.gif"></video>'],
    'in SVG': ['<svg><image href="a.gif" width="32" height="32"/></svg>'],
    added: ['<b id="later"></b>', (ms) => (ms < 450 ? -1 : colourAfter(ms - 450))],
    revealed: [
      '<img id="veiled" src="once.gif" style="visibility: hidden">',
      (ms) => (ms < 450 ? -1 : colourAfter(ms - 450, 1)),
    ],
    restarted: ['<img id="again" src="a.gif">', (ms) => colourAfter(ms < 450 ? ms : ms - 450)],
    replaced: [
      '<b id="swapped" style="background: url(a.gif)"></b>',
      (ms) => (ms < 450 ? colourAfter(ms) : -1),
    ],
  };
  const html = colourDeck(
    [
      [
        'data-duration="2400"',
        Object.values(tiles)
          .map(([tile]) => `<div>${tile}</div>`)
          .join(''),
      ],
    ],
    {
      css: `${TILE_CSS} #plain { background: url(a.gif); transition: all 1s } #firm { background: url(a.gif) !important }
      #pseudo::before { content: ""; background-image: url(a.gif) }`,
      after: `fetch("a.gif").then((response) => response.blob()).then((blob) => {
        revoked.src = URL.createObjectURL(blob); revoked.onload = () => URL.revokeObjectURL(revoked.src); });
      shade.attachShadow({ mode: "closed" }).innerHTML = '<img src="a.gif" width="32">';
      setTimeout(() => {
        later.innerHTML = '<img src="a.gif" width="32">'; veiled.style.visibility = ""; again.src = again.src; swapped.style.background = "";
        new MutationObserver((records) => { if (records.some(({ target }) => target.localName !== "image")) throw Error("the DOM changed"); })
          .observe(s1, { subtree: true, attributes: true, childList: true });
      }, 450);
      setTimeout(() => {
        const seen = [getComputedStyle(plain).backgroundImage.slice(-7), getComputedStyle(dense).content, dense.width, document.getAnimations().length];
        if (seen.join() !== 'a.gif"),normal,32,0') throw Error("the page saw " + seen);
      }, 1000);`,
    },
  );
  const video = await record(site, html, ['--fps', '20']);
  expect(video.messages).not.toContain('warning');
  const nearest = (frame: number, place: number) => {
    const found = video.colourAt(frame, (place % 10) * 32 + 16, Math.floor(place / 10) * 32 + 16);
    return COLOURS.findIndex((colour) => colour.every((value, at) => Math.abs(value - found[at]!) < 30));
  };
  const byTile = (colourOf: (frame: number, place: number, expected: (ms: number) => number) => number) =>
    Object.entries(tiles).map(
      ([name, [, expected = colourAfter]], place) =>
        `${name}: ${range(0, 47)
          .map((frame) => colourOf(frame, place, expected))
          .join('')}`,
    );
  expect(byTile(nearest)).toEqual(byTile((frame, _, expected) => expected(frame * 50)));
});

test('starts a picture that plays once when the camera comes to it', async ({ site }) => {
  makeGif(site, 'once.gif', '-1');
  const html = colourDeck(
    [
      ['data-duration="1500"', ''],
      ['data-duration="1000" data-y="900"', '<img src="once.gif" width="320">'],
    ],
    {
      rootAttributes: 'data-transition-duration="0"',
    },
  );
  const video = await record(site, html, ['--fps', '10']);
  expect(range(15, 24).map((frame) => video.shownAt(frame))).toEqual(
    range(0, 9).map((tenth) => colourAfter(tenth * 100)),
  );
});

test('stops at no frame for a picture or a sound that cannot be seen', async ({ site }) => {
  makeGif(site, 'a.gif', '0');
  site.write('css.svg', DRAWINGS['css.svg']);
  ffmpeg('-f', 'lavfi', '-i', 'sine=d=0.3', site.path('hum.wav'));
  const unseen = '<img src="a.gif"><img src="css.svg">';
  const slides: [string, string][] = [
    ['', `Words<p style="opacity: 0">${unseen}</p><audio src="hum.wav" autoplay loop></audio>`],
    ['data-y="900"', unseen],
  ];
  const deck = site.write('talk.html', colourDeck(slides, { rootAttributes: 'data-duration="2900"' }));
  const api = await import(pathToFileURL(join(PROJECT, 'dist', 'node', 'index.js')).href);
  const stops = new Set<number | undefined>();
  const onProgress = ({ frame }: { frame?: number }) => stops.add(frame);
  await api.record(deck, {
    output: site.path('talk.mp4'),
    size: '320x180',
    to: '1',
    offline: true,
    onProgress,
  });
  expect(stops.has(0)).toBe(true);
  expect(stops.size).toBeLessThan(10);
});

/** Each scrolls its box, which is 300 px wide, by 225 px at 250 ms. That takes 250 ms. */
const SCROLLS: Record<string, [style: string, script: string]> = {
  scrollTo: ['', 'box.scrollTo({ left: 225, behavior: "smooth" })'],
  scrollBy: ['', 'box.scrollBy({ left: 225, behavior: "smooth" })'],
  scrollIntoView: ['', 'mark.scrollIntoView({ inline: "start", block: "nearest", behavior: "smooth" })'],
  'two numbers': ['scroll-behavior: smooth', 'box.scroll(225, 0)'],
  scrollLeft: ['scroll-behavior: smooth', 'box.scrollLeft = 225'],
  'a link': [
    'scroll-behavior: smooth',
    'mark.id = "target"; box.appendChild(Object.assign(document.createElement("a"), { href: "#target" })).click()',
  ],
  focus: [
    'scroll-behavior: smooth',
    'mark.tabIndex = 0; mark.style.outline = 0; mark.style.left = "524px"; mark.style.width = "1px"; mark.focus()',
  ],
  snapping: ['scroll-snap-type: x mandatory', 'box.scrollTo({ left: 200, behavior: "smooth" })'],
};

test('scrolls smoothly by the clock, however that is started', async ({ site }) => {
  const boxes = [
    ...Object.values(SCROLLS),
    ['scroll-behavior: smooth', 'box.scrollTo({ left: 225, behavior: "instant" })'],
  ];
  const html = colourDeck(
    [
      [
        'data-duration="700"',
        boxes.map(([style]) => `<div class="box" style="${style}"><b></b><i></i></div>`).join(''),
      ],
    ],
    {
      css: `.step { background: white !important } .box { position: relative; width: 300px; height: 16px; overflow: hidden }
      b, i { position: absolute; height: 16px; scroll-snap-align: start } b { width: 250px; background: black } i { left: 225px; width: 300px }`,
      after: boxes
        .map(
          (
            [, script],
            row,
          ) => `{ const box = s1.children[${row}], mark = box.lastChild; setTimeout(() => { ${script} }, 250);
        box.onscrollend = () => { if (box.scrollLeft !== 225) throw Error("ended at " + box.scrollLeft); }; }`,
        )
        .join('\n'),
    },
  );
  const video = await record(site, html, ['--fps', '20']);
  expect(video.messages).not.toContain('warning');
  const scrolled = (row: number) =>
    range(4, 11).map((frame) => Math.round((250 - video.barAt(frame, row * 16 + 8)) / 5) * 5);
  for (const [row, way] of Object.keys(SCROLLS).entries())
    expect.soft(scrolled(row), way).toEqual([0, 0, 25, 80, 145, 200, 225, 225]);
  expect(scrolled(boxes.length - 1)).toEqual([0, 225, 225, 225, 225, 225, 225, 225]);
});

test('moves a marquee by the clock, round after round', async ({ site }) => {
  const marquee = '<marquee scrollamount="20" scrolldelay="100" width="100"><b></b></marquee>';
  const html = colourDeck([['data-duration="1400"', marquee]], {
    css: '.step { background: black !important } marquee { display: block } b { display: block; width: 20px; height: 20px; background: white }',
  });
  const video = await record(site, html, ['--fps', '10']);
  const round = [320, 80, 60, 40, 20, 0];
  expect(range(0, 13).map((frame) => video.barAt(frame, 10))).toEqual([...round, ...round, 320, 80]);
  expect(video.messages).not.toContain('warning');
});
