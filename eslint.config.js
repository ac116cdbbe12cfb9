import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importCircles } from './scripts/import-circles.js';

/** A folder may import only from those after it. */
const LAYERS = ['cli', 'node', 'recorder', 'host', 'editor', 'checker', 'player', 'stage', 'deck'];
const BROWSER_LAYERS = LAYERS.slice(LAYERS.indexOf('editor'));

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
  {
    files: BROWSER_LAYERS.map((layer) => `${layer}/**/*.ts`),
    ignores: ['**/*.test.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^node:', message: 'This folder runs in browsers.' }] },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'TaggedTemplateExpression[tag.name=/^(html|svg)$/] TemplateElement[value.raw=/\\sstyle=|<style/]',
          message: 'A strict Content Security Policy blocks this. Use a class, or bind .style.',
        },
        {
          selector:
            "AssignmentExpression[left.property.name=/^(inner|outer)HTML$/]:not([right.callee.name='trustedHtml'])",
          message: 'Trusted Types block this. Pass it through trustedHtml.',
        },
      ],
    },
  },
  {
    files: ['**/*.ts'],
    plugins: { local: { rules: { 'import-circles': importCircles } } },
    rules: { 'local/import-circles': ['error', LAYERS] },
  },
);
