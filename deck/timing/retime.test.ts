import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Deck } from '../model/deck';
import { openDeck } from '../model/open';
import { saveBytes, saveText } from '../model/save';
import { durationsFromMarks, playScript, retimeCues, selfPlaying } from './retime';
import { applyTiming, timelineOf, timingOf } from './source-timeline';
import { clockText } from '../time-text';

const deckOf = (steps: string) => openDeck(Buffer.from(`<!doctype html><div id="impress">${steps}</div>`));
const step = (attributes = '', inner = '') => `<div class="step" ${attributes}>${inner}</div>`;
const substep = (attributes = '') => `<p class="substep" ${attributes}></p>`;
const reopened = (deck: Deck) => openDeck(saveBytes(deck));
const durations = (deck: Deck) => timelineOf(deck).cues.map((cue) => cue.durationMs);
const retimed = (deck: Deck, wanted: Map<number, number>) =>
  applyTiming(deck, retimeCues(timingOf(deck), timelineOf(deck), wanted));
const madeSelfPlaying = (deck: Deck) =>
  reopened(applyTiming(deck, selfPlaying(timingOf(deck), timelineOf(deck)).edits));

const anyDeck = fc
  .array(
    fc.tuple(
      fc.constantFrom(
        '',
        'data-duration="700"',
        'data-duration="9000"',
        'data-autoplay="2"',
        'data-autoplay="0"',
      ),
      fc.array(fc.constantFrom('', 'data-duration="1000"', 'data-duration="6000"').map(substep), {
        maxLength: 3,
      }),
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((steps) => deckOf(steps.map(([attributes, inner]) => step(attributes, inner.join(''))).join('')));

test('retiming some cues gives them those times in the saved file, and moves no other', () => {
  const property = fc.property(anyDeck, fc.array(fc.tuple(fc.nat(8), fc.nat(9000))), (deck, changes) => {
    const wanted = new Map(changes);
    const expected = durations(deck).map((ms, index) => wanted.get(index) ?? ms);
    expect(durations(reopened(retimed(deck, wanted)))).toEqual(expected);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('substeps that share evenly get no attribute', () => {
  const wanted = new Map([0, 1].map((index) => [index, 400]));
  expect(saveText(retimed(deckOf(step('', substep())), wanted)).match(/data-duration="\d+"/g)).toEqual([
    'data-duration="800"',
  ]);
});

test('making a deck self-playing leaves its timeline as it was', () => {
  const cues = (deck: Deck) => timelineOf(deck).cues.map((cue) => [cue.durationMs, cue.waits]);
  fc.assert(
    fc.property(anyDeck, (deck) => void expect(cues(madeSelfPlaying(deck))).toEqual(cues(deck))),
    { seed: 3, numRuns: 300 },
  );
});

test('autoplay leaves out the move, makes up for a slide that is too short, and stops at the end', () => {
  const deck = deckOf([3000, 400, 4000, 1000].map((ms) => step(`data-duration="${ms}"`)).join(''));
  const autoplay = madeSelfPlaying(deck).steps.map(({ attributes }) => attributes['data-autoplay']);
  expect(autoplay).toEqual(['3', '0.001', '2.399', '0']);
  expect(selfPlaying(timingOf(deck), timelineOf(deck)).inexact).toEqual(['step-2']);
});

test('a self-playing deck does not stay on a first step that is skipped', () => {
  const deck = madeSelfPlaying(deckOf(`<div class="step skip"></div>${step()}`));
  expect(deck.steps[0]!.attributes['data-autoplay']).toBe('0.001');
});

test('marks round without drift, and give no time to cues that were passed over', () => {
  const marks = [0, 1, 3, 4].map((cueIndex, place) => ({ cueIndex, atMs: place ** 2 * 100.4 }));
  expect(Object.fromEntries(durationsFromMarks(marks))).toEqual({ 0: 100, 1: 302, 2: 0, 3: 502 });
});

test('the script has a call for each slide, and an id cannot break out of its comment', () => {
  const deck = deckOf(step('id="a\n</script>" data-duration="300"') + step('', substep()));
  expect(playScript(timelineOf(deck))).toBe(
    'ImpressJS.play(300); // a  /script>\nImpressJS.play(5000); // step-2\nImpressJS.play();\n',
  );
});

test('clock times round as a whole', () => {
  expect([clockText(59_960, 1), clockText(5300, 1), clockText(3_725_000)]).toEqual([
    '1:00.0',
    '0:05.3',
    '1:02:05',
  ]);
});
