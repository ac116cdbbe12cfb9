import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { PROJECT } from './support/builds';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import type { Site } from './support/site';

const ENTRY = pathToFileURL(join(PROJECT, 'dist', 'node', 'index.js')).href;
const DECK = deckHtml(['data-x="0"', 'data-x="1000"', 'data-x="1000"'], {
  rootAttributes: 'data-transition-duration="100" data-duration="200"',
  after: 'throw new Error("oops")',
});

/** Runs a program that must print nothing but its answer, and must end by itself. */
async function answerOf(site: Site, body: string) {
  site.write('talk.html', DECK);
  site.write(
    'program.mjs',
    `import * as api from '${ENTRY}';
    import { writeFileSync } from 'node:fs';
    const failure = (work) => work.then(() => 'no failure', (error) => [error instanceof api.InputError, error.name, error.message]);
    console.log(JSON.stringify(await (async () => {${body}})()));`,
  );
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['program.mjs'], {
    cwd: site.folder,
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('an opened deck is edited as by the commands, and never replaces a change of another', async ({
  site,
}) => {
  const [steps, before, wrong, stale] = await answerOf(
    site,
    `const [deck, other] = [await api.openDeck('talk.html'), await api.openDeck('talk.html')];
    const steps = deck.steps();
    deck.update('s2', { x: 1200 });
    await deck.save('copy.html');
    const before = (await api.openDeck('talk.html')).html();
    await deck.save();
    deck.set(0, { duration: 2 });
    await deck.save();
    other.arrange('grid', { columns: 2 });
    return [steps, before, await failure((async () => deck.update(7, {}))()), await failure(other.save())];`,
  );
  expect(before).toBe(DECK);
  expect(site.read('copy.html')).toBe(DECK.replace('"1000"', '"1200"'));
  expect(site.read('talk.html')).toBe(
    site.read('copy.html').replace('data-x="0"', 'data-x="0" data-duration="2000"'),
  );
  expect(wrong).toEqual([true, 'InputError', 'talk.html: no step has the index 7']);
  expect(stale).toEqual([true, 'InputError', expect.stringContaining('changed after it was opened')]);
  site.write('talk.html', DECK);
  expect(steps).toEqual(
    JSON.parse((await impresario(['steps', site.path('talk.html'), '--format', 'json'])).stdout),
  );
});

test('the long calls give progress, warnings and results, and print nothing', async ({ site }) => {
  const { filmed, shares, exported, findings, wrong } = await answerOf(
    site,
    `const shares = [];
    const small = { size: '160x90', offline: true };
    return {
      filmed: await api.record('talk.html', { ...small, output: 'talk.mp4', fps: 10, to: 2, onProgress: ({ done }) => shares.push(done) }),
      shares,
      exported: await api.exportDeck('talk.html', { ...small, output: 'talk.pdf', to: 1 }),
      findings: await api.check('talk.html', { offline: true }),
      wrong: await Promise.all([api.record('absent.html', { output: 'a.mp4' }), api.record('talk.html'), api.check(7), api.exportDeck('talk.html', { output: 'a.doc' })].map(failure)),
    };`,
  );
  const warnings = expect.arrayContaining([expect.stringContaining('oops')]);
  expect(filmed).toEqual({ frames: 4, durationMs: 400, warnings });
  expect(shares.length).toBeGreaterThan(1);
  expect(shares.every((share) => share >= 0 && share <= 1)).toBe(true);
  expect(exported).toMatchObject({ files: ['talk.pdf'], warnings });
  expect(findings).toContainEqual(expect.objectContaining({ rule: 'stacked', deck: 'talk.html' }));
  const printed = await impresario(['check', 'talk.html', '--offline', '--format', 'json'], {
    cwd: site.folder,
  });
  expect(findings).toEqual(JSON.parse(printed.stdout));
  expect(wrong.map(([isInputError]) => isInputError)).toEqual([true, true, true, true]);
});

test('a cancelled call rejects with the reason, and leaves nothing', async ({ site }) => {
  const failures = await answerOf(
    site,
    `const cancelled = (call, options) => {
      const stopper = new AbortController();
      const onProgress = () => stopper.abort(new RangeError('enough'));
      return failure(call('talk.html', { ...options, size: '160x90', offline: true, signal: stopper.signal, onProgress }));
    };
    return [await cancelled(api.record, { output: 'out.mp4' }), await cancelled(api.exportDeck, { output: 'out.pdf' }), await cancelled(api.check)];`,
  );
  expect(failures).toEqual(Array(3).fill([false, 'RangeError', 'enough']));
  expect(readdirSync(site.folder).filter((name) => name.includes('out.'))).toEqual([]);
});

test('a fault of ours ends with another status than bad input, and shows its stack', async ({ site }) => {
  const broken = pathToFileURL(site.write('broken.mjs', 'Number.prototype.toFixed = undefined')).href;
  const deck = site.write('talk.html', deckHtml(['data-x="0.5"']));
  const { status, stderr } = await impresario(['steps', deck], {
    env: { NODE_OPTIONS: `--import=${broken}` },
  });
  expect(status).toBe(70);
  expect(stderr).toMatch(/^impresario: internal error.*\nTypeError: .*toFixed.*\n +at /);
});
