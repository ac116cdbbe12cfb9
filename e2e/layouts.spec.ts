import type { Page } from '@playwright/test';
import { LAYOUTS } from '../deck/layouts/layouts';
import {
  axeViolations,
  chooseFromMenu,
  drag,
  editorSettled,
  offset,
  openEditor,
  pointOn,
  poseOf,
  savedHtml,
  select,
  stepsOf,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { presentedSteps, reloadPlain, screenBoxes } from './support/presented';

const SCATTERED = [
  'data-x="0" data-y="0"',
  'data-x="300" data-y="900" data-rotate="20"',
  'data-x="-900" data-y="400"',
  'data-x="1500" data-y="-700"',
];

const button = (page: Page, name: string) =>
  page.locator('impresario-layout-panel').getByRole('button', { name, exact: true });
const xs = (steps: { x: number }[]) => steps.map(({ x }) => x);

test('a layout is previewed, spaced by the real sizes, and applied as one undo step', async ({
  page,
  site,
}) => {
  const source = await openEditor(page, site, SCATTERED, { css: '#s2 { width: 400px }' });
  await page.keyboard.press('l');
  await button(page, 'Row').click();
  expect(xs(await presentedSteps(page))).toEqual([0, 700, 1400, 2300]);
  await page.getByRole('spinbutton', { name: 'Gap' }).fill('20');
  expect(xs(await presentedSteps(page))).toEqual([0, 620, 1240, 2060]);
  expect(await savedHtml(page)).toContain('data-x="2060"');
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }

  await button(page, 'Apply').click();
  await page.keyboard.press('ControlOrMeta+z');
  expect(await savedHtml(page)).toBe(source);
  await page.keyboard.press('ControlOrMeta+y');
  expect(xs(await reloadPlain(page, site))).toEqual([0, 620, 1240, 2060]);
});

test('Esc, Cancel, another tab and presenting each drop the preview', async ({ page, site }) => {
  await openEditor(page, site, SCATTERED);
  const before = await presentedSteps(page);
  const spot = await pointOn(page, 's2');
  const exits = [
    () => page.keyboard.press('Escape'),
    () => button(page, 'Cancel').click(),
    () => page.getByRole('tab', { name: 'HTML' }).click(),
    () => page.keyboard.press('e'),
  ];
  for (const leave of exits) {
    await page.getByRole('tab', { name: 'Layout' }).click();
    await button(page, 'Cube').click();
    expect(await presentedSteps(page)).not.toEqual(before);
    await leave();
    await expect.poll(() => presentedSteps(page)).toEqual(before);
    if (leave !== exits.at(-1)) await expect.poll(() => pointOn(page, 's2')).toEqual(spot);
  }
});

test('every layout reloads as it was previewed, and moves only the selection', async ({
  page,
  site,
  context,
}) => {
  await openEditor(page, site, SCATTERED);
  const [first] = await presentedSteps(page);
  await select(page, 's2', 's3', 's4');
  await page.keyboard.press('l');
  const plain = await context.newPage();
  for (const [name, { label }] of Object.entries(LAYOUTS)) {
    await button(page, label).click();
    const previewed = await presentedSteps(page);
    await button(page, 'Apply').click();
    site.write(`${name}.html`, (await savedHtml(page)).replace(/<script src="impresario.*/, ''));
    await plain.goto(site.url(`${name}.html`));
    expect(await presentedSteps(plain), name).toEqual(previewed);
    expect(previewed[0]).toEqual(first);
  }
});

test('the overview frames turned and scaled slides closely, and is updated, not added again', async ({
  page,
  site,
}) => {
  await openEditor(page, site, [
    ...SCATTERED,
    'data-x="3000" data-y="0" data-rotate="40" data-scale="3"',
    'data-x="-2000" data-z="400" data-rotate-y="60"',
  ]);
  await chooseFromMenu(page, 'Slide', 'Fit overview');
  await page.evaluate(() => (window as any).ImpressJS.update('s4', { y: -4000 }));
  await chooseFromMenu(page, 'Slide', 'Fit overview');
  expect((await stepsOf(page)).slice(6)).toMatchObject([{ id: 'overview' }]);

  await reloadPlain(page, site, 'overview');
  const margins = (await screenBoxes(page)).map(({ left, top, right, bottom }) =>
    Math.min(left, top, 1280 - right, 720 - bottom),
  );
  expect(Math.min(...margins)).toBeGreaterThan(0);
  expect(Math.min(...margins)).toBeLessThan(45);
  await expect(page.locator('#overview')).toHaveCSS('background-color', 'rgba(0, 0, 0, 0)');
});

test('a new step from an orbited view shows the audience that very view', async ({ page, site }) => {
  await openEditor(page, site, SCATTERED);
  const start = { x: 300, y: 150 };
  await drag(page, start, offset(start, 90, 50), { button: 'right' });
  await editorSettled(page);
  const corners = () => Promise.all(['s1', 's2', 's4'].map((id) => pointOn(page, id, 0, 1)));
  const seen = await corners();
  await page.keyboard.press('Shift+N');
  expect((await poseOf(page, 'view')).rotateY).not.toBe(0);

  expect((await reloadPlain(page, site, 'view')).at(-1)).toMatchObject({ id: 'view', text: '' });
  (await corners()).forEach(({ x, y }, index) =>
    expect(Math.hypot(x - seen[index]!.x, y - seen[index]!.y)).toBeLessThan(1.5),
  );
});
