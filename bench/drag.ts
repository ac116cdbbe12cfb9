// What one pointer move of a drag costs in the editor, beside the plain way and a page that writes one transform.
// Usage: tsx bench/drag.ts [--against OTHER_DIST] [SLIDES...]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Browser, Page } from 'playwright-core';
import { deckHtml } from '../e2e/support/decks';
import { Site } from '../e2e/support/site';
import { blockOutsideRequests, launchBrowser } from '../e2e/support/browser';
import { gridOfSlides } from './grid-of-slides';
import { goal, median, printMachine } from './report';

type Way = 'editor' | 'editor, all in view' | 'editor, other build' | 'plain' | 'bare';

interface Result {
  readonly scriptMs: number;
  readonly framesPerSecond: number;
  readonly usableMs: number;
}

/** Its start, length and CPU time, in microseconds. */
interface TraceEvent {
  readonly name: string;
  readonly ts: number;
  readonly dur: number;
  readonly tdur: number;
}

const { values: flags, positionals } = parseArgs({
  options: { against: { type: 'string' } },
  allowPositionals: true,
});
const SIZES = positionals.length > 0 ? positionals.map(Number) : [50, 500, 2000];
const WAYS: Way[] = ['editor', 'editor, all in view', 'plain', 'bare'];
if (flags.against) WAYS.push('editor, other build');
const SCRIPT = 'impresario.edit.js';
const MOVES = 90;
const ROUNDS = Number(process.env.ROUNDS ?? 5);

const ON_MOVE = {
  plain: `s0.dataset.x = event.clientX; s0.dataset.y = event.clientY; impress().goto('s1', 0)`,
  bare: 's0.style.transform = `translate(-50%,-50%) translate3d(${event.clientX - 640}px,${event.clientY - 360}px,0)`',
};

/** Notes when `init()` is called, and when the editor's canvas has first been painted with its camera set. */
const STOPWATCH = `window.initMs = performance.now();
  const watch = () => document.querySelector('impresario-editor')?.matches(':focus-within')
    ? requestAnimationFrame(() => setTimeout(() => (window.usableMs = performance.now() - initMs)))
    : setTimeout(watch);
  watch();`;

function deck(count: number, way: Way): string {
  if (way === 'plain' || way === 'bare') {
    return deckHtml(gridOfSlides(count), {
      after: `addEventListener('pointermove', (event) => { ${ON_MOVE[way]} })`,
    });
  }
  return deckHtml(gridOfSlides(count), { script: 'edit' }).replace(
    'impress.js"></script>',
    `$&<script>${STOPWATCH}</script>`,
  );
}

/** Puts the first slide under the pointer in the editor, and gives how long the editor took to be usable. */
async function grabInEditor(page: Page, way: Way): Promise<number> {
  const usableMs = (await (await page.waitForFunction('window.usableMs')).jsonValue()) as number;
  if (way !== 'editor, all in view') {
    await page.evaluate(`ImpressJS.select(['s0', 's2'])`);
    await page.keyboard.press('Shift+2');
    await page.waitForTimeout(1500);
    await page.keyboard.press('Escape');
  }
  const box = (await page.locator('#s0').boundingBox())!;
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  return usableMs;
}

/** The CPU time of every listener, timer and microtask. The browser's own `ScriptDuration` leaves microtasks out. */
function scriptMsIn(events: TraceEvent[]): number {
  const scripts = events
    .filter(({ name, tdur }) => tdur && (name === 'FunctionCall' || name === 'RunMicrotasks'))
    .sort((one, other) => one.ts - other.ts);
  let [totalMicroseconds, end] = [0, 0];
  for (const { ts, dur, tdur } of scripts) {
    if (ts < end) continue;
    totalMicroseconds += tdur;
    end = ts + dur;
  }
  return totalMicroseconds / 1000;
}

interface Drag {
  /** Times one more sweep. */
  measure(): Promise<void>;
  end(): Promise<Result>;
}

async function startDrag(browser: Browser, site: Site, count: number, way: Way): Promise<Drag> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  await blockOutsideRequests(context);
  const page = await context.newPage();
  if (way === 'editor, other build')
    await page.route(`**/${SCRIPT}`, (route) => route.fulfill({ path: join(flags.against!, SCRIPT) }));
  site.write('talk.html', deck(count, way));
  await page.goto(site.url('talk.html'));
  const usableMs = way.startsWith('editor') ? await grabInEditor(page, way) : NaN;
  const session = await context.newCDPSession(page);

  // The browser hands a page one pointer move a frame, and answers once the page has taken it.
  const sweep = async (): Promise<void> => {
    for (let move = 0; move < MOVES; move++) {
      const [x, y] = [600 + 150 * Math.cos(move / 10), 330 + 100 * Math.sin(move / 10)];
      // Playwright's own mouse runs scripts in the page for each move, which would be counted.
      await session.send('Input.dispatchMouseEvent', {
        type: 'mouseMoved',
        x,
        y,
        button: 'left',
        buttons: 1,
      });
    }
  };
  await page.mouse.down();
  await sweep();
  const rounds: Omit<Result, 'usableMs'>[] = [];
  const measure = async (): Promise<void> => {
    await browser.startTracing(page, { categories: ['devtools.timeline', 'v8.execute'] });
    const startMs = performance.now();
    await sweep();
    const framesPerSecond = (MOVES * 1000) / (performance.now() - startMs);
    const { traceEvents } = JSON.parse(String(await browser.stopTracing()));
    rounds.push({ framesPerSecond, scriptMs: scriptMsIn(traceEvents) / MOVES });
  };
  const end = async (): Promise<Result> => {
    if (await page.evaluate(`s0.style.transform.includes('translate3d(0px, 0px')`))
      throw new Error(`${way}: nothing moved`);
    await context.close();
    return {
      usableMs,
      scriptMs: median(rounds.map(({ scriptMs }) => scriptMs)),
      framesPerSecond: median(rounds.map(({ framesPerSecond }) => framesPerSecond)),
    };
  };
  return { measure, end };
}

const [browser, site] = [await launchBrowser(), await Site.start()];
const results = new Map<string, Result>();
for (const count of SIZES) {
  const drags = new Map<Way, Drag>();
  for (const way of WAYS) drags.set(way, await startDrag(browser, site, count, way));
  // In turns, since the machine's speed drifts by more than the margins of the goals.
  for (let round = 0; round < ROUNDS; round++) for (const drag of drags.values()) await drag.measure();
  for (const [way, drag] of drags) results.set(`${count} ${way}`, await drag.end());
}
printMachine();
console.log(`Chromium ${browser.version()}`);
await browser.close();
site.close();

const cells = ({ scriptMs, framesPerSecond, usableMs }: Result): object => ({
  'script ms a move': Number(scriptMs.toFixed(2)),
  'frames a second': Math.round(framesPerSecond),
  ...(usableMs ? { 'usable after ms': Math.round(usableMs) } : {}),
});
console.table(Object.fromEntries([...results].map(([name, result]) => [name, cells(result)])));

const of = (count: number, way: Way): Result | undefined => results.get(`${count} ${way}`);
for (const way of ['editor', 'editor, all in view'] as const) {
  const [small, middle, large] = [of(50, way), of(500, way), of(2000, way)];
  if (middle) {
    goal(
      `${way}: usable ${Math.round(middle.usableMs)} ms after init() at 500 steps (1000)`,
      middle.usableMs <= 1000,
    );
  }
  if (small && large) {
    const growth = large.scriptMs / small.scriptMs;
    goal(`${way}: 2,000 steps cost ${growth.toFixed(1)} times what 50 do (2)`, growth <= 2);
  }
  for (const count of SIZES) {
    const share = of(count, way)!.framesPerSecond / of(count, 'bare')!.framesPerSecond;
    goal(`${way}: at ${count} steps ${share.toFixed(2)} of the bare page's frame rate (0.8)`, share >= 0.8);
  }
}
