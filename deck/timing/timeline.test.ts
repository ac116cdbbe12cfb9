import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Attributes } from '../source/attributes';
import { ORIGIN } from '../placement/pose';
import { type Release, RELEASES } from '../placement/release';
import { buildTimeline, cueIndexAt, type Overrides } from './timeline';

type Spec = Record<string, string> & { substeps?: any };

function timeline(specs: Spec[], root: Attributes = {}, overrides?: Overrides, release?: Release) {
  const steps = specs.map(({ substeps = [], scale = '1', ...attributes }, index) => ({
    id: 'abcdefgh'[index]!,
    pose: { ...ORIGIN, x: index * 1000, scale: Number(scale) },
    attributes,
    substeps,
  }));
  return buildTimeline({ release: release ?? RELEASES['1.1'], root, steps }, overrides);
}
const durations = (...args: Parameters<typeof timeline>) =>
  timeline(...args).cues.map((cue) => cue.durationMs);
const order = (specs: Spec[], release?: Release) =>
  timeline(specs, {}, {}, release)
    .slides.map((slide) => slide.id)
    .join('');
const lasting = (ms: number) => ({ 'data-duration': String(ms) });

describe('durations', () => {
  test('come from the sheet, the queue, the step, its autoplay, the root, then the default', () => {
    const both = { ...lasting(300), 'data-autoplay': '4' };
    const overrides = { sheetMs: new Map([[0, 100]]), queueMs: [1, 200] };
    const specs = [both, both, both, { 'data-autoplay': '4' }, {}];
    expect(durations(specs, both, overrides)).toEqual([100, 200, 300, 5000, 300]);
    expect(durations([{}, {}], { 'data-autoplay': '2' })).toEqual([2000, 3000]);
    expect(durations([{}])).toEqual([5000]);
  });

  test.each(['', ' ', 'soon', '-5'])('ignore data-duration="%s"', (value) => {
    expect(durations([{ 'data-duration': value }])).toEqual([5000]);
  });

  test('count autoplay from arrival, which is later when the camera also zooms', () => {
    const specs = [{}, { scale: '2' }, { scale: '2', 'data-transition-duration': '200' }] as Spec[];
    expect(durations(specs, { 'data-autoplay': '1' })).toEqual([1000, 2500, 1200]);
  });

  test('wait at data-autoplay="0" on a step that has no duration', () => {
    const wait = { 'data-autoplay': '0' };
    const { cues } = timeline([wait, { ...wait, ...lasting(9) }, {}], wait);
    expect(cues.map((cue) => [cue.waits, cue.durationMs])).toEqual([
      [true, 5000],
      [false, 9],
      [false, 5000],
    ]);
  });

  test('are queued for the slides that play', () => {
    expect(durations([{}, { class: 'skip' }, {}], {}, { queueMs: [1, 2, 3] })).toEqual([1, 2]);
  });
});

describe('substeps', () => {
  const slide = (attributes: Spec, ...substeps: Attributes[]) => [{ ...attributes, substeps }] as Spec[];

  test('share the slide, after those with a time of their own', () => {
    expect(durations(slide(lasting(6000), {}, {}))).toEqual([2000, 2000, 2000]);
    expect(durations(slide(lasting(6000), lasting(1000), {}))).toEqual([2500, 1000, 2500]);
  });

  test('each get the whole of autoplay', () => {
    expect(durations([{}, ...slide({ 'data-autoplay': '2' }, {}, {})])).toEqual([5000, 3000, 2000, 2000]);
  });

  test('that ask too much shrink into the slide, but stretch a default', () => {
    expect(durations(slide(lasting(2000), lasting(3000)))).toEqual([500, 1500]);
    expect(durations(slide({}, lasting(8000)))).toEqual([2500, 8000]);
  });

  test('follow the order of the release', () => {
    const specs = slide({}, {}, ...['2', '1', '2'].map((place) => ({ 'data-substep-order': place })));
    const reveals = (release: Release) => timeline(specs, {}, {}, release).cues.map((cue) => cue.reveals);
    expect(reveals(RELEASES['0.5'])).toEqual([[]]);
    expect(reveals(RELEASES['1.1'])).toEqual([[], [0], [1], [2], [3]]);
    expect(reveals(RELEASES['2.0'])).toEqual([[], [2], [1], [3], [0]]);
    expect(reveals(RELEASES.master)).toEqual([[], [2], [1, 3], [0]]);
  });

  test('always add up to the slide, in whole milliseconds', () => {
    const substep = fc.option(fc.nat(9000).map(lasting), { nil: {} });
    const property = fc.property(fc.nat(20_000), fc.array(substep), (ms, substeps) => {
      const { cues, totalMs } = timeline(slide(lasting(ms), ...substeps));
      expect(totalMs).toBe(ms);
      expect(cues.every((cue) => Number.isInteger(cue.durationMs) && cue.durationMs >= 0)).toBe(true);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('order', () => {
  const skip = { class: 'step skip' };
  test.each<[string, Spec[], string]>([
    ['skipped steps are left out', [skip, {}, skip, {}, skip], 'bd'],
    ['a deck of skipped steps shows its first', [skip, skip], 'a'],
    ['a stop ends it', [{}, { class: 'stop step' }, {}], 'ab'],
    ['data-goto takes an id or an index', [{ 'data-goto': 'c' }, {}, { 'data-goto': '4' }, {}, {}], 'ace'],
    ['data-goto-next beats data-goto', [{ 'data-goto': 'b', 'data-goto-next': 'c' }, {}, {}], 'ac'],
    ['a jump may land on a skipped step', [{ 'data-goto': 'c' }, {}, skip], 'ac'],
    ['a loop ends it', [{}, { 'data-goto-next': 'a' }, {}], 'ab'],
    ['a jump back to a new step does not', [{ 'data-goto': 'c' }, {}, { 'data-goto': 'b' }], 'acb'],
    ['a target that is not there is ignored', [{ 'data-goto': 'z' }, { 'data-goto': '9' }, {}], 'abc'],
    ['no steps, no cues', [], ''],
  ])('%s', (_name, specs, expected) => expect(order(specs)).toBe(expected));

  test('is the document order before 1.0', () => {
    expect(order([{ 'data-goto': 'c', class: 'stop' }, skip, {}], RELEASES['0.5'])).toBe('abc');
  });
});

test('a time belongs to the last cue that has started', () => {
  const plan = timeline([lasting(100), lasting(0), lasting(100)]);
  expect([-1, 0, 99, 100, 999].map((ms) => cueIndexAt(plan, ms))).toEqual([0, 0, 0, 2, 2]);
});
