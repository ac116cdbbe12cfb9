import { readFileSync } from 'node:fs';
import { minifySync } from 'vite';
import { expect, test } from 'vitest';
import { BUILDS } from '../../e2e/support/builds';
import { detectRelease, releaseNamed } from './detect-release';

test.each(BUILDS)('$name is told by what it can do, minified or not', ({ name, path }) => {
  const script = readFileSync(path, 'utf8');
  const expected = releaseNamed(name.replace('build ', ''));
  expect(detectRelease(script.replace(/version: [\d.]+/, 'version: 9.9'))).toEqual(expected);
  expect(detectRelease(minifySync('impress.js', script).code)).toEqual(expected);
});

test('another script is no release', () => expect(detectRelease('impress().init()')).toBeUndefined());

test('an unknown version is named', () => expect(() => releaseNamed('3.0')).toThrow('"3.0"'));
