import type { Page } from '@playwright/test';
import {
  editorSettled,
  handle,
  offset,
  openEditor,
  type Point,
  pointOn,
  poseOf,
  savedHtml,
  select,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { touch } from './support/touch';

test.use({ hasTouch: true });

const PAIR = ['data-x="0"', 'data-x="1000"'];
const widthOf = async (page: Page, id: string) => (await page.locator(`#${id}`).boundingBox())!.width;

/** Two fingers on either side of a point. */
function around(middle: Point, radius: number, degrees = 0): Point[] {
  const [right, down] = [Math.cos, Math.sin].map((part) => radius * part((degrees * Math.PI) / 180));
  return [offset(middle, -right, -down), offset(middle, right, down)];
}

/** The moments of a pinch and a twist, in steps too small to move the point between the fingers far. */
function inPlace(middle: Point, from: number, to: number, degrees = 0): Point[][] {
  return [0, 1, 2, 3, 4, 5].map((step) =>
    around(middle, from + ((to - from) * step) / 5, (degrees * step) / 5),
  );
}

test('a pinch or a twist about a point that stands still works on a slide and on the canvas', async ({
  page,
  site,
}) => {
  const source = await openEditor(page, site, PAIR);
  await select(page, 's1');
  const middle = await pointOn(page, 's1');
  await touch(page, around(middle, 40), around(middle, 42, 3), []);
  expect(await savedHtml(page)).toBe(source);
  await touch(page, ...inPlace(middle, 40, 60), []);
  expect(await poseOf(page, 's1')).toMatchObject({ x: 0, y: 0, scale: 1.5, rotateZ: 0 });
  await touch(page, ...inPlace(middle, 40, 40, 30), []);
  expect(await poseOf(page, 's1')).toMatchObject({ x: 0, y: 0, scale: 1.5, rotateZ: 30 });

  await select(page);
  const before = await widthOf(page, 's2');
  await touch(page, ...inPlace(middle, 60, 30), []);
  expect((await widthOf(page, 's2')) / before).toBeCloseTo(0.5, 2);
  expect(await poseOf(page, 's1')).toMatchObject({ scale: 1.5 });
});

test('fingers that come late, come back or come third make nothing jump', async ({ page, site }) => {
  const source = await openEditor(page, site, PAIR);
  await select(page, 's1');
  const start = await pointOn(page, 's1', 0.3, 0.3);
  const first = offset(start, 0, 40);
  const at = (right: number) => offset(first, right, 0);
  await touch(page, [start], [offset(start, 0, 20)], [first], [first, at(60)], [first, at(120)], []);
  expect(await poseOf(page, 's1')).toMatchObject({ scale: 2, rotateZ: 0 });
  expect(await pointOn(page, 's1', 0.3, 0.3)).toEqual({
    x: expect.closeTo(first.x, -0.5),
    y: expect.closeTo(first.y, -0.5),
  });
  await page.keyboard.press('ControlOrMeta+z');
  expect(await savedHtml(page)).toBe(source);

  const third = offset(first, 30, 50);
  await touch(
    page,
    [first, at(80)],
    [first, at(80), third],
    [first, at(120), third],
    [first, at(120)],
    [undefined, at(120)],
    [at(60), at(120)],
    [first, at(120)],
    [],
  );
  expect(await poseOf(page, 's1')).toMatchObject({ scale: 3, rotateZ: 0 });

  // The first finger slips on a slide that is not selected, which must not turn a zoom into an edit.
  const edited = await savedHtml(page);
  await select(page);
  const slipped = offset(start, 10, 0);
  const before = await widthOf(page, 's2');
  await touch(
    page,
    [start],
    [slipped],
    [slipped, offset(slipped, 80, 0)],
    [slipped, offset(slipped, 40, 0)],
    [],
  );
  expect((await widthOf(page, 's2')) / before).toBeCloseTo(0.5, 2);
  expect(await savedHtml(page)).toBe(edited);
});

test("a pinch during a layout's preview keeps the layout, and goes on", async ({ page, site }) => {
  await openEditor(page, site, PAIR);
  await select(page, 's1', 's2');
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.insertText('column');
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await poseOf(page, 's2')).y).toBeGreaterThan(0);
  await editorSettled(page);
  await touch(page, ...inPlace(await pointOn(page, 's1'), 40, 60), []);
  expect(await savedHtml(page)).toMatch(/id="s2"[^>]*data-x="0"[^>]*data-scale="1.5"/);
});

for (const scale of [0.06, 0.15, 0.3]) {
  test(`a finger moves a slide of scale ${scale} from anywhere on it, and still reaches its handles`, async ({
    page,
    site,
  }) => {
    await openEditor(page, site, [
      'data-x="-1000"',
      `data-y="0" data-x="0" data-scale="${scale}"`,
      'data-x="1000"',
    ]);
    await select(page, 's2');
    const dragFrom = async (from: Point) => {
      await touch(page, [from], [offset(from, 10, 20)], [offset(from, 20, 40)], []);
      const pose = await poseOf(page, 's2');
      await page.keyboard.press('ControlOrMeta+z');
      return pose;
    };
    for (const [across, down] of [
      [0.5, 0.5],
      [0.8, 0.8],
      [0.15, 0.25],
      [0.5, 0.05],
    ]) {
      const pose = await dragFrom(await pointOn(page, 's2', across, down));
      expect(pose).toMatchObject({ scale, rotateZ: 0, rotateX: 0, rotateY: 0 });
      expect(pose.y).toBeGreaterThan(100);
    }
    const corner = await handle(page, 'Scale from the bottom right');
    for (const from of [corner, offset(corner, 10, 10)])
      expect((await dragFrom(from)).scale).toBeGreaterThan(scale);
    expect((await dragFrom(offset(await handle(page, 'Rotate'), 0, -15))).rotateZ).not.toBe(0);
  });
}

test('a finger on a small neighbour takes that, not a handle beside it', async ({ page, site }) => {
  await openEditor(page, site, [
    'data-x="-1000"',
    'data-x="0" data-scale="0.3"',
    'data-x="200" data-y="150" data-scale="0.15"',
    'data-x="1000" data-y="0"',
  ]);
  await select(page, 's2');
  const from = offset(await handle(page, 'Scale from the bottom right'), 9, 11);
  await touch(page, [from], [offset(from, 10, 20)], [offset(from, 20, 40)], []);
  expect(await poseOf(page, 's2')).toMatchObject({ x: 0, scale: 0.3 });
  expect((await poseOf(page, 's3')).y).toBeGreaterThan(250);
});
