import { expect, test } from 'vitest';
import { type Cycle, phaseAt } from './cycles';

const phases = (cycles: Cycle[], frames: number) =>
  new Set(Array.from({ length: frames }, (_, frame) => phaseAt(cycles, (frame * 1000) / 30))).size;

test.each<[string, Cycle[], number]>([
  ['a loop', [{ beginMs: 0, endMs: null, periodMs: 1000 }], 30],
  ['a loop of a frame and a half', [{ beginMs: 0, endMs: null, periodMs: 50 }], 3],
  ['two loops', [1000, 1500].map((periodMs) => ({ beginMs: 0, endMs: null, periodMs })), 90],
  ['a late loop', [{ beginMs: 2000, endMs: null, periodMs: 1000 }], 1 + 30],
  ['two rounds, their last moment and the rest', [{ beginMs: 0, endMs: 2000, periodMs: 1000 }], 30 + 1 + 1],
  ['one that never repeats', [{ beginMs: 0, endMs: null, periodMs: null }], 300],
])('counts the looks of %s', (_name, cycles, count) => {
  expect(phases(cycles, 300)).toBe(count);
});
