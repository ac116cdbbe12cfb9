import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openDeck } from '../model/open';
import { saveBytes, saveText } from '../model/save';
import { attachClips, clipAddress, fitTalk, PAUSE_AFTER_CLIP_MS } from './attach-clips';
import { fitTakes } from './fit-takes';
import { fitWords } from './fit-words';
import { leftOutWarnings } from './left-out';
import { narrationClips, overrunMs } from './narration';
import { selfPlaying } from './retime';
import { scriptOf } from './script';
import { applyTiming, timelineOf, timingOf } from './source-timeline';
import { waitEdits } from './waits';

const deckOf = (steps, root = '') =>
  openDeck(Buffer.from(`<!doctype html><div id="impress" ${root}>${steps}</div>`));
const step = (attributes = '', inner = '') => `<div class="step" ${attributes}>${inner}</div>`;
const substep = (attributes = '') => `<p class="substep" ${attributes}></p>`;
const clipsOf = (deck) => narrationClips(timingOf(deck), timelineOf(deck));
const spans = (deck) => clipsOf(deck).map(({ src, startMs, endMs }) => [src, startMs, endMs]);
const attached = (deck, clips) =>
  openDeck(saveBytes(applyTiming(deck, attachClips(timingOf(deck), timelineOf(deck), new Map(clips)))));

test('a clip sounds until the next clip of its slide or the end of the slide', () => {
  const substeps = substep() + substep('data-narration=" b.wav "') + substep('data-narration=""');
  const deck = deckOf(
    step('data-duration=4000 data-narration=a.wav', substeps) +
      '<div class="step skip" data-narration=never.wav></div>' +
      step('data-duration=1000') +
      step('data-duration=2000 data-narration=c.wav'),
    'data-narration=all.wav',
  );
  expect(spans(deck)).toEqual([
    ['all.wav', 0, 7000],
    ['a.wav', 0, 2000],
    ['b.wav', 2000, 4000],
    ['c.wav', 5000, 7000],
  ]);
  expect([2020, 2500].map((ms) => overrunMs(clipsOf(deck)[1], ms))).toEqual([0, 500]);
});

test('substeps under one clip share its time and get no attribute', () => {
  const deck = attached(deckOf(step('', substep() + substep())), [[0, { src: 'a.wav', lengthMs: 8500.2 }]]);
  expect(saveText(deck).match(/data-\w+="[^"]*"/g)).toEqual([
    'data-narration="a.wav"',
    'data-duration="9001"',
  ]);
});

test('every attached clip fits, no cue ends before its move, and the rest keep their times', () => {
  const anySubsteps = fc.array(fc.constantFrom('', 'data-duration=1000', 'data-duration=0').map(substep), {
    maxLength: 3,
  });
  const anyStep = fc.tuple(
    fc.constantFrom('', 'data-duration=700', 'data-autoplay=2', 'data-x=9'),
    anySubsteps,
  );
  const anyDeck = fc
    .array(anyStep, { minLength: 1, maxLength: 4 })
    .map((steps) => deckOf(steps.map(([attributes, inner]) => step(attributes, inner.join(''))).join('')));
  const property = fc.property(anyDeck, fc.array(fc.tuple(fc.nat(20), fc.nat(9000))), (deck, wanted) => {
    const before = timelineOf(deck).cues;
    const lengths = new Map(wanted.map(([index, ms]) => [index % before.length, ms]));
    const result = attached(
      deck,
      [...lengths].map(([index, lengthMs]) => [index, { src: `${index}.wav`, lengthMs }]),
    );
    const clips = clipsOf(result);
    expect(clips.map((clip) => clip.src).sort()).toEqual([...lengths.keys()].map((at) => `${at}.wav`).sort());
    for (const { cueIndex, startMs, endMs } of clips)
      expect(endMs - startMs).toBeGreaterThanOrEqual(lengths.get(cueIndex) + PAUSE_AFTER_CLIP_MS);
    timelineOf(result).cues.forEach((cue, index) => {
      if (clips.some((clip) => index >= clip.cueIndex && index < clip.endCueIndex))
        expect(cue.durationMs).toBeGreaterThan(cue.moveMs);
      else expect(cue.durationMs).toBe(before[index].durationMs);
    });
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('taking a clip away leaves the time, and a clip for the talk only ever lengthens it', () => {
  const deck = deckOf(step('data-narration=a.wav data-duration=900') + step('data-duration=2000'));
  const bare = attached(deck, [[0, null]]);
  expect([spans(bare), timelineOf(bare).totalMs]).toEqual([[], 2900]);
  const totalWith = (ms) =>
    timelineOf(applyTiming(deck, fitTalk(timingOf(deck), timelineOf(deck), ms))).totalMs;
  expect([1000, 6000].map(totalWith)).toEqual([2900, 6000]);
});

test('a file name comes back from its address', () => {
  const path = `voice/50% "a" #1?: it's é.wav`;
  expect(decodeURIComponent(new URL(clipAddress(path), 'http://deck.test/').pathname)).toBe(`/${path}`);
});

test('slides that a jump or a stop leaves out are named with the cause', () => {
  const warnings = (steps) => leftOutWarnings(timingOf(deckOf(steps)), timelineOf(deckOf(steps)));
  const skipped = '<div class="step skip"></div>';
  expect(warnings(skipped + step('id=a') + skipped + step('id=b'))).toEqual([]);
  expect(
    warnings(
      `${step('id=a data-goto=d')}${step('id=b')}${step('id=c')}<p class="step stop" id=d></p>${step()}`,
    ),
  ).toEqual([
    'data-goto on "a" leaves 2 slides out of the video: "b", "c"',
    'the class "stop" of "d" leaves 1 slide out of the video: "step-5"',
  ]);
  expect(warnings(step('id=a') + step('id=b data-goto-next=a') + step('id=c'))).toEqual([
    'data-goto-next on "b" leaves 1 slide out of the video: "c"',
  ]);
});

const edited = (deck, edit, ...rest) =>
  openDeck(saveBytes(applyTiming(deck, edit(timingOf(deck), timelineOf(deck), ...rest))));
const durations = (deck) => timelineOf(deck).cues.map((cue) => cue.durationMs);
const waits = (deck) =>
  timelineOf(deck)
    .cues.map((cue) => Number(cue.waits))
    .join('');

test('a take gives its slide one clip, and its substeps the moments at which they were shown', () => {
  const deck = deckOf(
    step('data-duration=4000', substep('data-narration=old.wav') + substep() + substep()) + step(),
  );
  const takes = new Map([
    [0, { src: 'new.wav', lengthMs: 3000, substepsMs: [-200, 1800.4] }],
    [1, { lengthMs: 2200, substepsMs: [] }],
  ]);
  const result = edited(deck, fitTakes, takes);
  expect([durations(result), spans(result)]).toEqual([[100, 1700, 1700, 1000, 2200], [['new.wav', 0, 4500]]]);
});

test('slides last as long as their words, and those without keep their time', () => {
  const notes = (text) => `<div class="notes">${text}</div>`;
  const words = (count) => 'word '.repeat(count);
  const deck = deckOf(
    step('', substep() + substep() + notes(`${words(4)} [click] ${words(12)}`)) +
      step() +
      step('', notes('Hi')),
  );
  const scripts = new Map(deck.steps.map((each, index) => [index, scriptOf(deck, each)]));
  expect(durations(edited(deck, fitWords, scripts, 120))).toEqual([2000, 3000, 3000, 5000, 1300]);
});

test('a wait is switched for one cue alone, also where data-autoplay="0" made it, and changes no time', () => {
  const deck = deckOf(step('data-autoplay=0', substep() + substep()) + step('', substep('data-wait=FALSE')));
  const changed = edited(edited(deck, waitEdits, [1], false), waitEdits, [4], true);
  expect([waits(deck), waits(changed), durations(changed)]).toEqual(['11100', '10101', durations(deck)]);
});

test('a self-playing deck stops on a slide with data-wait, and its timeline stays', () => {
  const deck = deckOf(
    step('id=a', substep('data-wait')) + step('id=b data-wait') + step(),
    'data-autoplay=2',
  );
  const plain = edited(deck, (...given) => selfPlaying(...given).edits);
  expect(plain.steps.map((each) => each.attributes['data-autoplay'])).toEqual(['0', '0', '0']);
  expect([waits(plain), durations(plain)]).toEqual([waits(deck), durations(deck)]);
  expect(selfPlaying(timingOf(deck), timelineOf(deck)).inexact).toEqual(['a']);
});
