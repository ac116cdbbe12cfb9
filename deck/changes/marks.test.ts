import { expect, test } from 'vitest';
import { openDeck } from '../model/open';
import { findSteps, markOf } from './marks';

const open = (...steps: [x: number, content: string][]) =>
  openDeck(
    new TextEncoder().encode(
      `<div id=impress>${steps.map(([x, content]) => `<div class=step data-x=${x}>${content}</div>`).join('')}</div>`,
    ),
  );
const [A, B] = ['<img src=a.jpg>', '<p style="background: url(b.jpg)"></p>'];

function indexesIn(before: ReturnType<typeof open>, after: ReturnType<typeof open>) {
  const marks = before.steps.map((step) => markOf(before, step));
  return findSteps(marks, after).map((step) => after.steps.indexOf(step!));
}

test('a slide with only a picture is not taken for the deleted one whose place it takes', () => {
  expect(indexesIn(open([0, 'First'], [1, 'Gone'], [2, A]), open([0, 'First'], [1, A]))).toEqual([0, -1, 1]);
  expect(indexesIn(open([0, A], [1, B]), open([0, B]))).toEqual([-1, 0]);
});

test('slides are followed by their pictures when they change places, and by their places when a picture is replaced', () => {
  expect(indexesIn(open([0, A], [1, B]), open([0, B], [1, A]))).toEqual([1, 0]);
  expect(indexesIn(open([0, A], [1, B]), open([0, '<img src=new.jpg>'], [1, B]))).toEqual([0, 1]);
});
