import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder may import only from those after it. */
const LAYERS = ['cli', 'node', 'recorder', 'host', 'editor', 'checker', 'player', 'stage', 'deck'];
const NODE_LAYERS = ['cli', 'node', 'recorder', 'host'];

const importRules = LAYERS.map((layer, index) => ({
  files: [`${layer}/**/*.ts`],
  ignores: ['**/*.test.ts'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...LAYERS.slice(0, index), 'e2e', 'bench', 'scripts'].join('|')})/`,
            message: `Imports point down only: ${LAYERS.join(' → ')}.`,
          },
          ...(NODE_LAYERS.includes(layer)
            ? []
            : [{ regex: '^node:', message: `${layer}/ runs in browsers.` }]),
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', 'playground', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', 'e2e/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['**/*.test.ts', 'e2e/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  importRules,
);
