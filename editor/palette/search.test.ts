import { expect, test } from 'vitest';
import { Search } from './search';

const search = new Search([
  { name: 'Redo', words: 'Edit' },
  { name: 'Fit the selection', words: 'View' },
  { name: 'Select all', words: 'Edit' },
  { name: 'Plans', words: `${'Much talk. '.repeat(9)}We select a cafe\u0301 in İzmir (c++), it’s near 東京` },
  { name: 'Select', words: '' },
]);
const names = (query) => search.find(query).map(({ item }) => item.name);

test('a whole name comes first, then its start, its words, and the further words', () => {
  expect(names('select')).toEqual(['Select', 'Select all', 'Fit the selection', 'Plans']);
  expect(names('  ')).toHaveLength(5);
});

test('every word must be there, in any order, case and accent', () => {
  expect(names('all edit')).toEqual(['Select all']);
  for (const query of ['CAFÉ plans', 'cafe', 'izmir', '(c++', "it's", '東京'])
    expect(names(query)).toEqual(['Plans']);
  expect(names('cafe redo')).toEqual([]);
});

test('a match outside the name comes with the words around it', () => {
  expect(search.find('izmir')[0].excerpt).toMatch(/^…We select a café in İzmir/);
  expect(search.find('plans')[0].excerpt).toBeUndefined();
});
