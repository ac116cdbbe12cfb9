import { expect, test } from 'vitest';
import { withoutHighlighting } from './highlighting';

const slide = (code: string) => `<span>Code</span><pre><code>${code}</code></pre>`;
const [PLAIN, COLOURED] = [slide('if a'), slide('<span class="keyword">if</span> a')];

test('the spans that a script put into code are left out, and no others', () => {
  expect(withoutHighlighting(PLAIN, COLOURED, slide('<span>i</span>'))).toEqual([PLAIN, slide('i')]);
  expect(withoutHighlighting(COLOURED, COLOURED, PLAIN)).toEqual([COLOURED, PLAIN]);
  expect(withoutHighlighting(PLAIN, PLAIN, COLOURED)).toEqual([PLAIN, COLOURED]);
});
