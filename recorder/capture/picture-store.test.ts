import { expect, test } from 'vitest';
import { PictureStore } from './picture-store';

async function filled(frames: number[]): Promise<PictureStore> {
  const store = new PictureStore(30);
  for (const frame of frames) {
    if (frame < 100) store.use('', frame);
    const jpeg = Promise.resolve(Buffer.alloc(10));
    store.add(`key ${frame}`, frame, jpeg);
    await jpeg;
  }
  return store;
}

test('stays within its size, and keeps what was taken ahead of the video', async () => {
  const frames = [100, 1, 2, 3, 4];
  const store = await filled(frames);
  expect(frames.filter((frame) => store.has(`key ${frame}`))).toEqual([100, 3, 4]);
});

test('forgets the pictures of a slide that is over, unless they were shown since', async () => {
  const store = await filled([1, 2]);
  expect(store.use('key 1', 50)).toBeDefined();
  store.forgetBefore(40);
  expect([store.has('key 1'), store.has('key 2')]).toEqual([true, false]);
});
