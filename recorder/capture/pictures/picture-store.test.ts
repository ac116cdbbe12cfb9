import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PictureStore } from './picture-store';

function picture(freed: unknown[], name: unknown) {
  return Promise.resolve({ bytes: 10, read: () => Buffer.alloc(10), free: () => void freed.push(name) });
}

async function filled(frames: number[]) {
  const [store, freed] = [new PictureStore(30), [] as number[]];
  for (const frame of frames) {
    store.add(`key ${frame}`, frame, picture(freed, frame));
    await null;
    if (frame < 100) store.pass(frame, 0);
  }
  await null;
  return { store, freed };
}

test('stays within its size, and keeps what was taken ahead of the video', async () => {
  const frames = [100, 1, 2, 3, 4];
  const { store, freed } = await filled(frames);
  expect(frames.filter((frame) => store.has(`key ${frame}`))).toEqual([100, 3, 4]);
  expect(freed).toEqual([1, 2]);
});

test('forgets the pictures of a slide that is over, unless they were shown since', async () => {
  const { store } = await filled([1, 2]);
  expect(store.use('key 1', 50)).toBeDefined();
  store.pass(45, 40);
  expect([store.has('key 1'), store.has('key 2')]).toEqual([true, false]);
});

test('frees each picture once, and never while a frame still waits for it', async () => {
  const looks = fc.array(fc.option(fc.integer({ min: 0, max: 6 }).map(String)), {
    maxLength: 60,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(looks, fc.nat(8), async (keys, lag) => {
      const [store, freed] = [new PictureStore(30), [] as number[]];
      const takenAt = new Map<unknown, number>();
      const shown: number[] = [];
      for (const [frame, key] of keys.entries()) {
        const stored = key === null ? undefined : store.use(key, frame);
        const used = stored ?? picture(freed, frame);
        if (!stored) store.add(key, frame, used);
        if (!stored) takenAt.set(used, frame);
        shown.push(takenAt.get(used)!);
        await null;
        if (frame >= lag) store.pass(frame - lag, frame - lag - ((frame - lag) % 20));
        await null;
        expect(shown.slice(Math.max(0, frame - lag)).filter((each) => freed.includes(each))).toEqual([]);
      }
      store.pass(Infinity, Infinity);
      await null;
      expect(freed.toSorted((one, other) => one - other)).toEqual([...takenAt.values()]);
    }),
    { seed: 16 },
  );
});
