import { expect, test } from 'vitest';
import { applyChanges } from '../changes/apply';
import { changesBetween, hasChanges } from '../changes/changes';
import { setPoses } from '../model/deck';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { RELEASES } from '../placement/release';
import { setRootAttributes } from './root';

const source = (root: string, last = '') =>
  `<div id='impress'${root}>\n<p class=step id=a>\n<p class=step id=b data-rel-x="1w">\n<p class=step id=c${last}>\n</div>`;
const open = (text: string) => openDeck(new TextEncoder().encode(text), { release: RELEASES['2.0'] });

test('changes only the root, and the steps that count in its width follow it', () => {
  const deck = setRootAttributes(open(source(" data-width='1000'")), { 'data-width': '800' });
  expect(saveText(deck)).toBe(source(" data-width='800'"));
  expect(deck.steps.map(({ pose }) => pose.x)).toEqual([0, 800, 1600]);
  expect(setRootAttributes(deck, { 'data-width': '800', 'data-height': null })).toBe(deck);
});

test('is kept in a draft, and clashes with another value in the file', () => {
  const base = open(source(" data-width='1000'"));
  const resized = setRootAttributes(base, { 'data-width': '800' });
  const last = resized.steps[2];
  const edited = setPoses(resized, new Map([[last.key, { ...last.pose, scale: 2 }]]));
  const changes = JSON.parse(JSON.stringify(changesBetween(base, edited)));
  expect(hasChanges(changesBetween(base, resized))).toBe(true);
  expect(saveText(applyChanges(open(source(" data-width='1000'")), changes).deck)).toBe(saveText(edited));
  const { deck, conflicts } = applyChanges(open(source(" data-width='500'")), changes, {
    'root data-width': 'theirs',
  });
  expect(conflicts).toMatchObject([{ mine: '800', theirs: '500' }]);
  expect(deck.steps.map(({ pose }) => [pose.x, pose.scale])).toEqual([
    [0, 1],
    [500, 1],
    [1000, 2],
  ]);
});
