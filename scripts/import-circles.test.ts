import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ESLint } from 'eslint';
import { expect, onTestFinished, test } from 'vitest';

/** What the project's own configuration says of the imports in these files. */
async function lint(files: Record<string, string>) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'impresario-lint-')));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const results = await new ESLint({ cwd, overrideConfigFile: resolve('eslint.config.js') }).lintFiles('.');
  return results
    .flatMap(({ messages }) => messages)
    .filter(({ ruleId }) => ruleId === 'local/import-circles')
    .map(({ message }) => message.replaceAll('\\', '/'));
}

test.each([
  `import { a } from './a';`,
  `import type { A } from './a';`,
  `import './a';`,
  `export * from './a';`,
  `export type { A } from './a.ts';`,
  `void import('./a');`,
  `type A = import('./a').A;`,
])('reports a circle of files that is closed by %s', async (line) => {
  const messages = await lint({
    'deck/a.ts': `import './b';`,
    'deck/b.ts': `import './c';`,
    'deck/c.ts': line,
  });
  expect(messages).toHaveLength(3);
  expect(messages).toContain('A circle of files: deck/c.ts → deck/a.ts → deck/b.ts → deck/c.ts.');
});

test('reports a circle of folders whose files make none', async () => {
  const messages = await lint({
    'deck/one/deep/a.ts': `import '../../two/b';`,
    'deck/one/d.ts': '',
    'deck/two/b.ts': '',
    'deck/two/c.ts': `import '../one/d';`,
  });
  expect(messages).toContain('A circle of folders: deck/one → deck/two → deck/one.');
});

test('reports loose files that are both above and below a subfolder', async () => {
  const files = {
    'deck/top.ts': `import './sub/a';`,
    'deck/sub/a.ts': `import '../low';`,
    'deck/low.ts': '',
  };
  expect(await lint(files)).toContain('A circle of folders: deck/*.ts → deck/sub → deck/*.ts.');
});

test.each([
  `import type { A } from '../editor/a';`,
  `void import('../editor/a');`,
  `type A = import('../editor/a').A;`,
])('reports %s in a lower layer', async (line) => {
  expect(await lint({ 'deck/b.ts': line, 'editor/a.ts': '' })).toEqual([
    expect.stringContaining('point down only'),
  ]);
});

test('accepts shared imports, tests, comments and strings', async () => {
  const messages = await lint({
    'editor/a.ts': `import './one/b'; import './two/c';`,
    'editor/one/b.ts': `import '../two/c'; import '../../deck/d';`,
    'editor/two/c.ts': `// import '../a';\nexport const text = "import '../a'";`,
    'editor/two/c.test.ts': `import '../a';`,
    'deck/d.ts': '',
  });
  expect(messages).toEqual([]);
});
