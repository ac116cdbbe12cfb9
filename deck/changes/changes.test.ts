import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  deckAround,
  editLists,
  idsOf,
  keyOf,
  reopened,
  savedSteps,
  tangledSteps,
  withEdit,
} from '../../e2e/support/structure';
import { addedKeys, changesBetween, hasChanges } from './changes';
import { applyChanges } from './apply';
import type { Choices } from './change-types';
import { type Deck, findStep, setAttributes, setPoses, setSubstepAttributes } from '../model/deck';
import { ORIGIN } from '../placement/pose';
import { addStep } from '../structure/add';
import { contentOf, setContent } from '../structure/content';
import { removeSteps } from '../structure/remove';
import { renameStep } from '../structure/rename';
import { moveSteps } from '../structure/reorder';

const SOURCE = `<div id="a" class="step" data-x="0" data-goto="2"><h1>Alpha one</h1><p class="substep">More</p></div>
<div class="step" data-x="1000"><h1>Beta</h1><a href="#/c">on</a></div>
<div id="c" class="step" data-x="2000"><h1>Gamma</h1></div>`;

type Edit = (deck: Deck) => Deck;
const place =
  (id: string, x: number): Edit =>
  (deck) =>
    setPoses(deck, new Map([[keyOf(deck, id), { ...findStep(deck, id).pose, x }]]));
const write =
  (id: string, from: string, to: string): Edit =>
  (deck) =>
    setContent(deck, keyOf(deck, id), contentOf(deck, findStep(deck, id)).replace(from, to));
const remove: Edit = (deck) => removeSteps(deck, [keyOf(deck, 'c')]);
const rename: Edit = (deck) => renameStep(deck, keyOf(deck, 'c'), 'end');

function merge(edit: Edit, theirs: string, choices?: Choices) {
  const base = deckAround(SOURCE);
  const changes = JSON.parse(JSON.stringify(changesBetween(base, edit(base))));
  const { deck, conflicts } = applyChanges(deckAround(theirs), changes, choices);
  return { text: savedSteps(deck), conflicts, deck };
}

test('a deck has no changes against itself', () => {
  const deck = deckAround(SOURCE);
  expect(hasChanges(changesBetween(deck, deck))).toBe(false);
  expect(hasChanges(changesBetween(deck, rename(deck)))).toBe(true);
});

test('a step without an id is found behind one that the other side added', () => {
  const theirs = `<div class="step" data-x="-900">New</div>\n${SOURCE}`;
  expect(merge(place('step-2', 5), theirs)).toMatchObject({
    text: theirs.replace('"1000"', '"5"'),
    conflicts: [],
  });
});

test('changes are written in the spelling of a differently formatted file', () => {
  const theirs = SOURCE.replaceAll('"', "'").replaceAll('<h1>', '\n  <H1>');
  const edit: Edit = (deck) =>
    setSubstepAttributes(write('step-2', 'Beta', 'Bravo')(deck), keyOf(deck, 'a'), 0, {
      'data-duration': '7',
    });
  const text = theirs.replace('Beta', 'Bravo').replace("'substep'", "'substep' data-duration='7'");
  expect(merge(edit, theirs)).toMatchObject({ text, conflicts: [] });
});

test('links and jumps follow the structure in the new source, without a conflict', () => {
  const theirs = SOURCE.replace('>on<', '>onward<')
    .replace('\n', '\n<p class="step" data-x="5">New</p>\n')
    .replace('"2"', '"3"');
  const { deck, text, conflicts } = merge((base) => moveSteps(rename(base), [keyOf(base, 'c')], 1), theirs);
  expect(conflicts).toEqual([]);
  expect(text).toContain('<a href="#/end">onward');
  expect(deck.steps[Number(deck.steps[0]!.attributes['data-goto'])]!.id).toBe('end');
});

test('edits to different paragraphs of one slide both hold', () => {
  const theirs = SOURCE.replace('More', 'Less');
  expect(merge(write('a', 'one', 'two'), theirs)).toMatchObject({
    text: theirs.replace('one', 'two'),
    conflicts: [],
  });
});

const [FIRST, SECOND, THIRD] = SOURCE.split('\n');
test.each<[string, Edit, string, string, RegExp]>([
  ['Slide 3, "Gamma": Position X', place('c', 5), SOURCE.replace('2000', '7'), '7', /data-x="5"/],
  [
    'Slide 1, "First one": heading',
    write('a', 'one', 'two'),
    SOURCE.replace('Alpha', 'First'),
    'First one',
    /Alpha two/,
  ],
  ['Slide 3, "Gamma": id', rename, SOURCE.replace('id="c"', 'id="last"'), 'last', /id="end"/],
  ['Slide 3, "Delta"', remove, SOURCE.replace('Gamma', 'Delta'), 'changed', /^(?![^]*Delta)/],
  ['Slide "c"', place('c', 5), `${FIRST}\n${SECOND}`, 'deleted', /id="c".*data-x="5".*Gamma/],
  [
    'Slide 3, "Gamma": Duration',
    (deck) => setAttributes(deck, new Map([[keyOf(deck, 'c'), { 'data-duration': '1' }]])),
    SOURCE.replace('id="c"', 'id="c" data-duration="2"'),
    '2',
    /data-duration="1"/,
  ],
  [
    'The order of the slides',
    (deck) => moveSteps(deck, [keyOf(deck, 'c')], 0),
    [SECOND, FIRST, THIRD].join('\n'),
    'moved',
    /Gamma[^]*Alpha[^]*Beta/,
  ],
])('a conflict over %s goes to the side that is chosen', (subject, edit, theirs, described, mine) => {
  const { conflicts, text } = merge(edit, theirs);
  expect(conflicts).toMatchObject([{ subject, theirs: expect.stringContaining(described), canChoose: true }]);
  expect(text).toMatch(mine);
  expect(merge(edit, theirs, { [conflicts[0]!.id]: 'theirs' }).text).toBe(theirs);
});

test('a change that the new source refuses is reported', () => {
  const theirs = SOURCE.replace('<h1>Beta', '<h1 id="end">Beta');
  expect(merge(rename, theirs)).toMatchObject({ text: theirs, conflicts: [{ canChoose: false }] });
});

test('keys carry over, those of added steps too', () => {
  const base = deckAround(SOURCE);
  const { deck } = addStep(base, { pose: ORIGIN, after: keyOf(base, 'a') });
  const rewritten = deckAround(SOURCE.replace('Beta', 'Rewritten'));
  const newBase = {
    ...rewritten,
    steps: rewritten.steps.map((step, index) => ({ ...step, key: base.steps[index].key })),
  };
  const merged = applyChanges(newBase, changesBetween(base, deck), {}, addedKeys(base, deck)).deck;
  expect(merged.steps.map(({ key }) => key)).toEqual(deck.steps.map(({ key }) => key));
});

test('any changes, laid onto the same source in other quotes, give the same deck', () => {
  const summary = (deck: Deck) =>
    reopened(deck).steps.map((step) => ({
      pose: step.pose,
      duration: step.attributes['data-duration'],
      words: contentOf(reopened(deck), step).replace(/<[^>]*>/g, ''),
    }));
  const property = fc.property(tangledSteps, editLists, (steps, edits) => {
    const base = deckAround(steps);
    const deck = edits.reduce(withEdit, base);
    const changes = JSON.parse(JSON.stringify(changesBetween(base, deck)));
    const merged = applyChanges(deckAround(steps.replaceAll('"', "'")), changes);
    expect(merged.conflicts).toEqual([]);
    expect(summary(merged.deck)).toEqual(summary(deck));
    const targets = (from: Deck) =>
      from.steps.flatMap((step) =>
        [step.attributes['data-goto-next'], /#\/([\w-]+)/.exec(contentOf(from, step))?.[1]].map(
          (name) => name && (idsOf(from).includes(name) ? idsOf(from).indexOf(name) : Number(name)),
        ),
      );
    expect(targets(reopened(merged.deck))).toEqual(targets(reopened(deck)));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});
