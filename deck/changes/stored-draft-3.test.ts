import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { applyChanges } from './apply';
import { isReadableDraft } from './draft';
import { findSteps } from './marks';

const stored = (name: string) => readFileSync(new URL(`../cases/draft-3/${name}`, import.meta.url));

test('a draft of format 3 gives its edits, and finds the step of its unapplied text', () => {
  const draft = JSON.parse(stored('draft.json').toString());
  expect(isReadableDraft(draft)).toBe(true);
  const { deck, conflicts } = applyChanges(openDeck(stored('talk.html')), draft.changes);
  expect(conflicts).toEqual([]);
  expect(saveText(deck)).toBe(stored('talk.html').toString().replace('Slide 1', 'Slide 1 typed'));
  const [{ step, text }] = draft.unapplied.texts;
  expect(findSteps(draft.unapplied.marks, deck)[step]?.id).toBe('s2');
  expect(text).toBe('<h1>Slide 2</h1></div><p>Not applied</p>');
});
