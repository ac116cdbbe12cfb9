// The size of a deck's PDF, and the time and memory that it takes, for this build and perhaps another. Linux only.
// Build first. Usage: tsx bench/export.ts [DECK [OTHER_MAIN_JS]] [--runs N]
// Without a deck it takes examples/tour.html, and then compares a deck of 30 slides with one of 300.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { sum } from '../deck/numbers';
import { COMMAND } from '../e2e/support/command';
import { deckHtml } from '../e2e/support/decks';
import { Site } from '../e2e/support/site';
import { treeOf, ticksOf, memoryMb } from './processes';
import { goal, median, printMachine } from './report';

const SAMPLE_MS = 100;
/** Memory is dearer to read than time. */
const SAMPLES_PER_MEMORY = 5;
const TICKS_PER_SECOND = 100;
const [SHORT, LONG] = [30, 300];

interface Run {
  'PDF MB': number;
  seconds: number;
  'CPU seconds': number;
  /** The peak of the command's own process. */
  'command MB': number;
  /** The browser's processes too. */
  'all MB': number;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' } },
});
const [deck, otherBuild] = positionals;
const site = await Site.start();

async function run(command: string, path: string): Promise<Run> {
  const startMs = performance.now();
  const child = spawn(process.execPath, [command, 'export', path, '-o', site.path('talk.pdf'), '--offline'], {
    stdio: 'ignore',
  });
  const ticks = new Map<string, number>();
  let [samples, commandMb, allMb] = [0, 0, 0];
  const sampler = setInterval(() => {
    const tree = treeOf(String(child.pid));
    for (const pid of tree) ticks.set(pid, Math.max(ticks.get(pid) ?? 0, ticksOf(pid)));
    if (samples++ % SAMPLES_PER_MEMORY) return;
    const sizes = tree.map(memoryMb);
    commandMb = Math.max(commandMb, sizes[0] ?? 0);
    allMb = Math.max(allMb, sum(sizes));
  }, SAMPLE_MS);
  const [status] = await once(child, 'exit').finally(() => clearInterval(sampler));
  if (status !== 0) throw new Error(`exporting ${path} ended with status ${status}`);
  return {
    'PDF MB': +(statSync(site.path('talk.pdf')).size / 1e6).toFixed(2),
    seconds: +((performance.now() - startMs) / 1000).toFixed(1),
    'CPU seconds': sum([...ticks.values()]) / TICKS_PER_SECOND,
    'command MB': Math.round(commandMb),
    'all MB': Math.round(allMb),
  };
}

/** The builds take turns, so that a change in the machine's load falls on both. */
async function compare(path: string, commands: string[]): Promise<Run[]> {
  const runs = commands.map((): Run[] => []);
  for (let round = 0; round < Number(values.runs); round++)
    for (const [at, command] of commands.entries()) runs[at]!.push(await run(command, path));
  return runs.map((each) => {
    const names = Object.keys(each[0]!) as (keyof Run)[];
    return names.reduce((all, name) => ({ ...all, [name]: median(each.map((one) => one[name])) }), each[0]!);
  });
}

function longDeck(slides: number): string {
  const steps = Array.from({ length: slides }, (_, at) => {
    const points = [1, 2, 3, 4]
      .map((point) => `<li>Point ${point} of slide ${at + 1}, in a few words`)
      .join('');
    return `<div class="step" data-x="${(at % 20) * 900}" data-y="${Math.floor(at / 20) * 600}"><h1>Slide ${at + 1}</h1><ul>${points}</ul></div>`;
  });
  return site.write('long.html', deckHtml(steps.join('\n')));
}

try {
  printMachine();
  const [own, other] = await compare(
    deck ?? 'examples/tour.html',
    otherBuild ? [COMMAND, otherBuild] : [COMMAND],
  );
  console.table({ 'this build': own, ...(other && { 'the other': other }) });
  if (other) goal('no more CPU time than the other build', own!['CPU seconds'] <= other['CPU seconds']);
  if (!deck) {
    const [short, long] = [await run(COMMAND, longDeck(SHORT)), await run(COMMAND, longDeck(LONG))];
    console.table({ [`${SHORT} slides`]: short, [`${LONG} slides`]: long });
    goal(
      `${LONG} slides in at most 1.25 times the memory of ${SHORT}`,
      long['all MB'] <= 1.25 * short['all MB'],
    );
  }
} finally {
  site.close();
}
