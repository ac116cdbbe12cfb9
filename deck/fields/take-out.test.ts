import { expect, test } from 'vitest';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { RELEASES } from '../placement/release';
import { takeOutId, takeOutPoseField } from './take-out';

const source = (...steps: string[]) =>
  `<div id=impress>\n${steps.map((each) => `<p class=step${each}>\n`).join('')}</div>`;
const open = (text: string, release: keyof typeof RELEASES = '2.0') =>
  openDeck(new TextEncoder().encode(text), { release: RELEASES[release] });

test.each([
  ['x', ' data-x=300 data-y=5', ' data-y=5', 100],
  ['x', ' data-rel-x=300', '', 100],
  ['rotateZ', ' data-rotate=30 data-rotate-z=40 data-rotate-x=1', ' data-rotate-x=1', 0],
  ['scale', " data-scale='3'", '', 1],
] as const)('emptying %s in "%s" takes it out, and moves no other step', (field, before, after, value) => {
  const deck = open(source(' data-x=100', before, ' data-x=900'));
  const emptied = takeOutPoseField(deck, [deck.steps[1].key], field);
  expect(saveText(emptied)).toBe(source(' data-x=100', after, ' data-x=900'));
  expect(emptied.steps[1].pose[field]).toBe(value);
});

test('a step that counted from the emptied one stays where it was', () => {
  const deck = open(source(' data-x=100', ' data-x=300', ' data-rel-x=50'));
  const saved = saveText(takeOutPoseField(deck, [deck.steps[1].key], 'x'));
  expect(open(saved).steps.map(({ pose }) => pose.x)).toEqual([100, 100, 350]);
});

test('a field that is not written leaves the deck as it is', () => {
  const deck = open(source(' data-x=100'));
  expect(takeOutPoseField(deck, [deck.steps[0].key], 'scale')).toBe(deck);
});

test('an id goes unless something names it', () => {
  const deck = open(source(' id=a data-goto=c', ' id=b', ' id=c'));
  const unnamed = takeOutId(deck, deck.steps[1].key);
  expect(saveText(unnamed)).toBe(source(' id=a data-goto=c', '', ' id=c'));
  expect(unnamed.steps[1].id).toBe('step-2');
  expect(() => takeOutId(deck, deck.steps[2].key)).toThrow('names "c"');
});
