import { expect, test } from 'vitest';
import { findPlace, placeIn } from './text-place';

test.each([
  ['one two| three', 'one two| three'],
  ['|one', '|zero one'],
  ['across 8 teams and gro| wide', 'Hello, across 8 teams and gro| wide'],
  ['across 8 teams and gro| wide', 'across 9 squads and gro| wide'],
  ['echo, echo, echo|, echo', 'echo, echo, echo|, echo'],
  ['across 8 teams and gro| wide', 'across 9 squads wide'],
])('the caret of "%s" is found in "%s", if it has one', (before, after) => {
  const place = placeIn(before.replace('|', ''), before.indexOf('|'));
  expect(findPlace(after.replace('|', ''), place) ?? -1).toBe(after.indexOf('|'));
});
