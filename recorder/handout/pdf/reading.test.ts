import { expect, test } from 'vitest';
import { readsAs } from './reading';

const box = { left: 0, top: 0, right: 1, bottom: 1 };
const wordsOf = (text: string) =>
  text.split(' ').map((each) => ({ text: each, box, turns: 0, endsInSpace: true }));

test.each([
  ['One two,\nthree', 'One two, three', true],
  ['1. ONE\n2. “two”', 'one two', true],
  ['oﬃce', 'office', true],
  ['Chart sales 2024', 'Chart', true],
  ['two One', 'One two', false],
  ['Title Title', 'Title', false],
  ['TitleTitle', 'Title', false],
  ['s p a c e d', 'spaced', false],
  ['Onetwo', 'One two', false],
  ['?Is it', 'Is it?', false],
  ['', 'Drawn', false],
])('%j reads as %j: %s', (printed, words, expected) => {
  expect(readsAs(printed, wordsOf(words))).toBe(expected);
});
