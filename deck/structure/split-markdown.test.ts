import { expect, test } from 'vitest';
import { applyChanges } from '../changes/apply';
import { changesBetween } from '../changes/changes';
import { setPoses } from '../model/deck';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { RELEASES } from '../placement/release';
import { setContent } from './content';
import { removeSteps } from './remove';
import { splitMarkdown } from './split-markdown';

const page = (block: string) =>
  `<script src="markdown.js"></script><div id="impress">\n  ${block}\n  <div class="step" id="z">Z</div>\n</div>`;
const open = (text: string, release = '1.1') =>
  openDeck(new TextEncoder().encode(text), { release: RELEASES[release] });
const TAG = '<div class="step markdown" data-rel-x="1000">';
const BLOCK = page(
  `<div id="a" class="step markdown" data-rel-x="1000">\n# One\n-----\nTwo &amp; more\n-----\nThree\n  </div>`,
);
const INDENTED = page(`${TAG}\n    # One\n    -----\n    Two\n  </div>`);
const summary = (deck) => deck.steps.map(({ id, pose, lock }) => [id, pose.x, lock]);

test.each(['\n', '\r\n'])('each part gets a tag where its rule stood, with line ends %j', (lineEnd) => {
  const deck = open(BLOCK.replaceAll('\n', lineEnd));
  const split = splitMarkdown(deck, deck.steps[1].key);
  expect(saveText(split)).toBe(BLOCK.replaceAll('-----', `  </div>\n  ${TAG}`).replaceAll('\n', lineEnd));
  expect(split.steps.map(({ key }) => key)).toEqual(deck.steps.map(({ key }) => key));
  expect(summary(split)).toEqual([
    ['a', 1000, null],
    ['step-2', 2000, null],
    ['step-3', 3000, null],
    ['z', 4000, null],
  ]);
  expect(summary(open(saveText(split)))).toEqual(summary(split));
});

test('only master splits at an indented rule', () => {
  expect(['1.1', '2.0', 'master'].map((release) => open(INDENTED, release).steps.length)).toEqual([2, 2, 3]);
  const deck = open(INDENTED, 'master');
  expect(saveText(splitMarkdown(deck, deck.steps[0].key))).toBe(
    INDENTED.replace('    -----', `  </div>\n  ${TAG}`),
  );
});

test('a rule inside an element is refused', () => {
  const deck = open(page(`${TAG}\n<div>One\n-----\nTwo</div>\n</div>`));
  expect(() => splitMarkdown(deck, deck.steps[0].key)).toThrow('cannot be split');
});

test('a draft keeps the split and what was done after it', () => {
  const base = open(BLOCK);
  const [first, second, third] = base.steps;
  let deck = splitMarkdown(base, first.key);
  deck = setPoses(deck, new Map([[second.key, { ...second.pose, y: 500 }]]));
  deck = removeSteps(setContent(deck, first.key, '\n# First\n  '), [third.key]);
  const restored = applyChanges(open(BLOCK), JSON.parse(JSON.stringify(changesBetween(base, deck))));
  expect(restored.conflicts).toEqual([]);
  expect(saveText(restored.deck)).toBe(saveText(deck));
});
