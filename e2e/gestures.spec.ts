import {
  drag,
  editorSettled,
  handle,
  offset,
  openEditor,
  type Point,
  pointOn,
  poseOf,
  savedHtml,
  select,
  stepsOf,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { touch } from './support/touch';
import { expectToReload } from './support/plain';

const DECK = ['data-x="0" data-y="0"', 'data-x="1200" data-y="0"', 'data-x="2400" data-y="900"'];

function expectNear(found: Point, wanted: Point, tolerancePx = 1): void {
  expect(
    Math.hypot(found.x - wanted.x, found.y - wanted.y),
    JSON.stringify({ found, wanted }),
  ).toBeLessThanOrEqual(tolerancePx);
}

/** Points on a circle about `centre`, from `start` on, clockwise. */
function arc(centre: Point, start: Point, degrees: number): Point[] {
  const count = Math.ceil(Math.abs(degrees) / 45);
  return Array.from({ length: count }, (_, index) => {
    const turn = ((degrees * (index + 1)) / count) * (Math.PI / 180);
    const [right, down] = [start.x - centre.x, start.y - centre.y];
    return offset(
      centre,
      right * Math.cos(turn) - down * Math.sin(turn),
      right * Math.sin(turn) + down * Math.cos(turn),
    );
  });
}

test('the grabbed point stays under the pointer however the camera is turned or zoomed', async ({
  page,
  site,
}) => {
  await openEditor(page, site, [
    DECK[0],
    'data-x="1200" data-z="-400" data-rotate-y="30" data-rotate="25" data-scale="1.5"',
    DECK[2],
  ]);
  const looks = [
    async () => {},
    () => drag(page, { x: 400, y: 120 }, { x: 470, y: 170 }, { button: 'right' }),
    async () => {
      const at = await pointOn(page, 's2');
      await page.mouse.move(at.x, at.y);
      await page.keyboard.down('Control');
      for (let notch = 0; notch < 3; notch++) await page.mouse.wheel(0, -100);
      await page.keyboard.up('Control');
      await editorSettled(page);
      expectNear(await pointOn(page, 's2'), at, 1.5);
    },
  ];
  for (const look of looks) {
    await look();
    const from = await pointOn(page, 's2', 0.3, 0.7);
    await drag(page, from, offset(from, 41, -33), { during: 'Control' });
    expectNear(await pointOn(page, 's2', 0.3, 0.7), offset(from, 41, -33));
  }
  expect(await expectToReload(page, site)).not.toMatch(/\.\d{3}/);
});

test('a drag starts after 4 px, shows its numbers, and Shift locks the axis', async ({ page, site }) => {
  const source = await openEditor(page, site, DECK);
  const from = await pointOn(page, 's3', 0.3, 0.3);
  await drag(page, from, offset(from, 3, 0));
  expect(await savedHtml(page)).toBe(source);
  await drag(page, from, offset(from, -70, 20), { during: 'Shift', holds: true });
  await expect(page.locator('impresario-canvas .tag')).toHaveText(/^x \d+ +y 900$/);
  await page.mouse.up();
  expect(await poseOf(page, 's3')).toMatchObject({ y: 900, rotateZ: 0 });
});

test('Esc, a lost focus and a cancelled touch put everything back', async ({ page, site }) => {
  const source = await openEditor(page, site, DECK);
  const from = await pointOn(page, 's2', 0.3, 0.3);
  for (const interrupt of [
    () => page.keyboard.press('Escape'),
    () => page.evaluate(() => dispatchEvent(new Event('blur'))),
  ]) {
    await drag(page, from, offset(from, 50, 50), { holds: true });
    expect((await poseOf(page, 's2')).x).toBeGreaterThan(1200);
    await interrupt();
    await page.mouse.move(from.x + 80, from.y);
    await page.mouse.up();
    expectNear(await pointOn(page, 's2', 0.3, 0.3), from, 0.01);
  }
  const session = await page.context().newCDPSession(page);
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [from] });
  await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [offset(from, 50, 50)] });
  await expect.poll(async () => (await poseOf(page, 's2')).x).toBeGreaterThan(1200);
  await session.send('Input.dispatchTouchEvent', { type: 'touchCancel', touchPoints: [] });
  await expect.poll(async () => (await poseOf(page, 's2')).x).toBe(1200);
  expect(await savedHtml(page)).toBe(source);
});

test('the rotate handle gives whole degrees, counts past a full turn, and steps by 15 with Shift', async ({
  page,
  site,
}) => {
  await openEditor(page, site, DECK);
  await select(page, 's2');
  const centre = await pointOn(page, 's2');
  let knob = await handle(page, 'Rotate');
  await drag(page, knob, arc(centre, knob, 400.2));
  expect(await poseOf(page, 's2')).toMatchObject({ x: 1200, y: 0, rotateZ: 400 });
  knob = await handle(page, 'Rotate');
  await drag(page, knob, arc(centre, knob, -52), { during: 'Shift' });
  expect((await poseOf(page, 's2')).rotateZ).toBe(345);
  await expectToReload(page, site);
});

test('a corner scales about the opposite one, and with Alt about the centre', async ({ page, site }) => {
  await openEditor(page, site, [DECK[0], 'data-x="1200" data-y="300" data-rotate="30"', DECK[2]]);
  await select(page, 's2');
  const opposite = await pointOn(page, 's2', 0, 0);
  const target = await pointOn(page, 's2', 1.5, 1.5);
  await drag(page, await handle(page, 'Scale from the bottom right'), target);
  expect((await poseOf(page, 's2')).scale).toBe(1.5);
  expectNear(await pointOn(page, 's2', 0, 0), opposite);
  const { x, y } = await poseOf(page, 's2');
  await drag(page, await handle(page, 'Scale from the top left'), await pointOn(page, 's2', 0.25, 0.25), {
    during: 'Alt',
  });
  expect(await poseOf(page, 's2')).toMatchObject({ x, y, scale: 0.75 });
  await drag(page, await handle(page, 'Scale from the top left'), await pointOn(page, 's2', 2, 2));
  expect((await poseOf(page, 's2')).scale).toBeGreaterThan(0);
  await expectToReload(page, site);
});

test('Shift-drag rotates and Alt-drag scales, with no handle', async ({ page, site }) => {
  await openEditor(page, site, DECK);
  const [centre, from] = [await pointOn(page, 's2'), await pointOn(page, 's2', 0.8, 0.5)];
  await drag(page, from, await pointOn(page, 's2', 1.1, 0.5), { before: 'Alt' });
  await drag(page, from, arc(centre, from, 37), { before: 'Shift' });
  expect(await poseOf(page, 's2')).toMatchObject({ x: 1200, y: 0, scale: 2, rotateZ: 37 });
});

test('arrows nudge by screen pixels, a held key is one undo step, and undo restores the selection', async ({
  page,
  site,
}) => {
  const source = await openEditor(page, site, DECK);
  await select(page, 's2');
  const before = await pointOn(page, 's2');
  for (let repeat = 0; repeat < 5; repeat++) await page.keyboard.down('ArrowRight');
  await page.keyboard.up('ArrowRight');
  await page.keyboard.press('Shift+ArrowUp');
  expectNear(await pointOn(page, 's2'), offset(before, 5, -10));
  const nudged = await savedHtml(page);
  await select(page, 's1');
  for (const key of ['Control+z', 'Control+z']) await page.keyboard.press(key);
  expect(await savedHtml(page)).toBe(source);
  expectNear(await handle(page, 'Move'), before);
  for (const key of ['Control+Shift+z', 'Control+y']) await page.keyboard.press(key);
  expect(await savedHtml(page)).toBe(nudged);
});

test('the handles work from the keyboard', async ({ page, site }) => {
  await openEditor(page, site, DECK);
  await select(page, 's2');
  const press = (name: string, key: string) => page.locator(`[aria-label^="${name}"]`).first().press(key);
  await press('Rotate', 'Shift+ArrowRight');
  await press('Scale', 'ArrowUp');
  await press('Tilt', 'ArrowDown');
  await press('Depth', 'ArrowUp');
  await press('Move', 'ArrowRight');
  const pose = await poseOf(page, 's2');
  expect(pose).toMatchObject({ rotateZ: 15, scale: 1.01, rotateX: -1, y: 0 });
  expect([pose.x > 1200, pose.z > 0]).toEqual([true, true]);
});

test('snapping meets centres, edges, equal gaps and the grid, draws its guide, and Mod turns it off', async ({
  page,
  site,
}) => {
  await openEditor(page, site, [...DECK, 'data-x="3500" data-y="1700" data-scale="0.5"']);
  const pixelsPerUnit = ((await pointOn(page, 's2')).x - (await pointOn(page, 's1')).x) / 1200;
  const dropNear = async (id: string, x: number, y: number, options = {}) => {
    const [from, pose] = [await pointOn(page, id, 0.2, 0.2), await poseOf(page, id)];
    await drag(
      page,
      from,
      offset(from, (x - pose.x) * pixelsPerUnit + 5, (y - pose.y) * pixelsPerUnit + 5),
      options,
    );
    return poseOf(page, id);
  };
  expect(await dropNear('s3', 2400, 0, { holds: true })).toMatchObject({ x: 2400, y: 0 });
  await expect(page.locator('impresario-canvas .guide')).toHaveAttribute('d', /^(M[^M]+){3}$/);
  await page.mouse.up();
  expect((await dropNear('s4', 1000, 900)).x).toBe(1000);
  expect((await dropNear('s4', 1200, 1200, { during: 'Control' })).x).toBeGreaterThan(1205);
  await page.keyboard.press('g');
  expect(await dropNear('s4', 3300, 1400)).toMatchObject({ x: 3300, y: 1400 });
});

test('"Later slides follow" takes along those that hang on the moved one, live', async ({ page, site }) => {
  await openEditor(page, site, [
    'data-rel-x="1000"',
    '',
    '',
    'data-x="0" data-y="900"',
    'data-rel-to="s2" data-rel-y="900"',
  ]);
  await page.getByRole('button', { name: 'Later slides follow' }).click();
  const from = await pointOn(page, 's2', 0.3, 0.3);
  await drag(page, from, offset(from, 0, -40), { holds: true, during: 'Control' });
  const during = (await stepsOf(page)).map(({ y }) => y);
  expect(during).toEqual([0, during[1], during[1], 900, during[1] + 900]);
  expect(during[1]).toBeLessThan(-50);
  await page.mouse.up();
  expect(await expectToReload(page, site)).toContain(`data-rel-y="${during[1]}"`);
});

test('the wheel, Space and the middle button pan', async ({ page, site }) => {
  const source = await openEditor(page, site, DECK);
  const start = await pointOn(page, 's2');
  await page.mouse.move(start.x, start.y);
  await page.mouse.wheel(30, 20);
  await editorSettled(page);
  expectNear(await pointOn(page, 's2'), offset(start, -30, -20));
  await drag(page, start, offset(start, 50, 0), { before: 'Space' });
  await drag(page, start, offset(start, 0, 60), { button: 'middle' });
  expectNear(await pointOn(page, 's2'), offset(start, 20, 40));
  expect(await savedHtml(page)).toBe(source);
});

test.describe('touch', () => {
  test.use({ hasTouch: true });

  test('a finger selects, moves and uses a handle', async ({ page, site }) => {
    await openEditor(page, site, DECK);
    const from = await pointOn(page, 's3', 0.3, 0.3);
    await touch(page, [from], [offset(from, 5, 0)], []);
    expect((await poseOf(page, 's3')).x).toBe(2400);
    await touch(page, [from], [offset(from, -20, -10)], [offset(from, -50, -20)], []);
    expectNear(await pointOn(page, 's3', 0.3, 0.3), offset(from, -50, -20));
    const knob = await handle(page, 'Rotate');
    await touch(page, [knob], ...arc(await pointOn(page, 's3'), knob, 90).map((point) => [point]), []);
    expect((await poseOf(page, 's3')).rotateZ).toBe(90);
    await expectToReload(page, site);
  });

  test('a tap selects, and a long press opens the menu', async ({ page, site }) => {
    await openEditor(page, site, DECK);
    await touch(page, [await pointOn(page, 's3', 0.3, 0.3)], []);
    await expect(page.locator('impresario-inspector')).toContainText('#s3');
    await expect(page.getByRole('menu')).toBeHidden();
    await touch(page, [await pointOn(page, 's1', 0.3, 0.3)]);
    await expect(page.getByRole('menu')).toContainText('Duplicate');
    await expect(page.locator('impresario-inspector')).toContainText('#s1');
  });

  test('two fingers move, rotate and scale a selected slide as one undo step, and elsewhere zoom', async ({
    page,
    site,
  }) => {
    const source = await openEditor(page, site, DECK);
    await select(page, 's2');
    const fingers = [await pointOn(page, 's2', 0.25, 0.3), await pointOn(page, 's2', 0.75, 0.3)];
    const middle = offset(await pointOn(page, 's2', 0.5, 0.3), 20, 60);
    const reach = fingers[1].x - fingers[0].x;
    const ends = [offset(middle, 0, -reach), offset(middle, 0, reach)];
    const partly = (share: number) =>
      fingers.map((finger, index) =>
        offset(finger, (ends[index].x - finger.x) * share, (ends[index].y - finger.y) * share),
      );
    await touch(page, [fingers[0]], fingers, ...[0.1, 0.4, 0.7, 1].map(partly), []);
    expect(await poseOf(page, 's2')).toMatchObject({ rotateZ: 90, scale: 2 });
    expectNear(await pointOn(page, 's2', 0.75, 0.3), ends[1], 2);
    await expectToReload(page, site);
    await page.keyboard.press('Control+z');
    expect(await savedHtml(page)).toBe(source);

    await select(page);
    const width = async () => (await page.locator('#s1').boundingBox())!.width;
    const before = await width();
    const apart = (half: number) => [offset(middle, -half, 0), offset(middle, half, 0)];
    await touch(page, apart(40), apart(50), apart(65), apart(80), []);
    expect((await width()) / before).toBeCloseTo(2, 1);
    expect(await savedHtml(page)).toBe(source);
  });
});
