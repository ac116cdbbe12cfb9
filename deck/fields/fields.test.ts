import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDeck } from '../model/open';
import { saveText } from '../model/save';
import { RELEASES } from '../placement/release';
import { applySheet, sheetOf } from '../timing/cue-sheet/apply';
import { parseColumns } from '../timing/cue-sheet/columns';
import { readSheet } from '../timing/cue-sheet/read';
import { timelineOf, timingOf } from '../timing/source-timeline';
import { parseDurationMs } from '../time-text';
import { buildTimeline } from '../timing/timeline';
import { readAssignments } from './assign';
import { fieldNamed } from './fields';
import { parseNumber } from './values';

const deckOf = (...steps: string[]) =>
  openDeck(
    new TextEncoder().encode(
      `<div id="impress">${steps.map((each) => `<p class="step" ${each}>`).join('')}</div>`,
    ),
  );
const deck = deckOf('id="a"', 'id="b"');

function set(assignment: string, on = deck) {
  const remarks = [];
  const { change, edits } = readAssignments(on, Object.fromEntries([assignment.split('=')]), (each) =>
    remarks.push(each),
  );
  return [Object.values({ ...change, ...edits })[0], ...remarks];
}

test.each([
  ['duration=2.5', '2500'],
  ['duration=2,5', '2500'],
  ['duration=1.250', '1250'],
  ['duration=1:05.5', '65500'],
  ['duration=1:02:03', '3723000'],
  ['duration=800 ms', '800'],
  ['duration=300', '300000'],
  ['duration=', null],
  ['data-duration=300', '300'],
  ['DATA_DURATION=300.0', '300'],
  ['data-duration=2s', '2000'],
  ['data-duration=1,500', '1500'],
  ['duration=1,500ms', '1500'],
  ['duration=1.500ms', '1500'],
  ['duration=12,000 ms', '12000'],
  ['transition=300', '300'],
  ['data-transition-duration=1.5s', '1500'],
  ['autoplay=2500ms', '2.5'],
  ['wait=yes', ''],
  ['wait=no', null],
  ['goto=b', 'b'],
  ['x=1,5', 1.5],
  ['x=1.200', 1.2],
  ['x=−1 200px', -1200],
  ['data-rotate=90°', 90],
  ['scale=110%', 1.1],
])('%s gives %j with no remark', (assignment, value) => expect(set(assignment)).toEqual([value]));

test.each([
  ['duration=600', '600', 'as milliseconds'],
  ['duration=600.0', '600000', 'as seconds (10:00)'],
  ['duration=6e2', '600', 'as milliseconds'],
  ['duration=1,200', '1200', 'as 1.2s'],
  ['duration=1,500min', '90000', 'as 1.5min'],
])('%s gives %s and says how it was taken', (assignment, value, words) =>
  expect(set(assignment)).toEqual([value, expect.stringContaining(words)]),
);

test.each([
  ['x=1,200', 'can mean 1.2 or 1200'],
  ['x=12deg', 'x must be a number'],
  ['x=5constructor', 'x must be a number'],
  ['duration=-1', 'must be a time'],
  ['duration=25h', 'at most 24 hours'],
  ['transition=11min', 'from 0 to 600000'],
  ['wait=soon', 'yes or no'],
  ['goto=c', 'no step has the id "c"'],
  ['data-rel-x=5', 'unknown key'],
])('%s is refused', (assignment, cause) => expect(() => set(assignment)).toThrow(cause));

test('a field that the release lacks is refused', () =>
  expect(() => set('goto=b', { ...deck, release: RELEASES['0.5'] })).toThrow('needs impress.js 1.0'));

test('a field with no way to remark refuses a comma that can be read two ways', () => {
  expect(() => parseNumber(fieldNamed('y').field, '1,200')).toThrow('can mean 1.2 or 1200');
  expect(() => parseDurationMs('1,200')).toThrow('can mean 1.2 or 1200');
});

test('a time with a unit is the same in a command, a sheet and a field', () => {
  const spellings = (ms: number) => [
    `${ms}ms`,
    `${ms.toLocaleString('en')} ms`,
    `${ms.toLocaleString('de')}ms`,
    `${ms / 1000}s`,
  ];
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 9_000_000 }), (ms) => {
      for (const text of spellings(ms)) {
        expect(
          [parseDurationMs(text), set(`duration=${text}`)[0], set(`data-duration=${text}`)[0]].map(Number),
        ).toEqual([ms, ms, ms]);
        for (const heading of ['duration', 'data-duration'])
          expect(readSheet(`id,${heading}\na,"${text}"`, timingOf(deck)).durationsMs.get(0)).toBe(ms);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("a sheet's column data-duration is milliseconds, with a header or without", () => {
  const columns = parseColumns('id,Data-Duration');
  expect(readSheet('id,data-duration\na,300', timingOf(deck)).durationsMs.get(0)).toBe(300);
  expect(readSheet('a,300', timingOf(deck), { columns }).durationsMs.get(0)).toBe(300);
  expect(sheetOf(deck, { columns })).toBe('\ufeffid,data-duration\r\na,5000\r\nb,5000\r\n');
});

test('a sheet whose seconds look like milliseconds gets one note', () => {
  const { durationsMs, notes } = readSheet('id,duration\na,3000\nb,600', timingOf(deck));
  expect(durationsMs.get(0)).toBe(3_000_000);
  expect(notes).toEqual([
    expect.stringMatching(/^row 2: 3000 is taken as seconds \(50:00\), as are 1 more; .*data-duration/),
  ]);
});

test("other fields are columns by their attributes' names only", () => {
  const values = readSheet(
    'id,transition,data-transition-duration,data-wait\na,fade,300,yes',
    timingOf(deck),
  );
  const applied = applySheet(deck, values).deck;
  expect(values.notes).toEqual(['ignored the column "transition"']);
  expect(saveText(applied)).toMatch(/id="a" data-transition-duration="300" data-wait(="")?>/);
  expect(sheetOf(applied, { columns: parseColumns('id,data-wait'), header: false })).toBe(
    '\ufeffa,yes\r\nb,\r\n',
  );
});

test('on duplicate ids, a sheet that is applied and one that is filmed give the same times', () => {
  const twins = deckOf('id="a"', 'id="a"', 'id="b"');
  const values = readSheet('id,duration\na,1\na,2\nb,3', timingOf(twins));
  const filmed = buildTimeline(timingOf(twins), { sheetMs: values.durationsMs });
  for (const { slides } of [filmed, timelineOf(applySheet(twins, values).deck)])
    expect(slides.map(({ durationMs }) => durationMs)).toEqual([1000, 2000, 3000]);
});
