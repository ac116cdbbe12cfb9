import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, test } from './support/fixtures';
import { colourDeck, COLOURS, range, record } from './support/record';

const GREEN = `rgb(${COLOURS[1]})`;
const GREEN_PAGE = `<!doctype html><body style="background: ${GREEN}">`;
const TILES =
  '.step > * { display: block; float: left; width: 32px; height: 40px; border: 0 } #bar { clear: left; width: 0; background: black }';

/** Each paints its tile green in the end. */
const LOADERS: Record<string, string> = {
  'timers and requests in turn':
    'later(20).then(() => fetch("green.html?1")).then(() => later(20)).then(() => fetch("green.html?2")).then(() => later(20)).then(paint)',
  'two timers before a request':
    'later(50).then(() => later(150)).then(() => fetch("green.html?3")).then((response) => response.text()).then(paint)',
  'a timer after a request':
    'const request = new XMLHttpRequest(); request.open("GET", "green.html?4"); request.onload = () => setTimeout(paint, 100); request.send()',
  'a script, and a poll for it': `setTimeout(() => document.head.append(Object.assign(document.createElement("script"), { src: "library.js" })), 10);
    const poll = setInterval(() => { if (window.library) { clearInterval(poll); paint(); } }, 50)`,
  'an animation frame':
    'later(10).then(() => fetch("green.html?5")).then(() => requestAnimationFrame(() => requestAnimationFrame(paint)))',
  'forty requests in a row':
    '(async () => { await later(10); for (let at = 0; at < 40; at++) await (await fetch("green.html")).text(); paint(); })()',
  'a frame': `setTimeout(() => tile.innerHTML = '<iframe src="green.html" style="border: 0; height: 40px; width: 32px"></iframe>', 30)`,
};

test("loads all before frame 0, and leaves the slide's own timers to their times", async ({ site }) => {
  site.write('green.html', GREEN_PAGE);
  site.write('library.js', 'window.library = true');
  const own = ['<b id="soon"></b>', '<b id="late"></b>', '<b id="bar"></b>'];
  const html = colourDeck(
    [['data-duration="600"', '<b></b>'.repeat(Object.keys(LOADERS).length) + own.join('')]],
    {
      css: TILES,
      after: `const later = (ms) => new Promise((done) => setTimeout(done, ms));
      ${Object.values(LOADERS)
        .map(
          (script, at) =>
            `{ const tile = s1.children[${at}], paint = () => tile.style.background = "${GREEN}"; ${script} }`,
        )
        .join('\n')}
      setTimeout(() => soon.style.background = "${GREEN}", 100);
      setTimeout(() => fetch("green.html?6").then(() => late.style.background = "${GREEN}"), 400);
      let count = 0;
      later(10).then(() => fetch("green.html?7")).then(() => setInterval(() => bar.style.width = ++count * 10 + "px", 50));`,
    },
  );
  const video = await record(site, html, ['--fps', '20']);
  const firstGreen = (at: number) =>
    range(0, 11).find((frame) => video.colourAt(frame, at * 32 + 16, 20)[1] > 120);
  expect(Object.keys(LOADERS).filter((_, at) => firstGreen(at) !== 0)).toEqual([]);
  expect([firstGreen(7), firstGreen(8)]).toEqual([2, 8]);
  const barAt = (frame: number) =>
    range(0, 12).findIndex((at) => video.colourAt(frame, at * 10 + 5, 60)[0] > 100);
  expect(range(0, 11).map(barAt)).toEqual(range(0, 11));
  expect(video.messages).not.toContain('warning');
});

test('shows a frame, an object and an embed from the moment at which their slide asks for them', async ({
  site,
}) => {
  site.write('green.html', GREEN_PAGE);
  const tags = [
    '<iframe src="green.html"></iframe>',
    '<iframe src="green.html" loading="lazy"></iframe>',
    `<iframe src="${site.url('green.html').replace('127.0.0.1', 'localhost')}"></iframe>`,
    '<object data="green.html"></object>',
    '<embed src="green.html">',
  ];
  const html = colourDeck(['', 'data-y="9000"'], {
    css: `${TILES} .step { background: white !important }`,
    rootAttributes: 'data-duration="300" data-transition-duration="100"',
    after: `s2.addEventListener("impress:stepenter", () => s2.innerHTML = ${JSON.stringify(tags.join(''))})`,
  });
  const video = await record(site, html, ['--fps', '20']);
  const greenFrames = (at: number) =>
    range(0, 11).filter((frame) => video.shownAt(frame, at * 32 + 16, 20) === 1);
  expect(tags.map((_, at) => greenFrames(at))).toEqual(tags.map(() => range(8, 11)));
});

test('warns of a script or style that did not load and of a script that threw, with no secret', async ({
  site,
}) => {
  site.write('broken.js', '\n\nlet let');
  site.write('my lib.js', '\nsetTimeout(() => { throw new TypeError("no " + location.href); }, 250)');
  const html = colourDeck([['data-duration="400"', '<p style="font-family: Gone">Words</p>']], {
    css: '@font-face { font-family: Gone; src: url(gone.woff2) }',
    after: 'setTimeout(() => s1.append(Object.assign(new Image(), { src: "late.png" })), 300); typeset()',
  }).replace(
    '<style>',
    '<link rel="stylesheet" href="css/absent.css"><script src="absent.js"></script><script src="my lib.js"></script><script src="broken.js"></script><style>',
  );
  const { messages } = await record(site, html);
  expect(messages.match(/(?<=warning: ).*/g)!.sort()).toEqual([
    expect.stringMatching(/^a script threw ReferenceError: typeset is not defined \(talk\.html:\d+\)$/),
    expect.stringMatching(/^a script threw SyntaxError: .* \(broken\.js:3\)$/),
    'a script threw TypeError: no talk.html (my lib.js:2)',
    'font Gone did not load',
    'late.png did not load',
    'the script absent.js did not load',
    'the style sheet css/absent.css did not load',
  ]);
});

test('loads a quiet deck once', async ({ site }) => {
  let loads = 0;
  const counter = createServer((_, response) => response.end(`// ${++loads}`));
  await new Promise<void>((listening) => counter.listen(0, '127.0.0.1', listening));
  const tag = `<script src="http://127.0.0.1:${(counter.address() as AddressInfo).port}/"></script>`;
  try {
    await record(site, colourDeck([['data-duration="100"', tag]], { after: 'setTimeout(() => {}, 250)' }));
    expect(loads).toBe(1);
  } finally {
    counter.close();
  }
});
