import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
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
import { type Deck, indexOfKey, type Step } from '../model/deck';
import { tagsInside } from '../source/markup';
import { openDeck, parseDeck } from '../model/open';
import { pairDeck } from '../model/pairing';
import { ORIGIN, samePose } from '../placement/pose';
import { RELEASES } from '../placement/release';
import { saveBytes, saveText } from '../model/save';
import { addStep } from './add';
import { clipOf, copySteps, readClip } from './clips';
import { insertSteps } from './insert';
import { removeSteps } from './remove';
import { renameStep } from './rename';
import { moveSteps } from './reorder';

const step = (id: string, attributes = '', content = id) =>
  `<div${id && ` id="${id}"`} class="step"${attributes && ` ${attributes}`}>${content}</div>`;
const lines = (...rows: string[]) => rows.map((row) => row && `  ${row}`).join('\n');
const [A, B, C] = [step('a', 'data-x="0"'), step('b', 'data-x="1000"'), step('c', 'data-x="2000"')];

const move = (id: string, index: number) => (deck: Deck) => moveSteps(deck, [keyOf(deck, id)], index);
const remove = (id: string) => (deck: Deck) => removeSteps(deck, [keyOf(deck, id)]);
const rename = (id: string, to: string) => (deck: Deck) => renameStep(deck, keyOf(deck, id), to);
const duplicate = (id: string) => (deck: Deck) =>
  insertSteps(deck, [{ ...clipOf(deck, [keyOf(deck, id)]), after: keyOf(deck, id) }]).deck;

function expectEdit(before: string, edit: (deck: Deck) => Deck, after: string) {
  const edited = edit(deckAround(before));
  expect(savedSteps(edited)).toBe(after);
  expect(idsOf(reopened(edited))).toEqual(idsOf(edited));
}

describe('reordering', () => {
  test('takes the comments along and leaves a commented-out step', () => {
    const old = `<!-- ${step('old')} -->`;
    expectEdit(
      lines(A, old, '<!-- why b -->', `${B} <!-- end b -->`, '', C),
      move('b', 3),
      lines(A, old, C, '', '<!-- why b -->', `${B} <!-- end b -->`),
    );
  });

  test('keeps the places of relative steps', () => {
    expectEdit(
      lines(A, step('b', 'data-rel-x="1000"'), step('c')),
      move('c', 1),
      lines(A, step('c', 'data-rel-x="2000"'), step('b', 'data-rel-x="-1000"')),
    );
  });

  test('drops a data-rel-to whose target now comes later', () => {
    expectEdit(
      lines(A, B, step('c', 'data-rel-to="b" data-rel-x="500"')),
      move('c', 1),
      lines(A, step('c', 'data-rel-x="1500"'), B),
    );
  });

  test('keeps jumps by index on their targets', () => {
    const jumper = (to: string) =>
      step('a', `data-goto-key-list="x y" data-goto-next-list="${to}" data-x="0"`);
    expectEdit(lines(jumper('2 b'), B, C), move('c', 1), lines(jumper('1 b'), C, B));
  });

  test.each([
    '<style>#step-2 h1 { top: 0 }</style>',
    '<style>.impress-on-step-2 {}</style>',
    '<a href="#/step-2"></a>',
  ])('writes the implicit id that %s names', (reference) => {
    const deck = move('step-2', 0)(deckAround(lines(reference, step('', '', 'One'), step('', '', 'Two'))));
    expect(idsOf(reopened(deck))).toEqual(['step-2', 'one']);
  });

  test('heeds the styles of other files', () => {
    const deck = deckAround(lines(step('', '', 'One'), step('', '', 'Two'), step('', '', 'Three')));
    expect(idsOf(move('step-3', 0)(deck))).toEqual(['step-1', 'step-2', 'step-3']);
    const kept = moveSteps(deck, [keyOf(deck, 'step-3')], 0, { outside: '#step-3 { color: red }' });
    expect(idsOf(reopened(kept))).toEqual(['step-3', 'step-2', 'two']);
  });

  test('moves only the chosen step into another wrapper', () => {
    expectEdit(
      `<section>${A}${B}</section><section>${C}</section>`,
      move('a', 3),
      `<section>${B}</section><section>${C}${A}</section>`,
    );
  });

  test('refuses to take a step out of an unclosed one, and still reorders inside it', () => {
    const deck = deckAround(lines(A, '<div id="open" class="step" data-x="5">', B, C));
    expect(() => move('open', 0)(deck)).toThrow(/Other slides are inside it/);
    expect(() => move('b', 0)(deck)).toThrow(/into or out of another slide/);
    expect(idsOf(move('c', 2)(deck))).toEqual(['a', 'open', 'c', 'b']);
  });

  test('moves the slides of a Markdown block only together', () => {
    const block = '<div id="m" class="step markdown" data-x="5">\n# One\n-----\n# Two\n</div>';
    const deck = deckAround(lines(A, block), { splitsMarkdown: true });
    expect(() => move('m', 0)(deck)).toThrow(/Markdown block/);
    expect(() => move('a', 2)(deck)).toThrow(/Markdown block/);
    expect(savedSteps(move('a', 3)(deck))).toBe(lines(block, A));
  });

  test('keeps a step that a script made', () => {
    const live = [0, 1000, 77].map((x, at) => ({ id: 'abz'[at]!, pose: { ...ORIGIN, x }, text: () => '' }));
    const parsed = parseDeck(Buffer.from(`<div id="impress">${A}${B}</div>`));
    const deck = pairDeck(parsed, live, { release: RELEASES['1.1'] });
    expect(idsOf(move('b', 0)(deck))).toEqual(['b', 'a', 'z']);
    expect(() => remove('z')(deck)).toThrow(/A script made it/);
  });
});

describe('deleting', () => {
  test('takes the comment above, but not one that is set apart', () => {
    expectEdit(
      lines(A, '<!-- part 2 -->', '', '<!-- b -->', B, C),
      remove('b'),
      lines(A, '<!-- part 2 -->', C),
    );
    expectEdit(lines(A, '', B, '', C), remove('a'), lines(B, '', C));
  });

  test('sends links and jumps to the next step, and frees what hung on it', () => {
    const first = (id: string) =>
      step('a', `data-goto="${id}" data-x="0"`, `<a href="#/${id}"></a><a href='#${id}'></a>`);
    expectEdit(
      lines(first('b'), B, step('c', 'data-rel-to="b" data-rel-x="10"')),
      remove('b'),
      lines(first('c'), step('c', 'data-rel-x="1010"')),
    );
  });

  test('refuses the last step', () => expect(() => remove('a')(deckAround(A))).toThrow(/at least one/));
});

describe('renaming', () => {
  const page = (id: string) =>
    lines(
      `<style>#${id} p, .impress-on-${id} { color: #bad } #badge {}</style>`,
      step(id, 'data-x="1"', 'bad'),
      step(
        'c',
        `data-rel-to=${id} data-goto-prev='${id}'`,
        `<a href="#/${id}">#/bad</a><a href="other.html#/bad"></a>`,
      ),
    );
  test('takes every reference along, and nothing else', () =>
    expectEdit(page('bad'), rename('bad', 'good'), page('good')));

  test.each([
    ['c', /in use/],
    ['two words', /one word/],
    ['', /one word/],
    ['12', /number/],
  ])('refuses "%s"', (id, reason) =>
    expect(() => rename('bad', id)(deckAround(page('bad')))).toThrow(reason),
  );
});

describe('adding', () => {
  test('spells a new step like its neighbours', () => {
    const card = (id: string, x: number, title: string) =>
      `\t<section id='${id}' class='step card' data-x='${x}' data-y='0'>\r\n\t\t<h3>${title}</h3>\r\n\t</section>`;
    const page = (...cards: string[]) => `<div id=impress>\r\n${cards.join('\r\n\r\n')}\r\n</div>`;
    const deck = openDeck(Buffer.from(page(card('a', 0, 'A'), card('b', 9, 'B'))));
    const added = addStep(deck, { after: keyOf(deck, 'a'), pose: { ...ORIGIN, x: 5 }, title: 'é <3' });
    expect(saveText(added.deck)).toBe(
      page(card('a', 0, 'A'), card('slide', 5, '&#233; &lt;3'), card('b', 9, 'B')),
    );
  });

  test('gives a copy and the elements in it free ids', () => {
    const drawn = (id: string, dot: string) =>
      `<!-- c -->${step(id, 'data-x="0"', `<svg><g id="${dot}"/><use xlink:href="#${dot}" fill="url(#${dot})"/></svg>`)}`;
    expectEdit(lines(drawn('a', 'dot')), duplicate('a'), lines(drawn('a', 'dot'), drawn('a-2', 'dot-2')));
  });

  test('pastes a relative step into an old deck in another encoding, at the same place', () => {
    const from = deckAround(lines(B, '<!-- why -->', step('a', 'data-rel-to="b" data-rel-y="70"', 'é ✓')));
    const bytes = iconv.encode(`<meta charset="latin1"><div id="impress">\r\n  ${A}\r\n</div>`, 'latin1');
    const into = openDeck(bytes, { release: RELEASES['0.5'] });
    const clip = readClip(into, copySteps(from, [keyOf(from, 'a')]));
    const { deck } = insertSteps(into, [{ ...clip, after: keyOf(into, 'a') }]);
    expect(Buffer.from(saveBytes(deck)).toString('latin1')).toMatch(
      /\r\n {2}<!-- why -->\r\n {2}<div id="a-2".*>é &#10003;</,
    );
    expect(reopened(deck).steps[1]!.pose).toMatchObject({ x: 1000, y: 70 });
  });

  test.each([
    ['words', /no slide/],
    [`<div class="step">${B}`, /Other slides are inside/],
    ['<div class="step"><div>open</div>', /not closed/],
  ])('refuses to paste %s', (text, reason) => {
    const deck = deckAround(lines(A, C));
    expect(() => insertSteps(deck, [{ ...readClip(deck, text), after: keyOf(deck, 'a') }])).toThrow(reason);
  });
});

describe('on any deck', () => {
  const targetsOf = (deck: Deck, from: Step) => {
    const href = tagsInside(deck.markup, from.tag!).find(({ name }) => name === 'a')?.attributes.href;
    return [from.attributes['data-goto-next'], href?.slice(2)].map(
      (name) => name && (deck.steps[Number(name)] ?? deck.steps.find(({ id }) => id === name) ?? null),
    );
  };

  test('edits keep places, ids unique, and references on their targets', () => {
    const property = fc.property(tangledSteps, editLists, (steps, edits) => {
      let deck = deckAround(steps);
      for (const edit of edits) {
        const before = deck;
        deck = withEdit(deck, edit);
        const saved = reopened(deck);
        expect(idsOf(saved)).toEqual(idsOf(deck));
        expect(new Set(idsOf(saved)).size).toBe(deck.steps.length);
        saved.steps.forEach((read, index) => {
          const old = before.steps[indexOfKey(before, deck.steps[index]!.key)];
          expect(
            samePose(read.pose, (edit[0] !== 'place' && old ? old : deck.steps[index]!).pose, 1e-6),
          ).toBe(true);
          const anchor = read.attributes['data-rel-to'];
          if (anchor) expect(idsOf(saved).slice(0, index)).toContain(anchor);
          targetsOf(saved, read).forEach((target, kind) => {
            expect(target).not.toBeNull();
            const oldTarget = old && targetsOf(before, old)[kind];
            const expected = oldTarget ? indexOfKey(deck, oldTarget.key) : -1;
            if (expected >= 0) expect(target).toBe(saved.steps[expected]);
          });
        });
      }
    });
    fc.assert(property, { seed: 5, numRuns: 400 });
  });

  test('reordering back gives the same bytes', () => {
    const property = fc.property(tangledSteps, fc.nat(), fc.nat(), (steps, from, to) => {
      const deck = deckAround(steps);
      const index = from % deck.steps.length;
      const { key } = deck.steps[index]!;
      const moved = moveSteps(deck, [key], to % (deck.steps.length + 1));
      const back = moveSteps(moved, [key], index + Number(indexOfKey(moved, key) < index));
      expect(saveText(back)).toBe(deck.markup.text);
    });
    fc.assert(property, { seed: 5, numRuns: 400 });
  });
});
