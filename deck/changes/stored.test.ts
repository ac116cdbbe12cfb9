import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readChecks } from '../checks/checks-file';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { applySheet } from '../timing/cue-sheet/apply';
import { readSheet } from '../timing/cue-sheet/read';
import { timelineOf, timingOf } from '../timing/source-timeline';
import { applyChanges } from './apply';
import { isReadableDraft } from './draft';

const stored = (name: string) => readFileSync(new URL(`../cases/stored-0.1.0/${name}`, import.meta.url));
const deck = openDeck(stored('talk.html'));

test('a draft of 0.1.0 gives the file that it gave then', () => {
  const draft = JSON.parse(stored('draft.json').toString());
  expect(isReadableDraft(draft)).toBe(true);
  const { deck: restored, conflicts } = applyChanges(deck, draft.changes);
  expect(conflicts).toEqual([]);
  expect(saveText(restored)).toBe(stored('talk.saved.html').toString());
});

test('the durations of a deck and the cue sheet of 0.1.0 mean what they meant', () => {
  expect(timelineOf(deck).cues.map(({ durationMs }) => durationMs)).toEqual([4000, 3300, 700, 4000, 4000]);
  const applied = applySheet(deck, readSheet(stored('cues.csv'), timingOf(deck))).deck;
  expect(timelineOf(applied).slides.map(({ durationMs }) => durationMs)).toEqual([2500, 4000, 4000, 4000]);
  expect(applied.steps[1].pose).toMatchObject({ x: 1500, rotateZ: 30 });
});

test('a checks file of 0.1.0 is read', () => {
  expect(readChecks('talk.checks.json', stored('talk.checks.json')).cases).toMatchObject([
    { name: 'Title', step: 'intro', selector: 'h1', styles: { 'font-size': '32px' } },
  ]);
});
