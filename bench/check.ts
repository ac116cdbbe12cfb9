/**
 * How long `impresario check` takes on a deck of 100 steps with one-second transitions, beside a deck of one step,
 * which is the cost of starting a browser. Usage: npm run build && npx tsx bench/check.ts [STEPS]
 */
import { impresario } from '../e2e/support/command';
import { deckHtml } from '../e2e/support/decks';
import { Site } from '../e2e/support/site';

const GOAL_MS_PER_STEP = 100;
const RUNS = 3;
const stepCount = Number(process.argv[2] ?? 100);

const CONTENT = `<h2>A heading</h2><ul>${'<li class="substep">A point with <b>bold</b> words</li>'.repeat(4)}</ul>
  <svg width="200" height="60"><circle cx="30" cy="30" r="30"/></svg>`;

/** Writes a deck whose last step is on top of its first, with a pinned case for each step. */
function writeTalk(site: Site, name: string, count: number): string {
  const ids = Array.from({ length: count }, (_unused, index) => `s${index}`);
  const steps = ids.map((id, index) => {
    const place = index === count - 1 ? 0 : index;
    const pose = `data-x="${(place % 10) * 1000}" data-y="${Math.floor(place / 10) * 1000}" data-rotate="${place * 10}"`;
    return `<div id="${id}" class="step" ${pose}>${CONTENT}</div>`;
  });
  const cases = ids.map((id) => ({ name: id, step: id, selector: 'h2', styles: { 'font-size': '60px' } }));
  site.write(`${name}.checks.json`, JSON.stringify({ version: 1, cases }, null, 2));
  const css = '.step { opacity: 0.3; transition: opacity 1s } .step.active { opacity: 1 }';
  return site.write(`${name}.html`, deckHtml(steps.join('\n'), { css }));
}

async function medianMs(path: string, findingCount: number): Promise<number> {
  const timesMs: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    const startMs = performance.now();
    const { stdout, stderr } = await impresario(['check', path, '--offline', '--format', 'json']);
    timesMs.push(performance.now() - startMs);
    if (!stdout || JSON.parse(stdout).length !== findingCount)
      throw new Error(`wrong result: ${stdout}${stderr}`);
  }
  return timesMs.sort((first, second) => first - second)[Math.floor(RUNS / 2)]!;
}

const site = await Site.start();
try {
  const baselineMs = await medianMs(writeTalk(site, 'one', 1), 0);
  const deckMs = await medianMs(writeTalk(site, 'many', stepCount), 1);
  const goalMs = Math.max(stepCount, 100) * GOAL_MS_PER_STEP;
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
  console.log(`check, 1 step (baseline): ${seconds(baselineMs)}`);
  console.log(`check, ${stepCount} steps and as many pinned cases: ${seconds(deckMs)}`);
  console.log(`  ${(deckMs / baselineMs).toFixed(2)} × the baseline`);
  console.log(`  ${(deckMs / (stepCount * 1000)).toFixed(3)} × the time that its transitions take`);
  console.log(`  goal: under ${seconds(goalMs)}, ${deckMs < goalMs ? 'met' : 'missed'}`);
  if (deckMs >= goalMs) process.exitCode = 1;
} finally {
  site.close();
}
