// How long `impresario set` takes as a deck grows, beside a Node that only parses the same file.
import { spawnSync } from 'node:child_process';
import { COMMAND } from '../e2e/support/command';
import { deckHtml } from '../e2e/support/decks';
import { Site } from '../e2e/support/site';
import { goal, median, printMachine } from './report';

const RUNS = 5;
const TEXT = '<h2>A heading</h2><ul><li>One point</li><li>Another, with <em>stress</em></li></ul>';
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function measure(args: (run: number) => string[]): { ms: number; megabytes: number } {
  const runs = Array.from({ length: RUNS }, (_, run) => {
    const startMs = performance.now();
    const { status, stderr } = spawnSync(process.execPath, ['--import', PRINT_PEAK, ...args(run)], {
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(stderr);
    return { ms: performance.now() - startMs, megabytes: Number(stderr) / 1024 };
  });
  return { ms: median(runs.map(({ ms }) => ms)), megabytes: median(runs.map(({ megabytes }) => megabytes)) };
}

const site = await Site.start();
const rows = [1250, 5000, 20_000].map((count) => {
  const steps = Array.from(
    { length: count },
    (_, index) => `<div id="s${index}" class="step" data-rel-x="1000">${TEXT}</div>`,
  );
  const path = site.write('talk.html', deckHtml(steps.join('\n')));
  const parsing = `import('parse5').then(({ parse }) => parse(fs.readFileSync(process.argv[1], 'utf8'), { sourceCodeLocationInfo: true }))`;
  const baseline = measure(() => ['-e', parsing, path]);
  const ours = measure((run) => [COMMAND, 'set', path, 's10', `x=${run}`]);
  return {
    steps: count,
    'set ms': Math.round(ours.ms),
    'parse only ms': Math.round(baseline.ms),
    ratio: Number((ours.ms / baseline.ms).toFixed(1)),
    'set MB': Math.round(ours.megabytes),
  };
});
site.close();

printMachine();
console.table(rows);
const [, middle, large] = rows;
goal('5,000 steps take under 2 s', middle!['set ms'] < 2000);
goal('four times the steps take at most 4.5 times the time', large!['set ms'] / middle!['set ms'] <= 4.5);
goal('and at most 4.5 times the memory', large!['set MB'] / middle!['set MB'] <= 4.5);
