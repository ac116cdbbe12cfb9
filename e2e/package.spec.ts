import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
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
import type { Site } from './support/site';

declare const ImpressJS: any;

const README = readFileSync(join(PROJECT, 'README.md'), 'utf8');
const STEPS = `<div id="intro" class="step" data-x="0"><h1>One</h1></div>\n<div id="end" class="step" data-x="1000"><h1>Two</h1></div>`;
const SHORT = { rootAttributes: 'data-transition-duration="100" data-duration="200"' };

const blocksOf = (language: string) =>
  [...README.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map((match) => match[1]);

test.describe.configure({ timeout: 400_000 });

async function expectEditToSave(
  page: Page,
  site: Site,
  command: string,
  args = ['edit', 'talk.html'],
): Promise<void> {
  const source = deckHtml(STEPS, SHORT);
  site.write('talk.html', source);
  await whileEditing(command, args, site.folder, async (url) => {
    await page.goto(url);
    await editorSettled(page);
    await page.evaluate(() => ImpressJS.update('end', { x: 1100 }));
    await page.keyboard.press('Control+s');
    await expect.poll(() => site.read('talk.html')).toBe(source.replace('"1000"', '"1100"'));
    await page.goto('about:blank');
  });
}

/** Adds each of the README's HTML snippets to a deck beside the installed package. */
async function expectSnippetsToWork(page: Page, site: Site): Promise<void> {
  const [editing, playing, ...others] = blocksOf('html').map((snippet) =>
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

test('the packed package holds only what users need, and does all that the README says', async ({
  page,
  site,
}) => {
  const copy = copyProject(site.path('project'));
  symlinkSync(join(PROJECT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  const packed = npm(['pack', '--json', '--silent'], copy);
  const [{ filename, files }] = JSON.parse(packed.slice(packed.indexOf('[')));
  const stray = files.filter(
    ({ path }) => !/^(package\.json|README\.md|LICENSE|docs\/[\w-]+\.md|dist\/.+\.(js|js\.map|d\.ts|md))$/.test(path),
  );
  expect(stray).toEqual([]);
  const tarball = new Uint8Array(readFileSync(join(copy, filename))).buffer;
  expect((await publint({ pack: { tarball }, level: 'warning' })).messages).toEqual([]);

  const command = installInto(site.folder, join(copy, filename));
  const licences = readFileSync(join(dirname(command), '..', 'LICENSES.md'), 'utf8');
  for (const name of ['lit-html', '@interactjs/core', 'parse5', 'gl-matrix'])
    expect(licences).toContain(`## ${name} `);
  expect(npm(['exec', '--no', '--', 'impresario', '--version'], site.folder)).toMatch(/^\d+\.\d+\.\d+\n$/);

  const calls = blocksOf('sh').flatMap((block) =>
    [...block.matchAll(/^npx impresario ([^#\n]*)/gm)].map((match) => match[1].trim().split(/ +/)),
  );
  expect(calls.map(([name]) => name)).toEqual(expect.arrayContaining(['edit', 'record', 'check']));
  for (const call of calls) {
    if (call[0] === 'edit') await expectEditToSave(page, site, command, call);
    else run(process.execPath, [command, ...call], site.folder);
    if (call.includes('-o'))
      expect(existsSync(site.path(call[call.indexOf('-o') + 1])), call.join(' ')).toBe(true);
  }
  await expectSnippetsToWork(page, site);

  site.write(
    'use.ts',
    `import type { Pose } from 'impresario';
    const pose: Pose = ImpressJS.steps()[0]!;
    document.addEventListener('impresario:cue', ({ detail }) => ImpressJS.update(detail.id, pose));
    // @ts-expect-error A duration is a number.
    ImpressJS.play('3s');`,
  );
  const compiler = join(PROJECT, 'node_modules', 'typescript', 'bin', 'tsc');
  expect(
    run(process.execPath, [compiler, '--noEmit', '--strict', '--module', 'nodenext', 'use.ts'], site.folder),
  ).toBe('');
});

test('a copy installed from git builds itself and works', async ({ page, site }) => {
  const copy = copyProject(site.path('project'));
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Copy']]) run('git', args, copy);
  await expectEditToSave(page, site, installInto(site.folder, `git+${pathToFileURL(copy).href}`));
  await expectSnippetsToWork(page, site);
});

test('the commands import exactly the packages that are installed with them', () => {
  const folder = join(PROJECT, 'dist', 'cli');
  const code = readdirSync(folder)
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');
  const imported = new Set(code.match(/(?<=^import [^"\n]*"|\bimport\(")(?!\.|node:)[^"]+/gm));
  const { dependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  expect([...imported].sort()).toEqual(Object.keys(dependencies));
});

test('the help of every command has an example', async () => {
  const names = [...(await impresario(['--help'])).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(
    (match) => match[1],
  );
  expect(names.sort()).toEqual(['apply', 'arrange', 'check', 'edit', 'export', 'record', 'set', 'steps']);
  for (const name of names)
    expect((await impresario([name, '--help'])).stdout).toMatch(
      new RegExp(`Examples?:\\n(.+\\n)* +impresario ${name} `),
    );
});
