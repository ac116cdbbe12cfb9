import fc from 'fast-check';
import { Monkey } from './support/monkey';
import { test } from './support/starter';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 3);
const FIRST_SEED = Number(process.env.PROPERTY_SEED ?? 1);
const PAIRS = 9;

/** These leave an edit in progress. Each is followed by any move at all, which interrupts it. */
const OPENING = [
  'type on a slide',
  'type notes',
  'type HTML',
  'break HTML',
  'fill a field',
  'preview a layout',
];

for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
  test(`random input loses nothing, and the saved file is what was on the screen (seed ${seed})`, async ({
    site,
    starter,
  }) => {
    test.setTimeout(300_000);
    const monkey = new Monkey(starter);
    const moveOf = (names: string[]) => fc.tuple(fc.constantFrom(...names), fc.nat(1000));
    const interruptions = fc.array(moveOf(Object.keys(monkey.moves)), { minLength: 1, maxLength: 2 });
    const pairs = fc.sample(fc.tuple(moveOf(OPENING), interruptions), {
      seed,
      numRuns: PAIRS,
      unbiased: true,
    });
    const played: string[] = [];
    await monkey.start();
    try {
      for (const [name, dice] of pairs.flatMap(([opening, others]) => [opening, ...others])) {
        played.push(`${name} (${dice})`);
        await monkey.moves[name](dice);
        // Looking takes time, in which a pause would hand the edit in. So half the openings are interrupted at once.
        if (!OPENING.includes(name) || dice % 2) await monkey.check();
      }
      await monkey.finish(site.url('talk/index.html'));
    } catch (error) {
      throw new Error(`After: ${played.join(', ')}`, { cause: error });
    }
  });
}
