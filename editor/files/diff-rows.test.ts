import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffRows } from './diff-rows';

const shown = (old: string, wanted: string) =>
  diffRows(old, wanted).map(
    ({ line, sign, pieces: [before, marked, after] }) => `${line}${sign}${before}[${marked}]${after}`,
  );

test('marks the whole value that changed, with two lines around it', () => {
  const lines = (x: number) => `a\r\nb\r\nc\r\n<div data-x="${x}" id="one">\r\nd\r\ne\r\nf`;
  expect(shown(lines(1000), lines(1250))).toEqual([
    ...['2 b[]', '3 c[]'],
    ...['4-<div data-x="[1000]" id="one">', '4+<div data-x="[1250]" id="one">'],
    ...['5 d[]', '6 e[]'],
  ]);
});

test('a change in the middle of a very long line stays in sight', () => {
  const line = (x: number) => `${'a'.repeat(1e6)} x=${x} ${'b'.repeat(1e6)}`;
  const [removed] = shown(line(1), line(2));
  expect(removed).toContain('x=[1] b');
  expect(removed!.length).toBeLessThan(1000);
});

test('taking out the removed lines and the added ones leaves the same text', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'a b', 'x="1"', ''), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(lines, lines, (old, wanted) => {
      const rows = diffRows(old.join('\n'), wanted.join('\n'));
      const without = (all: string[], sign: string) =>
        all.filter((_, at) => !rows.some((row) => row.sign === sign && row.line === at + 1));
      expect(without(old, '-')).toEqual(without(wanted, '+'));
      for (const { sign, line, pieces } of rows)
        expect(pieces.join('')).toBe((sign === '-' ? old : wanted)[line - 1]);
    }),
    { seed: 1 },
  );
});
