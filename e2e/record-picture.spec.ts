import { COLOURS, meanDifference, range, record, Video } from './support/record';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';

const WORDS =
  '<h1>Sharp edges</h1><p>The quick brown fox jumps over the lazy dog, and small print stays legible.</p>';
const SCALES = [1, 0.1, 10, 0.1];
const TILTED = '<div class="step" data-x="99000" data-y="99000" data-rotate-y="30"></div>';
const SIZE = { width: 640, height: 360 };

/** How much neighbouring pixels differ, squared: blur lowers it. */
function sharpness(frame: Buffer): number {
  let sum = 0;
  for (let at = 3; at < frame.length; at++) sum += (frame[at]! - frame[at - 3]!) ** 2;
  return sum / frame.length;
}

const STYLES = {
  'plain slides': '',
  'slides in a deck with depth': '',
  'slides on layers of their own': '.step { will-change: transform } h1 { transform: translateZ(0) }',
};

for (const [name, css] of Object.entries(STYLES)) {
  test(`holds ${name} as a direct load shows them, at any scale, with no toolbar or hint`, async ({
    site,
    page,
  }) => {
    const steps = SCALES.map(
      (scale, index) =>
        `<div id="s${index}" class="step" data-x="${index * 12000}" data-scale="${scale}">${WORDS}</div>`,
    );
    const html = deckHtml(steps.join('') + (name.includes('depth') ? TILTED : ''), {
      css: `${css} .step { width: 300px; height: 160px; padding: 8px; font-size: 10px; opacity: 0.3; transition: opacity 0.3s } .active { opacity: 1 }`,
      rootAttributes:
        'data-width="320" data-height="180" data-max-scale="2" data-duration="1500" data-transition-duration="400"',
    });
    const chrome =
      '<div id="impress-toolbar">Toolbar</div><div id="impress-help"></div><p class="hint">Press Space</p>';
    const video = await record(site, html.replace('<body>', `<body>${chrome}`), [
      '--size',
      '640x360',
      '--fps',
      '6',
    ]);

    site.write('plain.html', html);
    await page.setViewportSize(SIZE);
    for (const index of SCALES.keys()) {
      await page.goto('about:blank');
      await page.goto(site.url(`plain.html#/s${index}`));
      await page.screenshot({ path: site.path('direct.png'), animations: 'disabled' });
      const [direct, held] = [new Video(site.path('direct.png')).frames[0]!, video.frames[index * 9 + 8]!];
      expect.soft(meanDifference(direct, held), `slide ${index}`).toBeLessThan(1.5);
      expect.soft(sharpness(held) / sharpness(direct), `slide ${index}`).toBeGreaterThan(0.95);
    }
  });
}

test('keeps a slide whole that the planes of others pass through, and keeps the depth of its content', async ({
  site,
}) => {
  const standingOut = '<div style="height:180px;background:black;transform:translateZ(-1000px)"></div>';
  const html = deckHtml(
    `<div class="step" data-x="-420" data-rotate-x="40"></div><div class="step" data-x="0"></div>
    <div class="step" data-x="420" data-rotate-x="-40"></div>
    <div id="deep" class="step" data-x="0" data-y="5000" style="background:none;height:180px">${standingOut}</div>`,
    {
      css: `.step { width: 400px; height: 720px; padding: 0; background: linear-gradient(rgb(${COLOURS[0]}), rgb(201, 31, 41)) }`,
      rootAttributes: 'data-width="640" data-height="720" data-duration="500" data-transition-duration="0"',
    },
  );
  const video = await record(site, html, ['--size', '640x720', '--fps', '2']);
  const points = range(1, 11).flatMap((row) => range(3, 7).map((column) => [column * 64, row * 60]));
  expect(points.filter(([x, y]) => video.shownAt(1, x, y) !== 0)).toEqual([]);
  // Twice as far from the eye, it is half as wide.
  expect([210, 230].map((x) => video.colourAt(3, x)[1] < 128)).toEqual([false, true]);
});

test('keeps a translucent slide whole, which is given no surface', async ({ site }) => {
  const html = deckHtml(
    `<div class="step" data-x="-420" data-rotate-x="40"></div><div class="step" data-x="0"></div>
    <div class="step" data-x="420" data-rotate-x="-40"></div>`,
    {
      css: `.step { width: 400px; height: 720px; padding: 0; opacity: 0.995; background: linear-gradient(rgb(${COLOURS[0]}), rgb(201, 31, 41)) }`,
      rootAttributes: 'data-width="640" data-height="720" data-duration="500" data-transition-duration="0"',
    },
  );
  const video = await record(site, html, ['--size', '640x720', '--fps', '2']);
  const points = range(1, 11).flatMap((row) => range(3, 7).map((column) => [column * 64, row * 60]));
  expect(points.filter(([x, y]) => video.colourAt(1, x, y)[1] > 50)).toEqual([]);
});
