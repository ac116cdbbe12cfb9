// The time from the start of loading until a drag has moved a slide, as a ratio to that of another build.
// Usage: tsx bench/first-drag.ts OTHER_DIST [SLIDES...]
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { deckHtml } from '../e2e/support/decks';
import { Site } from '../e2e/support/site';
import { blockOutsideRequests, launchBrowser } from '../e2e/support/browser';
import { gridOfSlides } from './grid-of-slides';
import { goal, median, printMachine } from './report';

const SCRIPT = 'impresario.edit.js';
const MAX_RATIO = 1.2;
const ROUNDS = Number(process.env.ROUNDS ?? 7);

const [otherFolder, ...counts] = process.argv.slice(2);
if (!otherFolder || !existsSync(join(otherFolder, SCRIPT))) {
  console.error(`Give the folder that holds another build's ${SCRIPT}, and then any numbers of slides.`);
  process.exit(2);
}

/** `ready` gives a slide's middle once the editor is painted, and `moved` the time of the frame that shows it moved. */
const STOPWATCH = `
  const until = (test) => new Promise(function look(done) {
    requestAnimationFrame(() => (test() ? setTimeout(done) : look(done)));
  });
  window.ready = until(() => document.querySelector('impresario-editor')?.matches(':focus-within')).then(() => {
    const step = document.querySelector('.step');
    const before = step.style.transform;
    window.moved = until(() => step.style.transform !== before).then(() => performance.now());
    const { x, y, width, height } = step.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  });`;

async function firstDragMs(browser: Browser, url: string): Promise<number> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  await blockOutsideRequests(context);
  const page = await context.newPage();
  await page.goto(url, { waitUntil: 'domcontentloaded' });
  const [x, y] = await page.evaluate<[number, number]>('ready');
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 60, y + 40, { steps: 2 });
  const elapsedMs = await (await page.waitForFunction('moved')).jsonValue();
  await context.close();
  return elapsedMs as number;
}

const [browser, site] = [await launchBrowser(), await Site.start()];
printMachine();
console.log(`Chromium ${browser.version()}`);
try {
  for (const count of counts.length > 0 ? counts.map(Number) : [50, 2000]) {
    site.write('talk.html', deckHtml(gridOfSlides(count), { script: 'edit', after: STOPWATCH }));
    const builds = ['dist', otherFolder].map((folder) => ({ folder, timesMs: [] as number[] }));
    // The builds take turns to go first, so that a machine that warms up favours neither.
    for (let round = 0; round < ROUNDS; round++) {
      for (const { folder, timesMs } of round % 2 ? builds.toReversed() : builds) {
        site.write(SCRIPT, readFileSync(join(folder, SCRIPT)));
        timesMs.push(await firstDragMs(browser, site.url('talk.html')));
      }
    }
    const [ownMs, otherMs] = builds.map(({ timesMs }) => Math.round(median(timesMs))) as [number, number];
    const ratio = ownMs / otherMs;
    goal(
      `${count} slides: first drag after ${ownMs} ms, ${ratio.toFixed(2)} times the other build's ${otherMs} ms (${MAX_RATIO})`,
      ratio <= MAX_RATIO,
    );
  }
} finally {
  await browser.close();
  site.close();
}
