import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import { publint } from 'publint';
import { PROJECT } from './support/builds';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { editorSettled, savedHtml } from './support/editor';
import { expect, test } from './support/fixtures';
import { copyProject, installInto, npm, run, whileEditing } from './support/installed';
import { blocksOf, callsOf } from './support/manual';
import { describeFile } from './support/record';
import type { Site } from './support/site';

declare const ImpressJS: any;

const WALK = 'docs/first-talk.md';
const STEPS = `<div id="intro" class="step" data-x="0"><h1>One</h1></div>\n<div id="end" class="step" data-x="1000"><h1>Two</h1></div>`;
const SHORT = { rootAttributes: 'data-transition-duration="100" data-duration="200"' };

test.describe.configure({ timeout: 400_000 });

/** Runs `edit`, moves the second step, saves, and expects only its number to have changed in `file`. */
async function expectEditToSave(page: Page, site: Site, command: string, args: string[], file: string) {
  const source = site.read(file);
  await whileEditing(command, args, site.folder, async (url) => {
    await page.goto(url);
    await editorSettled(page);
    const { x } = await page.evaluate(() => ImpressJS.steps()[1]);
    await page.evaluate(() => ImpressJS.update(1, { x: -900 }));
    await page.keyboard.press('Control+s');
    await expect.poll(() => site.read(file)).toBe(source.replace(`data-x="${x}"`, 'data-x="-900"'));
    await page.goto('about:blank');
  });
}

/** Adds each of the README's HTML snippets to a deck beside the installed package. */
async function expectSnippetsToWork(page: Page, site: Site): Promise<void> {
  const [editing, playing, ...others] = blocksOf('README.md', 'html').map((snippet) =>
    deckHtml(STEPS, SHORT).replace('</body>', `${snippet}</body>`),
  );
  expect(others).toEqual([]);
  site.write('editing.html', editing);
  await page.goto(site.url('editing.html'));
  await editorSettled(page);
  expect(await savedHtml(page)).toBe(editing);

  site.write('playing.html', playing);
  await page.goto(site.fileUrl('playing.html'));
  expect(await page.evaluate(() => ImpressJS.timeline().map(({ duration }) => duration))).toEqual([
    3000, 1000,
  ]);
  await expect(page.locator('#end')).toHaveClass(/active/);
}

test('the packed package holds only what users need, and takes a newcomer through the first walk', async ({
  page,
  site,
}) => {
  const copy = copyProject(site.path('project'));
  symlinkSync(join(PROJECT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  const packed = npm(['pack', '--json', '--silent'], copy);
  const [{ filename, files }] = JSON.parse(packed.slice(packed.indexOf('[')));
  const stray = files.filter(
    ({ path }) =>
      !/^(package\.json|README\.md|LICENSE|docs\/[\w-]+\.md|dist\/.+\.(js|js\.map|d\.ts|md)|dist\/examples\/.+)$/.test(
        path,
      ),
  );
  expect(stray).toEqual([]);
  const tarball = new Uint8Array(readFileSync(join(copy, filename))).buffer;
  const { messages } = await publint({ pack: { tarball }, level: 'warning' });
  // That is a classic script too. A polyfill inside pdf.js looks like CommonJS.
  expect(messages.filter(({ args }) => args.actualFilePath !== './dist/impresario.proof.js')).toEqual([]);

  const command = installInto(site.folder, join(copy, filename));
  const licences = readFileSync(join(dirname(command), '..', 'LICENSES.md'), 'utf8');
  for (const name of ['lit-html', '@interactjs/core', 'parse5', 'gl-matrix'])
    expect(licences).toContain(`## ${name} `);
  expect(npm(['exec', '--no', '--', 'impresario', '--version'], site.folder)).toMatch(/^\d+\.\d+\.\d+\n$/);

  site.write('tides.md', blocksOf(WALK, 'md')[0]);
  for (const call of callsOf(WALK)) {
    if (call[0] === 'edit') await expectEditToSave(page, site, command, call, 'tides/index.html');
    else run(process.execPath, [command, ...call], site.folder);
  }
  expect(describeFile(site.path('tides.mp4'))).toMatch(/Video: h264.*1280x720[^]*Audio: aac/);
  expect(run('pdftotext', ['tides.pdf', '-'], site.folder)).toMatch(/One faces the Moon[^]*pulls the ocean/);
  expect(site.read('tides.html')).toContain('data:audio/');

  await page.goto(site.fileUrl('node_modules/impresario/dist/examples/tour.html'));
  await editorSettled(page);
  await expectSnippetsToWork(page, site);

  site.write(
    'use.ts',
    `import type { Pose } from 'impresario';
    const pose: Pose = ImpressJS.steps()[0]!;
    document.addEventListener('impresario:cue', ({ detail }) => ImpressJS.update(detail.id, pose));
    // @ts-expect-error A duration is a number.
    ImpressJS.play('3s');`,
  );
  site.write(
    'program.mts',
    `import { check, type Finding, InputError, openDeck, record } from 'impresario/node';
    const deck = await openDeck('editing.html');
    deck.update('end', { y: 7 });
    const findings: Finding[] = await check('playing.html', { offline: true });
    // @ts-expect-error It needs an output.
    const refusal = await record('editing.html', {}).catch((error: unknown) => error instanceof InputError);
    console.log([deck.steps()[1]!.y, findings.length, refusal].join(' '));`,
  );
  const compiler = join(PROJECT, 'node_modules', 'typescript', 'bin', 'tsc');
  expect(
    run(
      process.execPath,
      [compiler, '--strict', '--module', 'nodenext', 'use.ts', 'program.mts'],
      site.folder,
    ),
  ).toBe('');
  expect(run(process.execPath, ['program.mjs'], site.folder)).toBe('7 0 true\n');
  expect(
    run(
      process.execPath,
      ['-e', "import('impresario/vite').then((vite) => console.log(typeof vite.default))"],
      site.folder,
    ),
  ).toBe('function\n');
});

test('a copy installed from git builds itself and works', async ({ page, site }) => {
  const copy = copyProject(site.path('project'));
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Copy']]) run('git', args, copy);
  const command = installInto(site.folder, `git+${pathToFileURL(copy).href}`);
  const [make, edit] = callsOf('README.md');
  run(process.execPath, [command, ...make], site.folder);
  await expectEditToSave(page, site, command, edit, 'talk/index.html');
  await expectSnippetsToWork(page, site);
});

test('the commands import exactly the packages that are installed with them', () => {
  const code = ['cli', 'node']
    .flatMap((name) =>
      readdirSync(join(PROJECT, 'dist', name)).map((file) => join(PROJECT, 'dist', name, file)),
    )
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n');
  const names =
    /(?<=^import [^"\n]*"|\bimport\("|import\.meta\.url\)(\.resolve)?\(["`])(?!\.|node:)(@[\w-]+\/)?[\w.-]+/gm;
  const { dependencies, optionalDependencies } = JSON.parse(
    readFileSync(join(PROJECT, 'package.json'), 'utf8'),
  );
  expect([...new Set(code.match(names))].sort()).toEqual(
    Object.keys({ ...dependencies, ...optionalDependencies }).sort(),
  );
});

test("the README's commands take the flags that it gives them", async () => {
  const calls = callsOf('README.md');
  expect(calls.length).toBeGreaterThan(3);
  for (const [name, ...args] of calls) {
    const { stdout } = await impresario([name, '--help']);
    for (const word of [`impresario ${name} `, ...args.filter((each) => each.startsWith('-'))])
      expect(stdout).toContain(word);
  }
});

test('the help of every command has an example', async () => {
  const names = [...(await impresario(['--help'])).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(
    (match) => match[1],
  );
  expect(names.sort()).toEqual('apply arrange check edit export narrate new record set steps'.split(' '));
  for (const name of names)
    expect((await impresario([name, '--help'])).stdout).toMatch(
      new RegExp(`Examples?:\\n(.+\\n)* +impresario ${name} `),
    );
});
