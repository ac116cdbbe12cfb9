// Films decks at 1080p30, beside the plain way, the limit and another build. Build first.
// Usage: tsx bench/record.ts [--decks FOLDER [--to STEP]] [--only NAME,NAME] [--against MAIN.js] [--samples N]
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { COMMAND } from '../e2e/support/command';
import { Site } from '../e2e/support/site';
import { outsideDecks } from './outside-decks';
import { type BenchDeck, writeDecks } from './record-decks';
import { framesOf, references, seconds } from './record-references';
import { FPS } from './record-talk';
import { goal, printMachine } from './report';

const TALK_GOAL = 12;
/** Two runs of one build differ by about this much. */
const NOISE = 1.05;

const { values: flags } = parseArgs({
  options: {
    decks: { type: 'string' },
    to: { type: 'string', default: '3' },
    only: { type: 'string' },
    against: { type: 'string' },
    /** How many frames of each kind the plain way and the limit are worked out from; 0 leaves them out. */
    samples: { type: 'string', default: '20' },
  },
});
const isChosen = (name: string): boolean => flags.only?.split(',').includes(name) ?? true;

/** How long a build takes, start-up included. Nothing if it fails. */
async function film(
  main: string,
  { name, path, to }: BenchDeck,
  output: string,
): Promise<number | undefined> {
  const args = [main, 'record', path, '-o', output, '--offline', ...(to ? ['--to', to] : [])];
  let failure = '';
  const taken = await seconds(() => {
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    if (status !== 0) failure = stderr.trim().split('\n').at(-1) ?? `status ${status}`;
  });
  if (failure) console.error(`${name} is left out: ${failure}`);
  return failure ? undefined : taken;
}

const site = await Site.start();
try {
  const decks = flags.decks
    ? (await outsideDecks(flags.decks, isChosen)).map((deck) => ({ ...deck, to: flags.to }))
    : writeDecks(site).filter(({ name }) => isChosen(name));
  const rows: Record<string, Record<string, number>> = {};
  const total = { ours: 0, other: 0 };
  for (const deck of decks) {
    const ours = await film(COMMAND, deck, site.path('ours.mp4'));
    const other = ours && flags.against ? await film(flags.against, deck, site.path('other.mp4')) : 0;
    if (ours === undefined || other === undefined) continue;
    const frames = framesOf(site.path('ours.mp4'));
    const known = Number(flags.samples) > 0 && (await references(deck, frames, Number(flags.samples)));
    const row = {
      'video, s': frames.length / FPS,
      'changing frames': frames.filter(Boolean).length,
      seconds: ours,
      'times real time': frames.length / FPS / ours,
      ...(known && { 'times the plain way': known.plain / ours, 'share of the limit': known.limit / ours }),
      ...(other && { 'other build, s': other, 'times the other': other / ours }),
    };
    rows[deck.name] = Object.fromEntries(
      Object.entries(row).map(([name, value]) => [name, +value.toFixed(2)]),
    );
    total.ours += ours;
    total.other += other;
    console.error(deck.name, JSON.stringify(rows[deck.name]));
  }
  printMachine();
  console.table(rows);
  if (Number(flags.samples) > 0)
    console.log(`The plain way and the limit are scaled from ${flags.samples} frames of each kind.`);
  const talk = flags.decks ? undefined : rows.talk?.['times the plain way'];
  if (talk) goal(`the talk is ${talk} times as fast as the plain way (${TALK_GOAL})`, talk >= TALK_GOAL);
  if (flags.against) {
    const share = total.ours / total.other;
    const times = `${total.ours.toFixed(0)} s against ${total.other.toFixed(0)} s`;
    goal(`${times} is ${share.toFixed(2)} of the other build's time (0.5)`, share <= 0.5);
    goal(
      'no deck is slower',
      Object.values(rows).every((row) => row['times the other']! * NOISE >= 1),
    );
  }
} finally {
  site.close();
}
