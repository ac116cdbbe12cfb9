import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { COMMAND, impresario } from './support/command';
import { expect, test } from './support/fixtures';

const words = (count: number) => 'Wonderful measurements mean more '.repeat(count);
const HARD = `---
marp: true
---

# Internationalisation

![bg right](tall.svg)

---

## ${words(3)}

${`- ${words(2)}\n  - ${words(1)}\n`.repeat(7)}

---

## Code

\`\`\`js
${`const long = ${'something.call(argument) + '.repeat(5)}1; // comment\n`.repeat(4)}${'next();\n'.repeat(40)}\`\`\`

---

## Table

|${' Heading |'.repeat(7)}
|${'---|'.repeat(7)}
${`| ${words(1)} |${' 12345.678 |'.repeat(6)}\n`.repeat(9)}

---

## Pictures

${words(4)}

![Tall](tall.svg) ![Tall](tall.svg)

https://example.invalid/${'a'.repeat(120)}

---

## 漢字

${'これは長い文章です。'.repeat(30)}
`;

test('new decks pass check in every theme, and present from file:// with no request outside their folder', async ({
  page,
  site,
}) => {
  test.slow();
  site.write(
    'tall.svg',
    '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="2000"><circle cx="450" cy="1000" r="450"/></svg>',
  );
  site.write('hard.md', HARD);
  const run = (...args: string[]) => impresario(args, { cwd: site.folder });
  for (const call of [
    ['paper'],
    ['night', '--theme', 'night', '--layout', 'circle'],
    ['hard', '--theme', 'poster', '--from', 'hard.md'],
  ])
    expect(await run('new', ...call)).toMatchObject({ status: 0, stdout: `${call[0]}/index.html\n` });
  expect(readdirSync(site.path('paper'))).toEqual([
    'impress.js',
    'impress.js.LICENSE.txt',
    'index.html',
    'style.css',
  ]);
  expect(await run('check', 'paper', 'night', 'hard', '--offline')).toMatchObject({ status: 0, stdout: '' });

  const requests = [];
  page.on('request', (request) => requests.push(request.url().replace(site.fileUrl('paper'), '')));
  await page.goto(site.fileUrl('paper/index.html'));
  await page.keyboard.press('Space');
  await expect(page.locator('#the-idea')).toHaveClass(/active/);
  await expect(page.locator('#the-idea .notes')).toBeHidden();
  expect(requests.sort()).toEqual(['/impress.js', '/index.html', '/style.css']);

  await page.goto(site.fileUrl('hard/index.html'));
  const overflowing = await page
    .locator('.slide')
    .evaluateAll((slides) =>
      slides
        .filter((slide) => slide.scrollHeight > slide.clientHeight || slide.scrollWidth > slide.clientWidth)
        .map(({ id }) => id),
    );
  expect(overflowing).toEqual([]);
});

test('edit on an empty folder says how to start a deck', async ({ site }) => {
  mkdirSync(site.path('empty'));
  const { status, stderr } = await impresario(['edit', 'empty', '--no-open'], { cwd: site.folder });
  expect([status, stderr]).toEqual([2, expect.stringContaining('"impresario new empty"')]);
});

test('on a terminal, edit offers to start one, and opens it', async ({ site }) => {
  test.skip(process.platform !== 'linux', "needs util-linux's script for a terminal");
  mkdirSync(site.path('empty'));
  const env = { ...process.env, NODE: process.execPath, MAIN: COMMAND };
  const terminal = spawn('script', ['-qec', '"$NODE" "$MAIN" edit empty --no-open', '/dev/null'], {
    cwd: site.folder,
    env,
  });
  let shown = '';
  terminal.stdout.on('data', (chunk) => (shown += chunk));
  try {
    await expect.poll(() => shown).toContain('Start a new deck there?');
    terminal.stdin.write('y\n');
    await expect.poll(() => shown).toContain('Editing empty/index.html');
  } finally {
    terminal.stdin.end('\x03');
    await once(terminal, 'exit');
  }
});
