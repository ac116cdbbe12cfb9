import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { deckHtml } from './support/decks';
import { differing, film } from './support/film';
import { expect, test } from './support/fixtures';
import { colourDeck, COLOURS, ffmpeg, range, type Video } from './support/record';

test.skip(process.platform !== 'linux', 'other systems take screenshots');

/** Grows by 10 pixels a frame. */
const BAR =
  '<div style="position:absolute;top:150px;height:30px;background:black;animation:grow 3s linear both"></div>';
const GROW = '@keyframes grow { from { width: 10px } to { width: 310px } }';
const barsOf = (video: Video) =>
  [...video.frames.keys()].map((frame) => Math.round(video.barAt(frame, 170) / 10) - 1);

test('a captured tab gives the frames of screenshots, with no trace of the mark', async ({ site }) => {
  const html = deckHtml(
    `<div class="step">One</div><div class="step" data-x="300" data-rotate="30">Two</div>
    <div class="step" data-x="900" data-y="500" data-rotate-y="40" data-scale="2">Three</div>`,
    {
      css: `body { min-height: 100vh; background: linear-gradient(rgb(${COLOURS[2]}) 20%, rgb(${COLOURS[3]})) }
        .step { width: 160px; height: 70px; opacity: 0.4; transition: opacity 0.5s } .step.active { opacity: 1 }`,
      rootAttributes:
        'data-width="320" data-height="180" data-duration="1000" data-transition-duration="600"',
    },
  );
  const captured = await film(site, html, { jobs: 1 });
  expect(captured.count(/capture/)).toBeGreaterThan(12);
  expect(captured.count(/screenshot/)).toBeLessThan(2);
  const shot = await film(site, html, { everyFrame: true }, { refusesCapture: true });
  expect([shot.count(/capture/), shot.count(/screenshot/), shot.warnings]).toEqual([0, 30, []]);
  expect(differing(captured.video, shot.video, 1.6)).toEqual([]);
  for (const frame of range(0, 29)) {
    for (const [x, y] of [
      [0, 0],
      [1, 1],
      [319, 179],
    ]) {
      const [one, other] = [captured, shot].map(({ video }) => video.colourAt(frame, x, y));
      expect(Math.max(...one!.map((level, at) => Math.abs(level - other![at]!)))).toBeLessThan(12);
    }
  }
});

test('a picture that the capture passes over is taken again', async ({ site }) => {
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=64x48:r=10:d=1', site.path('loop.gif'));
  const html = colourDeck([['data-duration="3000"', `${BAR}<img src="loop.gif">`]], {
    css: `${GROW} .step { background: white !important }`,
  });
  const { video, count, warnings } = await film(site, html, { jobs: 1 }, { losesPicture: 6 });
  expect([barsOf(video), warnings]).toEqual([range(0, 29), []]);
  // Unless the page had been told to wait for that picture, which a screenshot can then stand in for.
  expect(count(/worker capture|lead screenshot/)).toBeGreaterThan(0);
});

test('every frame is its own, whatever the page does to the mark', async ({ site }) => {
  const doings = [
    'document.querySelector("dialog").showModal()',
    'document.querySelector("dialog").close(); root.replaceChildren(document.head, document.body)',
    'root.style.filter = "hue-rotate(20deg)"',
    'root.style.filter = ""; document.head.insertAdjacentHTML("beforeend", "<style>:root > :not(body) { display: none !important }</style>")',
    'document.startViewTransition(() => {})',
  ];
  const html = colourDeck([['data-duration="3000"', '']], {
    css: `${GROW} .step { background: white !important } ::backdrop { background: linear-gradient(red 50%, transparent 0) }
      ::view-transition-old(root) { clip-path: inset(0 0 50%) } ::view-transition-new(root) { animation: none; clip-path: inset(9px 0 0) }`,
    after: `const root = document.documentElement;
      document.body.insertAdjacentHTML('beforeend', '<dialog style="margin-top:0"></dialog><canvas width="320" height="30" style="position:fixed;left:0;top:150px"></canvas>');
      const pen = document.querySelector('canvas').getContext('2d'), startMs = performance.now();
      (function draw() { pen.fillRect(0, 0, 10 + (performance.now() - startMs) / 10, 30); requestAnimationFrame(draw); })();
      ${doings.map((doing, at) => `setTimeout(() => { ${doing} }, ${350 + 400 * at});`).join('\n')}`,
  });
  const { video, count } = await film(site, html, { jobs: 1 });
  expect(barsOf(video)).toEqual(range(0, 29));
  expect(video.colourAt(5, 0, 0)[1]).toBeLessThan(40);
  expect(count(/screenshot/)).toBeGreaterThan(0);
  expect(count(/screenshot/)).toBeLessThan(10);
});

test('a page that opens a window and asks a question is filmed whole, and keeps its size', async ({
  site,
}) => {
  const html = colourDeck([['data-duration="3000"', BAR]], {
    css: `${GROW} .step { background: white !important }`,
    after: `const size = () => [innerWidth, innerHeight, outerWidth, outerHeight, screen.width, document.hidden].join();
      setInterval(() => { if (size() !== '320,180,320,180,320,false') throw new Error(size()) }, 250);
      addEventListener('resize', () => { throw new Error('resized') });
      setTimeout(() => { if (confirm('Sure?')) throw new Error('confirmed') }, 500);
      setTimeout(() => open('').document.write('<script>alert("Notes")<\\/script>'), 1000);
      setTimeout(() => open('', 'notes', 'width=300,height=300'), 2000);`,
  });
  const { video, warnings } = await film(site, html, { jobs: 1 });
  expect([barsOf(video), warnings]).toEqual([range(0, 29), []]);
});

test('a script measures and scrolls the page as it would unfilmed, and hears its own events in time', async ({
  site,
}) => {
  const html = colourDeck([['data-duration="1500"', '<p></p>'], 'data-duration="500"'], {
    css: 'body { background: linear-gradient(white, grey) }',
    after: `const page = document.scrollingElement, fail = (what) => { throw new Error(what) };
      setInterval(() => page.scrollWidth > 2000 && fail('it is larger'), 250);
      setTimeout(() => { scrollTo(0, 9999); if (scrollY > 2000) fail('it scrolls further'); scrollTo(0, 0) }, 650);
      const within = (ms, name, cause) => setTimeout(() => {
        let isHeard = false;
        cause(() => (isHeard = true));
        setTimeout(() => isHeard || fail(name + ' is late'), 5);
      }, ms);
      within(410, 'a toggle', (hear) => s1.append(Object.assign(document.createElement('details'), { ontoggle: hear, open: true })));
      within(610, 'a new hash', (hear) => { addEventListener('hashchange', hear); location.hash = '#nowhere' });
      within(810, 'a message', (hear) => { addEventListener('message', hear); postMessage('') });`,
  });
  expect((await film(site, html, { jobs: 1 })).warnings).toEqual([]);
});

test('an answer that the page leaves unread does not end the waiting for that address', async ({ site }) => {
  const server = createServer((request, response) => {
    const headers = { 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' };
    setTimeout(() => response.writeHead(200, headers).end('black'), request.url!.includes('slow') ? 700 : 0);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/colour`;
  const html = colourDeck(['data-duration="1000"'], {
    after: `fetch('${address}').then((response) => (window.kept = response));
      setTimeout(async () => (s1.style.background = await (await fetch('${address}?slow')).text()), 450);`,
  });
  try {
    const { video } = await film(site, html, { jobs: 1 });
    expect(range(0, 9).filter((frame) => video.colourAt(frame)[0] < 40)).toEqual(range(5, 9));
  } finally {
    server.close();
  }
});
