import { expect, test } from 'vitest';
import { changesBetween } from './changes';
import { applyChanges } from './apply';
import { setPoses } from '../model/deck';
import { DRAFT_FORMAT, formatFor, hasBaseChanged, isReadableDraft } from './draft';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { setRootAttributes } from '../structure/root';

const source = (x: number) => `<div id="impress"><div id="a" class="step" data-x="${x}">A</div></div>`;
const base = openDeck(new TextEncoder().encode(source(0)));

test('a draft in format 1, as browsers hold it, is still read', () => {
  const stored = JSON.parse(`{ "format": 1, "keptAtMs": 0, "base": {}, "changes": {
    "marks": [{ "id": "a", "text": "", "place": "", "name": "a" }],
    "renamed": [], "removed": [], "added": [], "order": null,
    "steps": [{ "step": 0, "pose": { "x": [0, 7] } }] } }`);
  expect(isReadableDraft(stored)).toBe(true);
  expect(saveText(applyChanges(base, stored.changes).deck)).toBe(source(7));
});

test('another format, or something broken, is not read', () => {
  const [step] = base.steps;
  const changes = changesBetween(base, setPoses(base, new Map([[step!.key, { ...step!.pose, x: 7 }]])));
  const draft = { format: DRAFT_FORMAT, keptAtMs: 0, base: {}, changes };
  const values = [draft, { ...draft, format: DRAFT_FORMAT + 1 }, { ...draft, changes: {} }, null, 'text'];
  expect(values.map(isReadableDraft)).toEqual([true, false, false, false, false]);
});

test.each([
  [{ source: 'a', page: 'p' }, { source: 'a', page: 'q' }, false],
  [{ source: 'a' }, { source: 'b' }, true],
  [{ source: 'a', page: 'p' }, { page: 'q' }, true],
  [{ source: 'a' }, { page: 'p' }, undefined],
])('from %j to %j the file has changed: %s', (then, now, answer) =>
  expect(hasBaseChanged(then, now)).toBe(answer),
);

test('a draft is written in format 1 unless it holds what that lacks', () => {
  const resized = setRootAttributes(base, { 'data-width': '800' });
  expect([base, resized].map((deck) => formatFor(changesBetween(base, deck)))).toEqual([1, 2]);
});
