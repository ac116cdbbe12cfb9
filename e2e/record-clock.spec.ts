import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { readFileSync } from 'node:fs';
import {
  colourDeck,
  COLOURS,
  ffmpeg,
  meanDifference,
  makeNumberedClip,
  range,
  record,
} from './support/record';
import { expect, test } from './support/fixtures';

const BAR_CSS = `.bar { position: fixed; left: 0; width: 0; height: 10px; border: 0; background: black; z-index: 1 }
.step { visibility: hidden } @keyframes grow { to { width: 100px } }`;
const GROWING =
  '<style>@keyframes grow { to { width: 200px } }</style><div style="width: 0; height: 10px; background: black; animation: grow 2s linear"></div>';

/** Each way to animate draws a bar that grows by a pixel in 10 ms. The script has the bar as `bar`. */
const WAYS: Record<string, string> = {
  setInterval: 'let count = 0; setInterval(() => bar.style.width = ++count + "px", 10)',
  'setTimeout and promises': `(async () => { for (let count = 1; ; count++) {
    await new Promise((done) => setTimeout(done, 10)); await null; bar.style.width = count + "px"; } })()`,
  'requestAnimationFrame at 60 Hz': `let count = 0;
    (function draw() { requestAnimationFrame(() => { bar.style.width = count++ * 100 / 60 + "px"; draw(); }); })()`,
  Date: 'const start = Date.now(); setInterval(() => bar.style.width = (new Date() - start) / 10 + "px", 7)',
  'performance.now on a canvas': `const canvas = bar.appendChild(document.createElement("canvas")), start = performance.now();
    canvas.style.display = "block"; (function draw() {
    canvas.getContext("2d").fillRect(0, 0, (performance.now() - start) / 10, 10); requestAnimationFrame(draw); })()`,
  'transitions chained by their end events': `let count = 0; bar.style.transition = "width 250ms linear";
    const next = () => bar.style.width = ++count * 25 + "px"; bar.ontransitionend = next; requestAnimationFrame(next)`,
  'an endless CSS animation and its events': `let laps = 0; bar.style.animation = "grow 1s linear infinite";
    bar.onanimationiteration = () => bar.style.paddingLeft = ++laps * 100 + "px"`,
  'animate() and its promise': `bar.animate({ width: ["0px", "55px"] }, 550).finished.then(() =>
    bar.animate({ width: ["55px", "255px"] }, 1000).playbackRate = 0.5)`,
  SVG: `bar.innerHTML = '<svg style="display: block" width="300" height="10"><rect height="10"><animate attributeName="width" from="0" to="200" dur="2s"/></rect></svg>'`,
  'a shadow tree': `bar.attachShadow({ mode: "closed" }).innerHTML = '${GROWING}'`,
  'a frame of its own': `bar.innerHTML = '<iframe src="frame.html" style="display: block; border: 0; height: 10px"></iframe>'`,
};

function barsDeck(scripts: string[], lengthMs: number): string {
  const makeBar = (script: string, row: number) => `{
    const bar = document.body.appendChild(document.createElement("div"));
    bar.className = "bar"; bar.style.top = "${row * 16}px"; ${script} }`;
  return colourDeck([`data-duration="${lengthMs}"`], {
    css: BAR_CSS,
    after: scripts.map(makeBar).join('\n'),
  });
}

test('runs every way to animate by the one clock, even on a slow page', async ({ site }) => {
  site.write('frame.html', `<!doctype html><body style="margin: 0">${GROWING}`);
  const slow = 'setInterval(() => { for (let spin = 0; spin < 2e7; spin++) window.spun = spin; }, 400)';
  const video = await record(site, barsDeck([...Object.values(WAYS), slow], 1500));
  const wrong = Object.keys(WAYS).flatMap((way, row) =>
    range(0, 44)
      .map((frame) => ({ way, frame, widthPx: video.barAt(frame, row * 16 + 5) }))
      .filter(({ frame, widthPx }) => Math.abs(widthPx - (frame * 10) / 3) > 1.1),
  );
  expect(wrong).toEqual([]);
});

test('leaves a paused animation paused, starts late, and gets past a script that waits by spinning', async ({
  site,
}) => {
  const html = barsDeck(
    [
      `bar.style.animation = "grow 1s linear forwards"; const pause = (state) => bar.style.animationPlayState = state;
       setTimeout(pause, 400, "paused"); setTimeout(pause, 900, "running")`,
      'const start = Date.now(); while (Date.now() < start + 20);',
    ],
    2000,
  ).replace('api.init();', 'setTimeout(api.init, 100);');
  const video = await record(site, html, ['--fps', '10']);
  expect(range(0, 19).map((frame) => video.barAt(frame, 5) / 10)).toEqual([
    1, 2, 3, 4, 4, 4, 4, 4, 4, 5, 6, 7, 8, 9, 10, 10, 10, 10, 10, 10,
  ]);
});

test('shows the right frame of a video that starts with its slide, and tells the page when it ends', async ({
  site,
}) => {
  makeNumberedClip(site, { height: 40, fps: 25, seconds: 1, stepPx: 8 });
  const clip = (attributes: string) =>
    `<video src="numbered.webm" style="display: block" muted ${attributes}></video>`;
  const html = colourDeck(
    [
      ['data-duration="1200"', clip('autoplay loop')],
      ['data-duration="1600"', clip('id="late"')],
    ],
    {
      rootAttributes: 'data-transition-duration="200"',
      after: `s2.addEventListener("impress:stepenter", () => late.play());
      late.onended = () => s2.style.background = "rgb(${COLOURS[3]})";`,
    },
  );
  const video = await record(site, html);
  const shown = (frame: number) => Math.round(video.barAt(frame, 20) / 8) - 1;
  expect(range(0, 35).map(shown)).toEqual(range(0, 35).map((frame) => Math.floor((frame * 25) / 30) % 25));
  expect(range(42, 83).map(shown)).toEqual(
    range(0, 41).map((frame) => Math.min(24, Math.floor((frame * 25) / 30))),
  );
  expect([video.shownAt(70), video.shownAt(73)]).toEqual([1, 3]);
  expect(video.messages).not.toContain('warning');
});

const LIVELY_CSS = `@keyframes turn { to { rotate: 1turn } } @keyframes blink { 50% { opacity: 0 } }
b { display: block; width: 40px; height: 40px; background: white } .step { opacity: 0.5; transition: opacity 0.4s } .active { opacity: 1 }`;

const LIVELY_DECKS = {
  'an endless animation and a canvas': colourDeck(
    [
      ['', '<b style="animation: turn 0.7s linear infinite"></b>'],
      ['data-y="900"', '<canvas id="sheet"></canvas>'],
      ['data-y="1800" data-scale="2"', '<b style="animation: blink 0.5s step-end infinite"></b>'],
    ],
    {
      css: LIVELY_CSS,
      rootAttributes: 'data-duration="1200" data-transition-duration="400"',
      after:
        'setInterval(() => sheet.getContext("2d").fillRect(Math.random() * 250, Math.random() * 100, 30, 30), 330)',
    },
  ),
  'turns, zooms and text': colourDeck(
    range(1, 6).map((slide) => [
      `data-rotate="${slide * 40}" data-scale="${1 + (slide % 2)}"`,
      `<h1>Slide ${slide}</h1>`,
    ]),
    { css: LIVELY_CSS, rootAttributes: 'data-duration="900" data-transition-duration="500"' },
  ),
};

for (const [name, html] of Object.entries(LIVELY_DECKS)) {
  test(`gives the same pictures as --every-frame for ${name}`, async ({ site }) => {
    const quick = await record(site, html, ['--fps', '15', '--jobs', '2'], 'quick.mp4');
    const oracle = await record(site, html, ['--fps', '15', '--every-frame'], 'oracle.mp4');
    expect(oracle.changes().length).toBeGreaterThan(25);
    expect(quick.changes()).toEqual(oracle.changes());
    // Chromium itself does not smooth the edges of a moving slide alike on every run.
    const differences = oracle.frames.map((frame, at) => meanDifference(frame, quick.frames[at]!));
    expect(Math.max(...differences)).toBeLessThan(1);
  });
}

test('films from one copy of a page whose copies differ', async ({ site }) => {
  const html = colourDeck(Array(8).fill(''), {
    rootAttributes: 'data-duration="500"',
    css: '#mark { position: fixed; top: 0; height: 20px; background: black; z-index: 1 } .step { margin-top: 40px }',
    after: `const mark = document.body.appendChild(document.createElement("div")); mark.id = "mark";
      mark.style.width = 10 + crypto.getRandomValues(new Uint8Array(1))[0] + "px";`,
  });
  const video = await record(site, html, ['--fps', '20', '--jobs', '2']);
  expect(new Set(range(0, 79).map((frame) => video.barAt(frame, 8))).size).toBe(1);
});

test('waits for slow pictures, both those there at the start and those asked for later', async ({ site }) => {
  const slow = createServer((request, response) => {
    const picture = readFileSync(site.path(request.url!.slice(1)));
    setTimeout(() => response.setHeader('Content-Type', 'image/png').end(picture), 1200);
  });
  await new Promise<void>((listening) => slow.listen(0, '127.0.0.1', listening));
  const address = (colour: number) => {
    const hex = Buffer.from(COLOURS[colour]!).toString('hex');
    ffmpeg(
      '-f',
      'lavfi',
      '-i',
      `color=0x${hex}:s=16x16,format=rgb24`,
      '-frames:v',
      '1',
      site.path(`${colour}.png`),
    );
    return `url(http://127.0.0.1:${(slow.address() as AddressInfo).port}/${colour}.png)`;
  };
  try {
    const css = `#s1 { background: ${address(2)} !important } #s2.active { background: ${address(3)} !important }`;
    const video = await record(
      site,
      colourDeck(['', ''], { css, rootAttributes: 'data-duration="500" data-transition-duration="0"' }),
    );
    expect(video.changes()).toEqual([15]);
    expect([video.shownAt(0), video.shownAt(15)]).toEqual([2, 3]);
  } finally {
    slow.close();
  }
});

test('names the slides with what the clock cannot hold, and what did not load', async ({ site }) => {
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=32x32:r=5:d=1', site.path('moving.gif'));
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=32x32', '-frames:v', '1', site.path('still.gif'));
  site.write('frame.html', '<p>Hello');
  const html = colourDeck(
    [
      ['', '<img src="still.gif"><img src="gone.png"><iframe src="frame.html"></iframe>'],
      ['', '<img src="moving.gif">'],
      ['', `<iframe src="${site.url('frame.html')}"></iframe>`],
    ],
    { rootAttributes: 'data-duration="100" data-transition-duration="0"' },
  );
  const { messages } = await record(site, html);
  expect(messages.match(/(?<=warning: ).*/g)).toEqual([
    'gone.png did not load',
    expect.stringMatching(/^slide s3: the iframe .*frame\.html is from another origin/),
  ]);
});
