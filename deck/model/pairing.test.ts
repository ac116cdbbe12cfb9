import { expect, test } from 'vitest';
import { parseDeck } from './open';
import { pairDeck } from './pairing';
import { ORIGIN } from '../placement/pose';
import { RELEASES } from '../placement/release';

/** Pairs some source with live steps given as `[id, text, x]`, and gives each one's line and the start of its lock. */
function pair(steps: string[], live: [string, string, number][], release = RELEASES['1.1']) {
  const parsed = parseDeck(Buffer.from(`<div id="impress">${steps.join('\n')}</div>`));
  const shown = live.map(([id, text, x]) => ({ id, text: () => text, pose: { ...ORIGIN, x } }));
  return pairDeck(parsed, shown, { release }).steps.map(
    ({ tag, lock }) => `${tag?.line ?? '-'} ${lock?.slice(0, 15) ?? 'free'}`,
  );
}

const ROW = ['<p class=step data-x=0>a', '<p class=step data-x=10>b', '<p class=step data-x=20>c'];

test('an injected step shifts no pairing', () =>
  expect(
    pair(ROW, [
      ['step-1', 'a', 0],
      ['step-2', 'new', 10],
      ['step-3', 'b', 10],
      ['step-4', 'c', 20],
    ]),
  ).toEqual(['1 free', '- A script made i', '2 free', '3 free']));

test('removed and shuffled steps are found by their text', () =>
  expect(
    pair(ROW, [
      ['step-1', 'c', 20],
      ['step-2', 'a', 0],
    ]),
  ).toEqual(['3 free', '1 free']));

test('text that a script rewrote is no obstacle', () =>
  expect(
    pair(ROW, [
      ['step-1', 'A', 0],
      ['step-2', 'B', 10],
      ['step-3', 'C', 20],
    ]),
  ).toEqual(['1 free', '2 free', '3 free']));

test('a step that is shown elsewhere is locked, and the others are not', () =>
  expect(
    pair(ROW, [
      ['step-1', 'a', 0],
      ['step-2', 'b', 15],
      ['step-3', 'c', 20],
    ]),
  ).toEqual(['1 free', '2 A script places', '3 free']));

test('where a script lays out unplaced steps, the one that it leaves at the origin is locked too', () =>
  expect(
    pair(
      ['<p class=step>a', '<p class=step>b'],
      [
        ['step-1', 'a', 0],
        ['step-2', 'b', 10],
      ],
    ),
  ).toEqual(['1 A script places', '2 A script places']));

test('a 1.0 that follows data-rel-to is read by the rules that explain it', () => {
  const steps = [
    '<p class=step id=a data-x=5>',
    '<p class=step id=b data-x=50>',
    '<p class=step id=c data-rel-to=a data-rel-x=1>',
  ];
  expect(
    pair(
      steps,
      [
        ['a', '', 5],
        ['b', '', 50],
        ['c', '', 6],
      ],
      RELEASES['1.0'],
    ),
  ).toEqual(['1 free', '2 free', '3 free']);
});
