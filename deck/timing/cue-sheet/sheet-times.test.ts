import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Deck } from '../../model/deck';
import { openDeck } from '../../model/open';
import { saveBytes, saveText } from '../../model/save';
import { timelineWithSheet } from '../retime';
import { timelineOf, timingOf } from '../source-timeline';
import { applySheet, movedNote, sheetOf } from './apply';
import { differencesOf, onlyParts } from './differences';
import { readSheet } from './read';

const deckWith = (steps: string): Deck => openDeck(Buffer.from(`<div id="impress">${steps}</div>`));
/** Slides named by the letters of `ids`, each with its seconds or else the default of five. */
const deckOf = (ids: string, ...seconds: number[]): Deck =>
  deckWith(
    [...ids]
      .map(
        (id, index) =>
          `<div class="step" id="${id}" ${index in seconds ? `data-duration="${seconds[index]! * 1000}"` : ''}></div>`,
      )
      .join(''),
  );
const PLAIN = deckOf('abcd');
const TIMED = deckOf('abcd', 5, 5, 5, 5);

/** A sheet for the slides a to d, from its columns. */
function sheet(columns: Record<string, (number | string)[]>): string {
  const rows = [...'abcd'].map((id, row) => [id, ...Object.values(columns).map((cells) => cells[row])]);
  return [['id', ...Object.keys(columns)], ...rows].join('\n');
}
const start = [0, 5, 10, 15];
const end = [5, 10, 15, 20];
const duration = [5, 5, 5, 5];

function apply(text: string, deck: Deck, mayBeApplied = false) {
  const values = readSheet(text, timingOf(deck), { mayBeApplied });
  const applied = openDeck(saveBytes(applySheet(deck, values).deck));
  const { slides, cues } = timelineOf(applied);
  return {
    ...values,
    deck: applied,
    seconds: slides.map(({ durationMs }) => durationMs / 1000),
    cuesMs: cues.map(({ durationMs }) => durationMs),
  };
}

describe.each([
  ['default', PLAIN],
  ['written', TIMED],
])('on a deck with %s durations', (_name, deck) => {
  test.each([
    ['one start', { start: [0, 7, 10, 15], duration }, [7, 3, 5, 5]],
    ['the last start', { start: [0, 5, 10, '1:00'], duration }, [5, 5, 50, 5]],
    ['all later starts', { start: [0, 8, 13, 18], duration }, [8, 5, 5, 5]],
    ['a start, with the later ones emptied', { start: [0, 8, '', ''], duration }, [8, 5, 5, 5]],
    ['a start, with the durations emptied', { start: [0, 8, 10, 15], duration: [] }, [8, 2, 5, 5]],
    ['an end', { end: [5, 12, 15, 20], duration }, [5, 7, 3, 5]],
    ['the last end', { start, end: [5, 10, 15, 30], duration }, [5, 5, 5, 15]],
    ['an end and another start', { start: [0, 5, 10, 17], end: [4, 10, 15, 20] }, [4, 6, 7, 3]],
    ['durations', { start, end, duration: [2, 5, 9, 1] }, [2, 5, 9, 1]],
    ['durations that make up for each other', { start, duration: [7, 3, 5, 5] }, [7, 3, 5, 5]],
    ['durations, and starts to match', { start: [0, 2, 7, 16], duration: [2, 5, 9, 1] }, [2, 5, 9, 1]],
    ['a duration and the next start', { start: [0, 2, 10, 15], duration: [2, 5, 5, 5] }, [2, 5, 5, 5]],
  ])('changing %s has its effect', (_what, columns, seconds) => {
    expect(apply(sheet(columns), deck).seconds).toEqual(seconds);
  });

  test.each([
    [
      { start: [0, 6, 10, 15], duration: [7, 5, 5, 5] },
      'row 3, column B (start): "6" gives "a" 6 s, but its duration is 7 s. The starts and the durations disagree',
    ],
    [{ end: [5, 12, 15, 20], duration: [5, 5, 5, 9] }, 'row 3, column B (end): "12" gives "b" 7 s'],
  ])('%j goes by its durations, and names the row that disagrees', (columns, message) => {
    expect(apply(sheet(columns), deck)).toMatchObject({
      seconds: columns.duration,
      choiceNote: expect.stringContaining(message),
    });
  });

  test.each([
    [{ start: [0, 12, 10, 15], duration }, 'row 4, column B (start): "10" is earlier than the slide before'],
    [{ start: [0, 6, 10, 15], end: [7, 10, 15, 20] }, 'row 3, column B (start): "6" is not the end in row 2'],
    [{ end: [5, 4, 15, 20] }, 'row 3, column B (end): "4" is earlier than the start of its slide, "b" at 5'],
  ])('%j is refused by its row', (columns, message) => {
    expect(() => apply(sheet(columns), deck)).toThrow(message);
  });

  test('a sheet of durations can be applied twice, and edited and applied again', () => {
    const text = sheet({ start, duration: [2, 5, 5, 5] });
    const once = apply(text, deck).deck;
    const twice = apply(text, once, true);
    expect(saveText(twice.deck)).toBe(saveText(once));
    expect(twice.choiceNote).toMatch(/^row 3, column B \(start\).*look out of date/);
    expect(apply(sheet({ start, duration: [3, 5, 8, 5] }), once).seconds).toEqual([3, 5, 8, 5]);
  });

  test('a sheet of starts that is applied twice says that its durations undo them', () => {
    const text = sheet({ start: [0, 7, 10, 15], duration });
    const twice = apply(text, apply(text, deck).deck, true);
    expect(twice.choiceNote).toMatch(/^row 3, column B \(start\).*The durations were used/);
    expect([...twice.timeChoice!.byMoments.values()]).toEqual([7000, 3000, 5000, 5000]);
  });
});

test('starts that no earlier retiming can explain count even in an old sheet', () => {
  expect(apply(sheet({ start: [0, 8, 13, 18], duration }), PLAIN, true).seconds).toEqual([8, 5, 5, 5]);
});

test('a sheet of durations keeps them when a position is edited into it later', () => {
  const text = sheet({ x: [9], start, duration: [2, 5, 5, 5] });
  const { durationsMs } = readSheet(text, timingOf(deckOf('abcd', 2)));
  expect([...durationsMs.values()]).toEqual([2000, 5000, 5000, 5000]);
});

test('a sheet written under a play(ms) queue gives its durations to the file', () => {
  expect(apply(sheet({ start: [0, 1, 3, 6], duration: [1, 9, 3, 4] }), PLAIN).seconds).toEqual([1, 9, 3, 4]);
});

test.each([
  [
    { start: [0, 10, 5, 15], duration },
    'row 4, column B (start): the deck plays its slides in another order',
  ],
  [{ start: [3, 5, 10, 15], duration }, 'the first slide starts at 0'],
  [{ start: ['9 am', '', '', ''], duration }, 'row 2, column B (start): "9 am" is not a time'],
])('%j changes nothing, and says why', (columns, note) => {
  expect(apply(sheet(columns), PLAIN)).toMatchObject({
    seconds: duration,
    notes: [expect.stringContaining(note)],
  });
});

test('starts do not squeeze out a slide that was added since', () => {
  expect(() => apply(sheet({ start: [0, 5, 10, 17], duration }), deckOf('axbcd'))).toThrow('no time for "x"');
});

test('edited durations count after the deck was reordered or lengthened', () => {
  const four = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 4 });
  const order = fc.shuffledSubarray([...'abcdx'], { minLength: 5 });
  const property = fc.property(four, four, order, (before, wanted, ids) => {
    const starts = timelineOf(deckOf('abcd', ...before)).slides.map(({ startMs }) => startMs / 1000);
    const inOrder = (seconds: number[]): number[] => ids.map((id) => seconds['abcd'.indexOf(id)] ?? 2);
    const deck = deckOf(ids.join(''), ...inOrder(before));
    expect(apply(sheet({ start: starts, duration: wanted }), deck).seconds).toEqual(inOrder(wanted));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('any rising starts become the starts of the deck', () => {
  const four = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 4, maxLength: 4 });
  const startsOf = (deck: Deck): number[] => timelineOf(deck).slides.map(({ startMs }) => startMs / 1000);
  const property = fc.property(four, four, (before, wanted) => {
    const starts = startsOf(deckOf('abcd', ...wanted));
    const { deck } = apply(sheet({ start: starts, duration: before }), deckOf('abcd', ...before));
    expect(startsOf(deck)).toEqual(starts);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test('the end can be written, and read back without a change', () => {
  const deck = deckOf('ab', 1.5, 2);
  const text = sheetOf(deck, { columns: ['id', 'end'] });
  expect(text).toBe('\ufeffid,end\r\na,1.5\r\nb,3.5\r\n');
  expect(saveText(apply(text, deck).deck)).toBe(saveText(deck));
});

describe('a slide with substeps', () => {
  const substeps = '<p class="substep" data-duration="2000"></p><p class="substep" data-duration="4000"></p>';
  const deck = deckWith(
    `<div class="step" id="a" data-duration="10000">${substeps}</div><div class="step" id="b"></div>`,
  );

  test.each([
    ['id,duration\na,7', [2800, 1400, 2800, 5000]],
    ['id,duration\na,20', [8000, 4000, 8000, 5000]],
    ['id,start,duration\na,0,10\nb,5,5', [2000, 1000, 2000, 5000]],
    ['id,duration\na,10', [4000, 2000, 4000, 5000]],
  ])('shares out the time in %j, in the file and in a video', (text, cuesMs) => {
    const applied = apply(text, deck);
    expect(applied.cuesMs).toEqual(cuesMs);
    const filmed = timelineWithSheet(timingOf(deck), { sheetMs: applied.durationsMs });
    expect(filmed.cues.map(({ durationMs }) => durationMs)).toEqual(cuesMs);
  });

  test('shares it out while it is skipped, too', () => {
    const skipped = deckWith(
      `<div class="step"></div><div class="step skip" id="a" data-duration="10000">${substeps}</div>`,
    );
    expect(saveText(apply('id,duration\na,5', skipped).deck).match(/\d{4}/g)).toEqual([
      '5000',
      '1000',
      '2000',
    ]);
  });
});

test('times, positions and attributes are told apart, and the times can be applied alone', () => {
  const text = 'id,x,y,duration,data-wait\na,0,0,5,\nb,40,0,2,yes';
  const values = readSheet(text, timingOf(PLAIN));
  expect(differencesOf(values, timingOf(PLAIN), timelineOf(PLAIN))).toEqual({
    times: [{ stepIndex: 1, name: 'duration', now: '5 s', wanted: '2 s' }],
    positions: [{ stepIndex: 1, name: 'x', now: '0', wanted: '40' }],
    attributes: [{ stepIndex: 1, name: 'data-wait', now: '', wanted: 'yes' }],
  });
  expect(applySheet(PLAIN, onlyParts(values, new Set(['times']))).summary).toBe(
    'moved 0 steps and retimed 1 step',
  );
  expect(movedNote(values, applySheet(PLAIN, values))).toMatch(/^the sheet also moved "b";/);
});
