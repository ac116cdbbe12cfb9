import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deckAround, savedSteps } from '../../e2e/support/structure';
import { applyChanges } from '../changes/apply';
import { changesBetween } from '../changes/changes';
import { type Deck, setSubstepAttributes } from '../model/deck';
import { RELEASES } from '../placement/release';
import { textOf } from '../source/markup';
import { applyPageEdit } from '../structure/content';
import { declarationsOf, type StyleEdits } from '../styles/declarations';
import { alignLists } from './align';
import { elementTags, setElementStyles } from './edit';
import { findFaults } from './faults';
import { NO_OFFSET, offsetEdits, resetEdits } from './offset';
import { addElements, addPictures, addText, duplicateElements, removeElements } from './structure';
import { moveSubstep, setSubsteps, substepOrder } from './substeps';

const [OPEN, CLOSE] = ['<div class="step">', '</div>\n<div class="step"><p>next</p></div>'];
const open = (content: string, release: keyof typeof RELEASES = '1.1') =>
  deckAround(OPEN + content + CLOSE, { release: RELEASES[release] });
const keyIn = (deck: Deck) => deck.steps[0]!.key;
const tagsIn = (deck: Deck) => elementTags(deck, deck.steps[0]!);

/** Also checks that the edit survives as a draft. */
function expectEdit(before: Deck, edit: (deck: Deck, key: number) => Deck, after: string) {
  const edited = edit(before, keyIn(before));
  expect(savedSteps(edited)).toBe(OPEN + after + CLOSE);
  const draft = JSON.parse(JSON.stringify(changesBetween(before, edited)));
  expect(savedSteps(applyChanges(before, draft).deck)).toBe(OPEN + after + CLOSE);
}

const style = (edits: StyleEdits) => (deck: Deck, key: number) =>
  setElementStyles(deck, key, new Map([[0, edits]]));

describe('styles', () => {
  test.each([
    ['<h1>', '<h1 style="translate: 1px 2px">'],
    ["<H1 CLASS='a'>", "<H1 CLASS='a' STYLE='translate: 1px 2px'>"],
    ['<h1 style="color:red">', '<h1 style="color:red;translate:1px 2px">'],
    ['<h1 style="color: red; top: 0;">', '<h1 style="color: red; top: 0; translate: 1px 2px;">'],
    ['<h1 style="\n  color: red;\n">', '<h1 style="\n  color: red;\n  translate: 1px 2px;\n">'],
    ['<h1 style="font: 1em &quot;a;b&quot;">', '<h1 style="font: 1em &quot;a;b&quot;; translate: 1px 2px">'],
    [
      '<h1 style="background: url(a;b) /* x;y */">',
      '<h1 style="background: url(a;b) /* x;y */; translate: 1px 2px">',
    ],
    ['<h1 id="a"/>', '<h1 id="a" style="translate: 1px 2px"/>'],
    ['<h1 hidden>', '<h1 style="translate: 1px 2px" hidden>'],
  ])('%j takes a declaration in its own spelling, and gives it back', (before, after) => {
    expectEdit(open(`${before}A</h1>`), style({ translate: '1px 2px' }), `${after}A</h1>`);
    expectEdit(open(`${after}A</h1>`), style({ translate: null }), `${before}A</h1>`);
  });

  test('changes only the value that counts', () => {
    expectEdit(
      open('<p style="SCALE : 2 ; scale:3 !important;top:0">'),
      style({ scale: '4' }),
      '<p style="SCALE : 2 ; scale:4 !important;top:0">',
    );
  });

  test('goes by the other styles of the deck, and quotes what needs it', () => {
    const other = '<i style="top:0;">b</i>';
    expectEdit(open(`<b>a</b>${other}`), style({ scale: '2' }), `<b style="scale:2;">a</b>${other}`);
    expectEdit(
      open('<img src=a.png>'),
      style({ translate: '1px 0' }),
      '<img src=a.png style="translate: 1px 0">',
    );
  });

  test('an offset and its reset give any style back, and leave the rest as it is meanwhile', () => {
    const declaration = fc.constantFrom(
      'color:red',
      'top: 0',
      "content : 'a;b'",
      'display: inline-block',
      '--x: {a;b}',
      'transform: rotate(3deg)',
    );
    const styles = fc
      .tuple(
        fc.array(declaration, { minLength: 1, maxLength: 4 }),
        fc.constantFrom(';', '; ', ' ;\n  ', ';;'),
        fc.constantFrom('', ';', '; ', ' '),
      )
      .map(([all, between, end]) => all.join(between) + end);
    const offsets = fc.record({
      x: fc.integer({ min: -2, max: 2 }),
      degrees: fc.nat(1),
      scaleX: fc.constantFrom(1, 0.5),
    });
    const property = fc.property(styles, fc.array(offsets, { maxLength: 3 }), (written, changes) => {
      const before = open(`<p style="${written}">a</p>`);
      const styleOf = (deck: Deck) => tagsIn(deck)[0]!.attributes.style!;
      const pairs = (text: string) => declarationsOf(text).map(({ property, value }) => [property, value]);
      let [deck, offset] = [before, NO_OFFSET];
      for (const change of changes) {
        const wanted = { ...NO_OFFSET, ...change };
        deck = style(offsetEdits(styleOf(deck), offset, wanted))(deck, keyIn(deck));
        offset = wanted;
        expect(pairs(styleOf(deck)).slice(0, pairs(written).length)).toEqual(pairs(written));
        expect(styleOf(deck).includes(`${change.x}px 0`)).toBe(change.x !== 0);
      }
      const reset = styleOf(style(resetEdits(styleOf(deck)))(deck, keyIn(deck)));
      if (written.includes(';;') || written.includes(' ;')) expect(pairs(reset)).toEqual(pairs(written));
      else expect(reset).toBe(written);
    });
    fc.assert(property, { seed: 19, numRuns: 300 });
  });

  test('a reset takes away the box that an inline element was given, and not its own', () => {
    expect(resetEdits('rotate: 1deg; display: inline-block; margin-block: -2px; color: red')).toEqual({
      rotate: null,
      display: null,
      'margin-block': null,
    });
    expect(resetEdits('display: inline-block; rotate: 1deg')).toEqual({ rotate: null });
  });
});

describe('deleting, copying and adding', () => {
  const LIST =
    '\n  <ul>\n    <li id="a">one\n    <li>two <b>big</b> words</li>\n  </ul>\n  <div class="notes">n</div>\n';

  test('deletes an element with its line, or with one space', () => {
    expectEdit(
      open(LIST),
      (deck, key) => removeElements(deck, key, [1, 3]),
      LIST.replace('\n    <li id="a">one', '').replace(' <b>big</b>', ''),
    );
  });

  test('puts a copy on the next line, with a free id', () => {
    expectEdit(
      open(LIST),
      (deck, key) => duplicateElements(deck, key, [1]).deck,
      LIST.replace('one', 'one\n    <li id="a-2">one'),
    );
  });

  test('adds text and pictures before the notes', () => {
    const spot = { left: 10.2, top: 20 };
    const placed = 'position: absolute; left: 10px; top: 20px';
    expectEdit(
      open(LIST),
      (deck, key) => addText(deck, key, 'a<b', spot).deck,
      LIST.replace('</ul>', `</ul>\n  <p style="${placed}; margin: 0">a&lt;b</p>`),
    );
    expectEdit(
      open('Words'),
      (deck, key) => addPictures(deck, key, [{ ...spot, source: 'a.png', title: '"x"', width: 50 }]).deck,
      `Words<img src="a.png" alt="&quot;x&quot;" style="${placed}; width: 50px; height: auto; margin: 0">`,
    );
  });

  test('refuses markup that would reach beyond the slide', () => {
    const deck = open('<p>a</p>');
    expect(() => addElements(deck, keyIn(deck), ['<div>'])).toThrow(/not closed/);
    expect(() => addElements(deck, keyIn(deck), ['<p class="step">'])).toThrow(/inside another/);
  });

  test('keeps a duration that was waiting on a substep', () => {
    const deck = open('<p class="substep">a</p><p class="substep">b</p>');
    const timed = setSubstepAttributes(deck, keyIn(deck), 1, { 'data-duration': '5' });
    expect(savedSteps(removeElements(timed, keyIn(deck), [0]))).toBe(
      `${OPEN}<p class="substep" data-duration="5">b</p>${CLOSE}`,
    );
  });

  test('deleting the copy of any element gives the file back', () => {
    const piece = fc.constantFrom(
      '<h1>T</h1>',
      '<p>open',
      '<img src=a>',
      '<ul><li>a<li><i>b</i></ul>',
      '<table><tr><td>1<td>2</table>',
      '<svg><g id="g"><path d=""/></g></svg>',
      '<!-- c -->',
      'words',
    );
    const contents = fc.tuple(fc.array(piece, { maxLength: 4 }), fc.constantFrom('', ' ', '\n  ', '\r\n\t'));
    const property = fc.property(contents, fc.nat(), ([pieces, gap], at) => {
      const before = open(gap + ['<hr>', ...pieces].join(gap) + gap);
      const index = at % tagsIn(before).length;
      const { deck, indexes } = duplicateElements(before, keyIn(before), [index]);
      const [copy, original] = [tagsIn(deck)[indexes[0]!]!, tagsIn(deck)[index]!];
      expect([copy.name, textOf(copy).trim(), copy.parent]).toEqual([
        original.name,
        textOf(original).trim(),
        original.parent,
      ]);
      expect(savedSteps(removeElements(deck, keyIn(deck), indexes))).toBe(savedSteps(before));
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });
});

describe('substeps', () => {
  const items = (...attributes: string[]) =>
    attributes
      .map((more, at) => `<p class="substep"${more && ` data-substep-order="${more}"`}>${at}</p>`)
      .join('\n');

  test.each([
    ['<p>', '<p class="substep">'],
    ["<p class='big'>", "<p class='big substep'>"],
  ])('%s becomes one and stops being one', (before, after) => {
    expectEdit(open(before), (deck, key) => setSubsteps(deck, key, [0], true), after);
    expectEdit(open(after), (deck, key) => setSubsteps(deck, key, [0], false), before);
  });

  test('need a release that has them', () => {
    const deck = open('<p>', '0.5');
    expect(() => setSubsteps(deck, keyIn(deck), [0], true)).toThrow(/1\.0 or later/);
  });

  test.each([
    ['2.0', ['', '', ''], ['1', '3', '2']],
    ['2.0', ['10', '20', '30'], ['10', '30', '20']],
    ['master', ['1', '1', '2'], ['2', '2', '1']],
  ] as const)('on %s, %j are numbered %j to show the last earlier', (release, before, after) => {
    expectEdit(
      open(items(...before), release),
      (deck, key) => moveSubstep(deck, key, 2, -1).deck,
      items(...after),
    );
  });

  test('before 2.0 they change places in the source, where they are side by side', () => {
    const [first, second] = items('', '').split('\n');
    expectEdit(open(items('', '')), (deck, key) => moveSubstep(deck, key, 0, 1).deck, `${second}\n${first}`);
    const apart = open(`${first}<div>${second}</div>`);
    expect(() => moveSubstep(apart, keyIn(apart), 0, 1)).toThrow(/order in which they are written/);
  });

  test('a move swaps two turns and no others, on every release', () => {
    const orders = fc.array(fc.constantFrom('', '', '1', '2', '7'), { minLength: 2, maxLength: 5 });
    const property = fc.property(
      orders,
      fc.constantFrom('1.1', '2.0', 'master'),
      fc.nat(),
      (written, release, at) => {
        const before = open(items(...written), release);
        const turns = (deck: Deck) =>
          substepOrder(deck, deck.steps[0]!).map((group) =>
            group.map((index) => textOf(tagsIn(deck)[index]!)).join(),
          );
        const old = turns(before);
        fc.pre(old.length > 1);
        const from = at % (old.length - 1);
        const { deck, indexes } = moveSubstep(before, keyIn(before), Number(old[from]![0]), 1);
        expect(turns(deck)).toEqual(old.with(from, old[from + 1]!).with(from + 1, old[from]!));
        expect(textOf(tagsIn(deck)[indexes[0]!]!)).toBe(old[from]![0]);
      },
    );
    fc.assert(property, { seed: 8, numRuns: 200 });
  });
});

test.each([
  [
    "<p class='a' style='top:0'>x</p>",
    '<p class="a" style="top: 0px;">x</p>',
    '<p class="a" style="top: 0px; text-align: center;">x</p>',
    "<p class='a' style='top:0;text-align:center'>x</p>",
  ],
  ["<p class='a'>x</p>", '<p class="a">x</p>', '<h2 class="a">x</h2>', "<h2 class='a'>x</h2>"],
  [
    '<p>x y',
    '<p>x y</p>',
    '<p><span style="color: rgb(255, 0, 16);">x</span> y</p>',
    '<p><span style="color: #ff0010">x</span> y',
  ],
])('a change in the page to %s gets the spelling of the source', (source, before, after, expected) => {
  expectEdit(open(source), (deck, key) => applyPageEdit(deck, key, before, after), expected);
});

test.each([
  ['<ul><li>a<li>b</ul><p>c<br><svg><path/></svg><script>"<div>"</script><!-- <b> -->', []],
  ['<p>\n<div><b>a</div>', ['9: <b> is not closed.']],
  ['a</div>', ['1: </div> closes nothing.']],
  ['<div/>', ['0: <div> is not closed.']],
  ['<a href="x>y</a>', ['0: The tag <a lacks a closing quote or >.']],
  ['a<!-- b', ['1: The comment is not closed.']],
])('the faults of %j', (html, expected) => {
  expect(findFaults(html).map(({ start, message }) => `${start}: ${message}`)).toEqual(expected);
});

test('lists are aligned by their best scores, in order', () => {
  const score = (one: string, other: string) => (one === other ? 3 : Number(one[0] === other[0]));
  expect(alignLists(['p1', 'h', 'p2'], ['p0', 'p1', 'x', 'p3'], score)).toEqual([
    ['p1', 'p1'],
    ['p2', 'p3'],
  ]);
});
