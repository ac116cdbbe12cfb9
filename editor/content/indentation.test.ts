import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outdent } from './indentation';

test('shows content flush left, and indents new lines as the old ones are', () => {
  const { text, restore } = outdent('\n    <ul>\n      <li>a\n\n    </ul>\n  ');
  expect(text).toBe('<ul>\n  <li>a\n\n</ul>');
  expect(restore(`${text}\n<p>b`)).toBe('\n    <ul>\n      <li>a\n\n    </ul>\n    <p>b\n  ');
});

test('gives back any content that was not edited', () => {
  const contents = fc.string({
    unit: fc.constantFrom(' ', '  ', '\t', '\n', '\n  ', 'a', '\u00a0'),
    maxLength: 14,
  });
  const property = fc.property(contents, (content) => {
    const { text, restore } = outdent(content);
    expect(restore(text)).toBe(content);
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
