import { expect, test } from 'vitest';
import { setAttributes, setPoses, setSubstepAttributes } from '../model/deck';
import { openDeck } from '../model/open';
import { setContent } from '../structure/content';
import { removeSteps } from '../structure/remove';
import { orderSteps } from '../structure/reorder';
import { changedIds } from './changed-ids';

const steps = [...'abcd'].map((id) => `<div class="step" id="${id}"><p class="substep">${id}</p></div>`);
const deck = openDeck(Buffer.from(`<!doctype html><div id="impress">${steps.join('\n')}</div>`));
const [a, b, c, d] = deck.steps.map(({ key }) => key);

test.each([
  ['b', removeSteps(deck, [b])],
  ['d', orderSteps(deck, [d, a, b, c])],
  ['c', setContent(deck, c, 'other')],
  ['a', setPoses(deck, new Map([[a, { ...deck.steps[0].pose, x: 5 }]]))],
  ['b', setAttributes(deck, new Map([[b, { 'data-duration': '1' }]]))],
  ['c', setSubstepAttributes(deck, c, 0, { 'data-wait': '' })],
])('an edit to %s names it alone, and so does its undo', (id, changed) => {
  expect([changedIds(deck, changed), changedIds(changed, deck)]).toEqual([[id], [id]]);
});
