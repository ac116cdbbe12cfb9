import type { Page } from '@playwright/test';
import { drag, editorSettled, openEditor, pointOn, poseOf, select } from './support/editor';
import { move } from './support/files';
import { expect, test } from './support/fixtures';

const ROW = ['data-x="0"', 'data-x="3000"', 'data-x="6000"'];

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
  await editorSettled(page);
}

async function zoomTo(page: Page, id: string): Promise<void> {
  await select(page, id);
  await press(page, 'Shift+2');
}

const boxOf = async (page: Page, id: string) => (await page.locator(`#${id}`).boundingBox())!;

async function isBetweenPanels(page: Page, id: string): Promise<boolean> {
  const free = (await page.locator('impresario-shell .free').boundingBox())!;
  const { x, y, width, height } = await boxOf(page, id);
  return x > free.x && y > free.y && x + width < free.x + free.width && y + height < free.y + free.height;
}

async function flyTo(page: Page, id: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type(`#${id}`);
  await press(page, 'Enter');
}

test('undo and redo bring an edit into view, and keep the camera for one that is in view', async ({
  page,
  site,
}) => {
  await openEditor(page, site, ROW);
  await zoomTo(page, 's1');
  const { width } = await boxOf(page, 's1');
  const neighbour = await boxOf(page, 's2');
  await press(page, 'Shift+ArrowRight', 'ControlOrMeta+z');
  expect(await boxOf(page, 's2')).toEqual(neighbour);

  for (const key of ['ControlOrMeta+Shift+z', 'ControlOrMeta+z']) {
    await zoomTo(page, 's3');
    await press(page, key);
    expect(await isBetweenPanels(page, 's1')).toBe(true);
    expect((await boxOf(page, 's1')).width).toBeCloseTo(width, 0);
  }

  // The second undo comes while the camera is leaving the slide that it changes.
  await move(page, 's1', { rotateZ: 3 });
  await move(page, 's3', { y: 50 });
  await press(page, 'ControlOrMeta+z', 'ControlOrMeta+z');
  expect(await isBetweenPanels(page, 's1')).toBe(true);

  await select(page, 's2');
  await press(page, 'Delete');
  await zoomTo(page, 's3');
  await press(page, 'ControlOrMeta+z');
  expect(await isBetweenPanels(page, 's2')).toBe(true);
  const other = await boxOf(page, 's1');
  await press(page, 'ControlOrMeta+Shift+z');
  expect(await boxOf(page, 's1')).toEqual(other);
});

test('undo shows words on a slide that is a speck, and an element beyond the edge', async ({
  page,
  site,
}) => {
  await openEditor(page, site, ['data-x="0"', 'data-x="1000" data-scale="0.01"', 'data-x="2000"']);
  await zoomTo(page, 's2');
  await page.keyboard.press('Enter');
  await expect(page.locator('#s2')).toBeFocused();
  await page.keyboard.type('!');
  await press(page, 'Escape');
  await press(page, 'Shift+1');
  await press(page, 'ControlOrMeta+z');
  await expect(page.locator('#s2')).toHaveText('Slide 2');
  expect(await isBetweenPanels(page, 's2')).toBe(true);
  expect((await boxOf(page, 's2')).width).toBeGreaterThan(200);

  await zoomTo(page, 's1');
  await press(page, 'ControlOrMeta+Enter', 'Shift+ArrowRight');
  await page.mouse.move(600, 300);
  await page.mouse.wheel(0, 180);
  await expect.poll(() => isBetweenPanels(page, 's1 h1')).toBe(false);
  await press(page, 'ControlOrMeta+z');
  expect(await isBetweenPanels(page, 's1 h1')).toBe(true);
});

test('fitting drops the angles of a slide that was faced, and keeps an orbit', async ({ page, site }) => {
  await openEditor(page, site, [
    'data-x="0"',
    'data-x="1200" data-rotate="130"',
    'data-x="2400" data-rotate="20" data-rotate-y="70"',
  ]);
  const whole = await boxOf(page, 's1');
  const expectWhole = async () =>
    expect(Object.values(await boxOf(page, 's1'))).toEqual(
      Object.values(whole).map((value) => expect.closeTo(value, 0)),
    );
  const leanOf = async (id: string) => {
    const [top, bottom] = [await pointOn(page, id, 0.5, 0), await pointOn(page, id, 0.5, 1)];
    return Math.round((Math.atan2(bottom.x - top.x, bottom.y - top.y) * 180) / Math.PI) + 0;
  };
  for (const id of ['s2', 's3']) {
    await flyTo(page, id);
    await press(page, 'Shift+1');
    await expectWhole();
  }
  await flyTo(page, 's2');
  await press(page, 'Shift+2');
  expect(await leanOf('s2')).toBe(0);
  await zoomTo(page, 's1');
  expect(await leanOf('s1')).toBe(0);

  await flyTo(page, 's2');
  await drag(page, { x: 400, y: 120 }, { x: 500, y: 120 }, { button: 'right' });
  await press(page, 'Shift+1');
  expect(await leanOf('s1')).toBe(0);
  const { width, height } = await boxOf(page, 's1');
  expect(width / height).not.toBeCloseTo(1.6, 1);
});

test("the audience's view has no marks of the editor, and Esc gives the earlier view back", async ({
  page,
  site,
}) => {
  await openEditor(page, site, ROW);
  const marks = page.locator('impresario-canvas :is(button, canvas, svg.sheet)');
  const inspector = page.locator('impresario-inspector');
  const before = await boxOf(page, 's2');
  await select(page, 's2');
  for (const leave of ['Escape', 'Shift+0', 'Shift+1']) {
    await press(page, 'Shift+0');
    await expect(marks).toHaveCount(0);
    await press(page, leave);
    await expect(inspector).toBeVisible();
    await expect(inspector).toContainText('#s2');
    await expect(page.locator('impresario-canvas [data-handle=move]')).toBeVisible();
    expect(await boxOf(page, 's2')).toEqual(before);
  }
  await press(page, 'Shift+0', 'Escape');
  await expect(inspector).toContainText('#s2');
  expect(await boxOf(page, 's2')).toEqual(before);

  await press(page, 'Shift+0');
  const shown = await boxOf(page, 's2');
  await press(page, ']');
  expect((await boxOf(page, 's3')).x).toBeCloseTo(shown.x, 1);
  await expect(marks).toHaveCount(0);
  await drag(page, { x: 600, y: 400 }, { x: 650, y: 400 });
  await expect(inspector).toBeVisible();
  expect((await poseOf(page, 's3')).x).toBeGreaterThan(6000);
});

test("a layout's preview outlasts the audience's view, and can be undone", async ({ page, site }) => {
  await openEditor(page, site, ROW);
  await select(page, 's1', 's2');
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.insertText('column');
  await press(page, 'Enter');
  const undo = page.locator('impresario-toolbar').getByRole('button', { name: 'Undo' });
  await expect(undo).toBeEnabled();
  await page.getByRole('button', { name: 'See it as the audience does' }).click();
  await press(page, 'Escape');
  await expect(page.getByRole('button', { name: 'Apply', exact: true })).toBeEnabled();
  await undo.click();
  expect(await poseOf(page, 's2')).toMatchObject({ x: 3000, y: 0 });
});
