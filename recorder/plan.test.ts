import fc from 'fast-check';
import { expect, test } from 'vitest';
import { releaseNamed } from '../deck/placement/detect-release';
import { movingFramesFrom, planVideo, slideAt } from './plan';
import type { DeckFacts } from './protocol';
import { checkSize, frameCount, parseFrameRate, parseVideoSettings } from './settings';

const rate = parseFrameRate('30');

function factsOf(durationsMs: number[], classes: string[] = []): DeckFacts {
  const steps = durationsMs.map((ms, index) => ({
    id: index === 0 ? '3' : `s${index + 1}`,
    pose: { x: index, y: 0, z: 0, rotateX: 0, rotateY: 0, rotateZ: 0, rotateOrder: 'xyz', scale: 1 },
    attributes: { 'data-duration': String(ms), class: `step ${classes[index] ?? ''}` },
    substeps: [],
  }));
  const timing = { release: releaseNamed('1.1.0'), root: {}, steps };
  return { timing, queueMs: [], titles: steps.map(({ id }) => `On ${id}`), title: '' };
}

test('chapters cover the video with no gap, and the frames are its length times the rate', () => {
  const durations = fc.array(fc.integer({ min: 1, max: 90_000 }), { minLength: 4, maxLength: 20 });
  const property = fc.property(durations, fc.integer({ min: 1, max: 240 }), (durationsMs, fps) => {
    const plan = planVideo(factsOf(durationsMs), { rate: parseFrameRate(String(fps)), from: 's2' });
    const lengthMs = durationsMs.slice(1).reduce((sum, ms) => sum + ms);
    expect(plan.frames).toBe(Math.max(1, Math.round((lengthMs * fps) / 1000)));
    expect([...plan.chapters.map(({ startMs }) => startMs), lengthMs]).toEqual([
      0,
      ...plan.chapters.map(({ endMs }) => endMs),
    ]);
  });
  fc.assert(property, { seed: 7 });
});

test('knows which frames move, and whose they are', () => {
  const plan = planVideo(factsOf([2000, 500, 3000]), { rate });
  expect([0, 70, 105].map((frame) => movingFramesFrom(plan, frame))).toEqual([45, 35, 0]);
  expect([59, 60, 75].map((frame) => slideAt(plan, frame))).toEqual([0, 1, 2]);
});

test('takes a name for an id before it takes it for a number', () => {
  const ids = (from: string, to?: string) =>
    planVideo(factsOf([1, 1, 1]), { rate, from, to }).slides.map(({ id }) => id);
  expect([ids('3', '2'), ids('step-3')]).toEqual([['3', 's2'], ['s3']]);
});

test.each([
  [{ from: 'nope' }, '--from nope: the deck has no such slide'],
  [{ to: '0' }, '--to 0: the deck has no such slide'],
  [{ to: 's2' }, '--to s2: the talk skips that slide'],
  [{ from: 's4', to: 's3' }, '--to s3 comes before --from s4'],
  [{ from: 's4' }, 'nothing to film'],
])('refuses the range %o', (range, message) => {
  expect(() => planVideo(factsOf([1, 1, 1, 0], ['', 'skip']), { rate, ...range })).toThrow(message);
});

test('the limit of 4 hours is on the video, not on the talk', () => {
  expect(planVideo(factsOf([1, 14_400_000]), { rate, from: 's2' }).frames).toBe(432_000);
  expect(() => planVideo(factsOf([1, 14_400_000]), { rate })).toThrow('the limit is 4 hours');
});

test('reads rates and sizes', () => {
  expect(['25', '29.97', '30000/1001'].map((text) => frameCount(1_001_000, parseFrameRate(text)))).toEqual([
    25_025, 30_000, 30_000,
  ]);
  for (const text of ['', 'x', '-1', '0.5', '241', '30/0', '0/0'])
    expect(() => parseFrameRate(text)).toThrow('--fps');
  expect(checkSize({ width: 4320, height: 7680 }).height).toBe(7680);
  expect(() => checkSize({ width: 4322, height: 4322 })).toThrow('8K');
  expect(parseVideoSettings('Talk.WebM', { width: 64, height: 64 }, '30').format).toBe('webm');
});
