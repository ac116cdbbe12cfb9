import { readFileSync } from 'node:fs';
import { LAYOUTS } from '../deck/layouts/layouts';
import { impresario } from './support/command';
import { deckHtml, stepsHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { present, presentedSteps, screenBoxes } from './support/presented';

const FOUR = deckHtml(['data-x="0"', 'data-rel-x="50"', '', 'data-rotate="30"']);
const OVERVIEW = '\n<div id="overview" class="step" style="visibility: hidden"></div>';

for (const layout of Object.keys(LAYOUTS)) {
  test(`in a ${layout}, nothing covers the slide that is presented, and the overview shows all`, async ({
    page,
    site,
  }) => {
    const css = 'body { overflow: hidden } .step { pointer-events: auto }';
    const path = site.write('deck.html', deckHtml(stepsHtml(new Array(8).fill('')) + OVERVIEW, { css }));
    expect(await impresario(['arrange', path, layout, '--slide', '800x500'])).toMatchObject({
      status: 0,
      stderr: '',
    });

    await present(page, site.url('deck.html'), 'overview');
    for (const { left, top, right, bottom } of await screenBoxes(page)) {
      expect(Math.min(left, top, 1280 - right, 720 - bottom)).toBeGreaterThanOrEqual(0);
    }
    const covered = await page.$$eval('.step:has(h1)', (steps) =>
      steps.flatMap((step) => {
        (window as any).impress().goto(step, 0);
        const { left, top, width, height } = step.getBoundingClientRect();
        // Zoom-in puts the next slide in the lower right corner, which is left out.
        const spots = [
          [0.03, 0.05],
          [0.97, 0.05],
          [0.03, 0.95],
          [0.5, 0.5],
          [0.97, 0.5],
        ] as const;
        return spots
          .map(([across, down]) =>
            document.elementFromPoint(left + width * across, top + height * down)?.closest('.step'),
          )
          .filter((seen) => seen !== step)
          .map((seen) => `${step.id} by ${seen?.id}`);
      }),
    );
    expect(covered).toEqual([]);
  });
}

test('a row is spaced by the canvas, and a second run changes nothing', async ({ page, site }) => {
  const path = site.write('deck.html', FOUR);
  await impresario(['arrange', path, 'row']);
  await page.goto(site.url('deck.html'));
  expect((await presentedSteps(page)).map(({ x }) => x)).toEqual([0, 1124, 2248, 3372]);
  const once = site.read('deck.html');
  expect(once).toBe(FOUR.replace('"50"', '"1124"').replace('"30"', '"0"'));
  await impresario(['arrange', path, 'row']);
  expect(site.read('deck.html')).toBe(once);
});

test('--steps lays out those in that order, and -o leaves the deck alone', async ({ page, site }) => {
  const path = site.write('deck.html', FOUR);
  const args = ['--steps', 's3..s2', '--gap', '20', '--slide', '800x500', '-o', site.path('out.html')];
  expect((await impresario(['arrange', path, 'column', ...args])).status).toBe(0);
  await page.goto(site.url('out.html'));
  expect((await presentedSteps(page)).map(({ x, y }) => `${x},${y}`)).toEqual([
    '0,0',
    '100,520',
    '100,0',
    '150,0',
  ]);
  expect(site.read('deck.html')).toBe(FOUR);
});

test('--impress names the rules, and -o - prints', async ({ site }) => {
  const path = site.write('deck.html', FOUR);
  const { stdout } = await impresario(['arrange', path, 'row', '--impress', '0.6', '-o', '-']);
  expect(stdout).toContain('<div id="s3" class="step" data-x="2248">');
});

test('a wrong call gets one line and leaves the file', async ({ site }) => {
  const path = site.write('deck.html', FOUR);
  const calls: [string[], RegExp][] = [
    [['pyramid'], /unknown layout "pyramid": use row, column/],
    [['row', '--gap', 'wide'], /gap must be a number from 0 to 10000, not "wide"/],
    [['grid', '--columns', '2.5'], /columns must be a whole number/],
    [['row', '--columns', '2'], /row has no --columns/],
    [['row', '--steps', 's1,nope'], /no step has the id "nope"/],
    [['row', '--slide', '800'], /--slide must be a size/],
  ];
  for (const [args, cause] of calls) {
    const { status, stderr } = await impresario(['arrange', path, ...args]);
    expect({ status, lines: stderr.trim().split('\n') }).toEqual({
      status: 2,
      lines: [expect.stringMatching(cause)],
    });
  }
  expect(readFileSync(path, 'utf8')).toBe(FOUR);
});
