import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findStep, setAttributes, setPoses, setSubstepAttributes } from './deck';
import { releaseNamed } from '../placement/detect-release';
import { setPosesWithFollowers, whyImmovable } from './follow';
import { openDeck } from './open';
import { changePose } from '../placement/pose';
import { saveBytes, saveText } from './save';

const page = (steps: string[]) =>
  `<div id="impress">\n${steps.map((step, index) => `<div id="s${index + 1}" class="step"${step && ` ${step}`}></div>\n`).join('')}</div>`;

function edit(deck, id, change, place = setPoses) {
  const { key, pose } = findStep(deck, id);
  return place(deck, new Map([[key, changePose(pose, change)]]));
}

/** Checks an edit of the step `s2`, and that moving everything back gives the original. */
function expectEdit(before: string[], change, after: string[], { version = '1.1', place = setPoses } = {}) {
  const deck = openDeck(Buffer.from(page(before)), { release: releaseNamed(version) });
  const edited = edit(deck, 's2', change, place);
  expect(saveText(edited)).toBe(page(after));
  expect(saveText(setPoses(edited, new Map(deck.steps.map(({ key, pose }) => [key, pose]))))).toBe(
    page(before),
  );
}

const folder = new URL('../cases/saving/', import.meta.url);

test.each(readdirSync(folder).filter((name) => !name.includes('.saved.')))('%s', (name) => {
  const bytes = readFileSync(new URL(name, folder));
  const deck = openDeck(bytes);
  expect(Buffer.from(saveBytes(deck))).toEqual(bytes);
  const saved = readFileSync(new URL(name.replace('.html', '.saved.html'), folder));
  expect(Buffer.from(saveBytes(edit(deck, 'two', { x: 250 })))).toEqual(saved);
});

describe('absolute steps', () => {
  test('only the value changes', () =>
    expectEdit(['', 'data-x="1e3" data-y="+5.0"'], { x: 0.1 + 0.2 }, ['', 'data-x="0.3" data-y="+5.0"']));
  test('the next step is kept from inheriting a new coordinate', () =>
    expectEdit(['', 'data-x="1"', 'data-x="2"', 'data-x="3"'], { y: 7 }, [
      '',
      'data-x="1" data-y="7"',
      'data-x="2" data-y="0"',
      'data-x="3"',
    ]));
  test('before 1.0 nothing inherits', () =>
    expectEdit(['', 'data-x="1"', ''], { y: 7 }, ['', 'data-x="1" data-y="7"', ''], { version: '0.5.3' }));
  test('a value that is no number is replaced', () =>
    expectEdit(['', 'data-x="9px"'], { x: 9 }, ['', 'data-x="9"']));
  test('data-rotate-z is written where it wins', () =>
    expectEdit(['', 'data-rotate="1" data-rotate-z="2"'], { rotateZ: 3 }, [
      '',
      'data-rotate="1" data-rotate-z="3"',
    ]));
  test('a new turn takes the name that the deck uses', () => {
    expectEdit(['data-rotate-z="1"', ''], { rotateZ: 3 }, ['data-rotate-z="1"', 'data-rotate-z="3"']);
    expectEdit(['', ''], { rotateZ: 3 }, ['', 'data-rotate="3"']);
  });
  test('turning about an axis that the order leaves out adds it', () =>
    expectEdit(['', 'data-rotate-order="y"'], { rotateX: 5 }, [
      '',
      'data-rotate-x="5" data-rotate-order="yx"',
    ]));
  test('0.1 keeps a stretch', () =>
    expectEdit(
      ['', 'data-scale-x="2" data-scale-y="3"'],
      { scale: 4 },
      ['', 'data-scale-x="4" data-scale-y="6"'],
      { version: '0.1' },
    ));
});

describe('relative steps', () => {
  test('stay relative, and only the few that inherit are corrected', () =>
    expectEdit(['data-rel-x="100"', '', '', '', ''], { x: 230 }, [
      'data-rel-x="100"',
      'data-rel-x="130"',
      'data-rel-x="70"',
      'data-rel-x="100"',
      '',
    ]));
  test('keep their units where the value allows', () => {
    expectEdit(['', 'data-rel-x="1w"', '', ''], { x: 1920 }, [
      '',
      'data-rel-x="1.5w"',
      'data-rel-x="0.5w"',
      'data-rel-x="1w"',
    ]);
    expectEdit(['', 'data-rel-x="1w"', '', ''], { x: 1281 }, [
      '',
      'data-rel-x="1281"',
      'data-rel-x="1279"',
      'data-rel-x="1w"',
    ]);
    expectEdit(['', 'data-x="1w"'], { x: 960 }, ['', 'data-x="0.5w"'], { version: '2.0' });
  });
  test('a step that hangs on the moved one by data-rel-to stays', () =>
    expectEdit(['', 'data-x="10"', 'data-x="99"', 'data-rel-to="s2" data-rel-x="5"'], { x: 12 }, [
      '',
      'data-x="12"',
      'data-x="99"',
      'data-rel-to="s2" data-rel-x="3"',
    ]));
  test('offsets count in a turned frame', () =>
    expectEdit(
      ['data-rel-position="relative" data-rotate="90"', 'data-rel-x="100"'],
      { y: 150 },
      ['data-rel-position="relative" data-rotate="90"', 'data-rel-x="150"'],
      { version: '2.0' },
    ));
  test('an inherited turn is handed on as it was', () =>
    expectEdit(
      ['data-rel-rotate-z="10"', '', '', ''],
      { rotateZ: 25 },
      ['data-rel-rotate-z="10"', 'data-rel-rotate-z="25"', 'data-rel-rotate-z="10"', ''],
      { version: '2.0' },
    ));
  test('later slides follow by the same distance', () =>
    expectEdit(
      ['data-rel-x="100"', '', '', '', 'data-x="7"'],
      { x: 230 },
      ['data-rel-x="100"', 'data-rel-x="130"', 'data-rel-x="100"', '', 'data-x="7"'],
      { place: setPosesWithFollowers },
    ));
  test('data-rel-to may name an element that is no step', () => {
    const deck = openDeck(
      Buffer.from(`<i id="pin" data-x="50"></i>${page(['data-x="9"', 'data-rel-to="pin" data-rel-x="1"'])}`),
    );
    expect(deck.steps[1].pose.x).toBe(51);
  });
});

describe('slides split from one Markdown block', () => {
  const deck = openDeck(
    Buffer.from(`<script src="markdown.js"></script><div id="impress"><div id="a" class="step" data-rel-x="100"></div>
<div id="b" class="step markdown">one\n-----\ntwo</div><div class="step"></div></div>`),
  );
  test('are counted and placed as impress.js does', () =>
    expect(deck.steps.map(({ id, pose }) => `${id} ${pose.x}`)).toEqual([
      'a 100',
      'b 200',
      'step-3 300',
      'step-4 400',
    ]));
  test('say why they cannot be moved', () =>
    expect(() => edit(deck, 'b', { x: 1 })).toThrow(/:2: "b".*Markdown/));
  test('hold the step before them, unless they may follow it', () => {
    const keys = [deck.steps[0].key];
    expect(whyImmovable(deck, keys, false)).toMatch(/"b" takes its place from an earlier slide/);
    expect(whyImmovable(deck, keys, true)).toBeNull();
  });
  test('leave the step after them free', () =>
    expect(saveText(edit(deck, 'step-4', { x: 450 }))).toContain('class="step" data-rel-x="150">'));
});

test('attributes of steps and substeps are set and taken back', () => {
  const source = '<div id="impress"><p class=step><b class="substep">x</b></p></div>';
  const deck = openDeck(Buffer.from(source));
  const { key } = deck.steps[0];
  const timed = (from, value) =>
    setSubstepAttributes(setAttributes(from, new Map([[key, { 'data-duration': value }]])), key, 0, {
      'data-duration': value,
    });
  expect(saveText(timed(deck, '5'))).toContain(
    '<p class=step data-duration=5><b class="substep" data-duration="5">',
  );
  expect(saveText(timed(timed(deck, '5'), null))).toBe(source);
});
