// How much longer input takes with the list and the timeline open than with both folded, until its frame is drawn.
// Usage: tsx bench/select.ts [--decks FOLDER] [--only NAME,NAME] [--against OTHER_DIST] [--rounds N]
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { launchBrowser } from '../e2e/support/browser';
import { COMMAND } from '../e2e/support/command';
import type { Point } from '../e2e/support/editor';
import { Site } from '../e2e/support/site';
import { type NamedDeck, outsideDecks } from './outside-decks';
import { goal, median, printMachine } from './report';
import { writeDecks } from './select-decks';
import { TimedEditor } from './timed-editor';

const MAX_RATIO = 1.5;
const TIMES_A_ROUND = 4;
/** In the middle of the canvas, whether or not the panels are open. */
const ON_CANVAS = { x: 620, y: 320 };

const { values: flags } = parseArgs({
  options: {
    decks: { type: 'string' },
    only: { type: 'string' },
    against: { type: 'string' },
    rounds: { type: 'string', default: '2' },
  },
});
const isChosen = (name: string): boolean => flags.only?.split(',').includes(name) ?? true;

type Times = Record<'canvas' | 'list' | 'making' | 'pan', number[]>;
const noTimes = (): Times => ({ canvas: [], list: [], making: [], pan: [] });

/** Clicks two places in turn. The pointer gets there first, as a hand's would. */
async function clickInTurn(
  editor: TimedEditor,
  points: Point[],
  timesMs: number[],
  before?: () => Promise<void>,
): Promise<void> {
  for (let count = 0; count < TIMES_A_ROUND; count++) {
    const point = points[count % points.length]!;
    await editor.hover(point);
    await before?.();
    timesMs.push(await editor.click(point));
  }
}

async function measureRound(editor: TimedEditor, slides: Point[], times: Times): Promise<void> {
  await clickInTurn(editor, slides, times.canvas);
  for (let count = 0; count < TIMES_A_ROUND; count++)
    times.pan.push(await editor.pan(ON_CANVAS, count % 2 ? -20 : 20));
  const rows = await editor.rowsInView();
  if (rows.length > 0) await clickInTurn(editor, rows, times.list);
  await editor.rest();
}

/** The medians in ms, and for each kind of input its ratio to the folded editor's. */
async function measure(url: string, dist?: string): Promise<Record<string, number>> {
  const [open, folded] = [
    await TimedEditor.open(browser, url, dist),
    await TimedEditor.open(browser, url, dist),
  ];
  try {
    await folded.foldPanels();
    const slides = await open.twoSlides();
    for (const editor of [open, folded]) await editor.rest();
    const [openTimes, foldedTimes] = [noTimes(), noTimes()];
    // In turns, since the machine's speed drifts. The first clicks, which build the inspector, do not count.
    for (const point of slides) await folded.click(point);
    for (let round = 0; round < Number(flags.rounds); round++) {
      await measureRound(open, slides, openTimes);
      await measureRound(folded, slides, foldedTimes);
    }
    await clickInTurn(open, slides, openTimes.making, () => open.restyle());
    const ratio = (kind: keyof Times, baseline = kind): number =>
      Number((median(openTimes[kind]) / median(foldedTimes[baseline])).toFixed(2));
    return {
      'folded, ms': Math.round(median(foldedTimes.canvas)),
      'open, ms': Math.round(median(openTimes.canvas)),
      canvas: ratio('canvas'),
      list: ratio('list', 'canvas'),
      'while drawing': ratio('making', 'canvas'),
      pan: ratio('pan'),
    };
  } finally {
    for (const editor of [open, folded]) await editor.close();
  }
}

async function withServer<Result>(
  { path }: NamedDeck,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const server = spawn(process.execPath, [COMMAND, 'edit', path, '--no-open', '--port', '0']);
  try {
    for await (const url of createInterface({ input: server.stdout })) return await work(url);
    throw new Error('edit printed no address');
  } finally {
    server.kill();
  }
}

const [browser, site] = [await launchBrowser(), await Site.start()];
printMachine();
console.log(`Chromium ${browser.version()}`);
const rows: Record<string, Record<string, number>> = {};
const otherRows: typeof rows = {};
const decks = writeDecks(site).filter(({ name }) => isChosen(name));
if (flags.decks) decks.push(...(await outsideDecks(flags.decks, isChosen)));
for (const deck of decks) {
  await withServer(deck, async (url) => {
    rows[deck.name] = await measure(url);
    console.log(deck.name, JSON.stringify(rows[deck.name]));
    if (flags.against) otherRows[deck.name] = await measure(url, flags.against);
  }).catch(({ message }: Error) => goal(`${deck.name} was not measured: ${message.split('\n')[0]}`, false));
}
await browser.close();
site.close();

console.table(rows);
if (flags.against) {
  console.log(`The build in ${flags.against}:`);
  console.table(otherRows);
}
for (const kind of ['canvas', 'list', 'while drawing', 'pan']) {
  const [name, row] = Object.entries(rows).sort(([, one], [, other]) => other[kind]! - one[kind]!)[0] ?? [];
  if (row)
    goal(`${kind}: at worst ${row[kind]} times as long, in ${name} (${MAX_RATIO})`, row[kind]! <= MAX_RATIO);
}
