import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { EnvironmentOptions } from 'vite';
import { defaultExclude, defineConfig } from 'vitest/config';
import { writeDeclarations } from './scripts/declarations.ts';
import { copyExamples } from './scripts/examples.ts';
import { publicTypes } from './scripts/public-types.ts';

const ENTRY_SUFFIX = '.entry.ts';
/** These two scripts hold every library that any of them does. */
const LICENCE_FILES: Record<string, string> = { edit: 'LICENSES.md', proof: 'LICENSES-proof.md' };

/** The tests that run ffmpeg, a speech engine or ESLint, or that mock a module. `npm run test:unit` leaves them out. */
const SLOW_TESTS = [
  '{recorder/video,recorder/sound,node/narrate,scripts}/**/*.test.ts',
  'host/files/held-file.test.ts',
];

/** Each `NAME.entry.ts` in a folder of browser code becomes the classic script `dist/impresario.NAME.js`. */
const scripts = ['player', 'checker', 'editor', 'recorder'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(ENTRY_SUFFIX))
    .map((path) => ({ name: basename(path, ENTRY_SUFFIX), entry: join(folder, path) })),
);

/** Each file at the top of `node/` is an entry of the package, such as `dist/node/index.js`. */
const nodeEntries = Object.fromEntries(
  readdirSync('node')
    .filter((file) => /^\w+\.ts$/.test(file))
    .map((file) => [`node/${basename(file, '.ts')}`, `node/${file}`]),
);

function classicScript(name: string, entry: string): EnvironmentOptions {
  return {
    consumer: 'client',
    build: {
      emptyOutDir: false,
      target: 'es2022',
      sourcemap: name === 'edit' || name === 'play',
      license: LICENCE_FILES[name] ? { fileName: LICENCE_FILES[name] } : false,
      // Without the mark, a browser would read the script in the deck's encoding.
      rolldownOptions: {
        checks: { bundlerTimings: false },
        output: { postBanner: '\ufeff' },
        // Otherwise a browser would compile at once the modules that are loaded on demand, such as CodeMirror's.
        optimization: { pifeForModuleWrappers: false },
        transform: { define: name === 'proof' ? { 'import.meta': '{}' } : {} },
      },
      lib: { entry, name: 'impresario', formats: ['iife'], fileName: () => `impresario.${name}.js` },
    },
  };
}

/** The commands and `impresario/node`, which share their code. Every file lies one folder below `dist/`. */
const nodeCode: EnvironmentOptions = {
  consumer: 'server',
  build: {
    emptyOutDir: false,
    target: 'node20',
    rolldownOptions: {
      input: { 'cli/main': 'cli/main.ts', ...nodeEntries },
      checks: { bundlerTimings: false },
      output: {
        chunkFileNames: 'node/[name].js',
        postBanner: (chunk) => (chunk.name === 'cli/main' ? '#!/usr/bin/env node' : ''),
      },
    },
  },
};

const environments: Record<string, EnvironmentOptions> = {
  ...Object.fromEntries(scripts.map(({ name, entry }) => [name, classicScript(name, entry)])),
  node: nodeCode,
};

export default defineConfig(({ command }) => ({
  environments: command === 'build' ? environments : {},
  builder: {
    async buildApp(builder): Promise<void> {
      rmSync('dist', { recursive: true, force: true });
      for (const name of Object.keys(environments)) await builder.build(builder.environments[name]!);
      writeFileSync(join('dist', 'impresario.d.ts'), publicTypes());
      writeDeclarations(Object.values(nodeEntries), join('dist', 'types'));
      copyExamples(join('dist', 'examples'));
    },
  },
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['**/*.test.ts'],
          exclude: [...defaultExclude, ...SLOW_TESTS],
          pool: 'threads',
          isolate: false,
          testTimeout: 60_000,
        },
      },
      { test: { name: 'slow', include: SLOW_TESTS, testTimeout: 120_000 } },
    ],
  },
}));
