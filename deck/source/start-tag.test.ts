import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withEdits } from './attributes';
import { parseMarkup } from './markup';
import { editStartTag } from './start-tag';

test.each([
  [`<div class='step' data-x='1'>`, `<div class='step' data-x='1' data-y='2'>`],
  [`<div class=step data-x=1 title=t>`, `<div class=step data-x=1 data-y=2 title=t>`],
  [`<DIV\r\n\tDATA-X = "1"\r\n>`, `<DIV\r\n\tDATA-X = "1"\r\n\tDATA-Y = "2"\r\n>`],
  [`<div class="step" data-scale="3">`, `<div class="step" data-y="2" data-scale="3">`],
  [`<div class="step"data-x="1"/>`, `<div class="step"data-x="1" data-y="2"/>`],
  [`<div title="data-y='9' >" hidden>`, `<div title="data-y='9' >" data-y="2" hidden>`],
  [`<div data-y>`, `<div data-y="2">`],
  [`<div data-y=>`, `<div data-y=2>`],
])('%s', (before, after) => expect(editStartTag(before, { 'data-y': '2' })).toBe(after));

test('a parser reads back what was set, and the rest as it was', () => {
  const name = fc.constantFrom('data-x', 'DATA-Y', 'data-scale', 'id', 'title', 'hidden');
  const value = fc.constantFrom('', '=1', '="a b"', "='>'", ' = "1"', '=a/', '=""', '="x"y');
  const written = fc.array(
    fc.tuple(fc.constantFrom(' ', '\n\t', ' / '), name, value).map((parts) => parts.join('')),
  );
  const edits = fc.dictionary(
    name.map((each) => each.toLowerCase()),
    fc.constantFrom(null, '5', '', `a "b' &amp; <c>`),
  );
  const read = (tag: string) => parseMarkup(`${tag}</div>`).tags[0].attributes;
  fc.assert(
    fc.property(written, fc.constantFrom('>', ' >', ' />'), edits, (attributes, end, wanted) => {
      const tag = `<div${attributes.join('')}${end}`;
      expect(read(editStartTag(tag, wanted))).toEqual(withEdits(read(tag), wanted));
    }),
    { seed: 3, numRuns: 2000 },
  );
});
