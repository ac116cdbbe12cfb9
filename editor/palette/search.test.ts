import { expect, test } from 'vitest';
import { Search } from './search';
import { OTHER_NAMES } from './vocabulary';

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

const command = (name: string, id = '') => ({
  name,
  words: '',
  otherNames: OTHER_NAMES[id]?.split(',') ?? [],
});
const mixed = new Search([
  command('Remove the narration'),
  command('New step from this view'),
  command('Delete'),
  command('Add slide'),
  command('Layouts…', 'layouts'),
  command('Circle layout', 'layout-circle'),
  command('Export…', 'export'),
  { name: 'New slide', words: '' },
  { name: 'Share', words: 'We erase the slide' },
]);

test.each([
  ['new slide', ['Add slide', 'New slide', 'New step from this view']],
  ['Steps CREATE', ['Add slide', 'New step from this view']],
  ['remove slide', ['Delete']],
  ['erase the slide', ['Delete', 'Share']],
  ['remove', ['Delete', 'Remove the narration']],
  ['delete audio', ['Remove the narration']],
  ['circle', ['Circle layout']],
  ['arrange the slides in a ring', ['Circle layout']],
  ['share', ['Share', 'Export…']],
  ['delete circle', []],
])('a command is found through synonyms, and a slide only by its own words: %s', (query, wanted) => {
  expect(mixed.find(query).map(({ item }) => item.name)).toEqual(wanted);
});
