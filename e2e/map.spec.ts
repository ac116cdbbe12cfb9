import type { Page } from '@playwright/test';
import { deckHtml } from './support/decks';
import {
  axeViolations,
  drag,
  editorSettled,
  offset,
  openEditor,
  pointOn,
  poseOf,
  select,
} from './support/editor';
import { expect, test } from './support/fixtures';

const GRID = [0, 1, 2, 3, 4, 5].map(
  (at) => `data-x="${(at % 3) * 1000}" data-y="${Math.floor(at / 3) * 700}"`,
);

const widthOf = async (page: Page, id: string) => (await page.locator(`#${id}`).boundingBox())!.width;
const selected = (page: Page) =>
  page.getByRole('listbox', { name: 'Slides' }).getByRole('option', { selected: true }).locator('small');

async function middleOf(page: Page, selector: string) {
  const { x, y, width, height } = (await page.locator(selector).boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

async function expectInMiddle(page: Page, id: string, withinPx = 3) {
  await editorSettled(page);
  const [slide, free] = [await pointOn(page, id), await middleOf(page, 'impresario-shell .free')];
  expect(Math.hypot(slide.x - free.x, slide.y - free.y)).toBeLessThan(withinPx);
}

async function expectCleanInBothThemes(page: Page) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
}

test('the editor opens on the slide in the address, or else past a far and a huge one', async ({
  page,
  site,
}) => {
  await openEditor(page, site, [...GRID, 'data-x="90000"', 'data-z="-10" data-scale="40"']);
  expect(await widthOf(page, 's1')).toBeGreaterThan(150);
  await expect(page).toHaveURL(/#\/s1$/);
  await page.reload();
  await editorSettled(page);
  expect(await widthOf(page, 's1')).toBeLessThan(300);
  await page.keyboard.press('Shift+1');
  await expect(page.locator('#s7')).toBeInViewport();

  for (const id of ['s5', 's1']) {
    await page.goto('about:blank');
    await page.goto(site.url(`talk.html#/${id}`));
    await expectInMiddle(page, id);
    expect(await widthOf(page, id)).toBeGreaterThan(500);
  }
});

test('the small map shows once zoomed in, and moves the view by pointer and by key', async ({
  page,
  site,
}) => {
  await openEditor(page, site, GRID);
  const map = page.getByRole('group', { name: 'Small map' });
  await expect(map).toBeHidden();
  await select(page, 's1');
  await page.keyboard.press('Shift+2');
  await expectInMiddle(page, 's1');
  const [box, frame] = [(await map.boundingBox())!, await middleOf(page, 'impresario-small-map .frame')];
  expect(frame.x).toBeLessThan(box.x + box.width / 3);
  expect(frame.y).toBeLessThan(box.y + box.height / 2);
  await expectCleanInBothThemes(page);

  const pxPerUnit = (box.width - 16) / 2800;
  await map.click({ position: { x: box.width / 2 + 1000 * pxPerUnit, y: box.height / 2 + 350 * pxPerUnit } });
  await expectInMiddle(page, 's6', 20);
  const from = await middleOf(page, 'impresario-small-map .frame');
  await drag(page, from, offset(from, -1000 * pxPerUnit, 0));
  await expectInMiddle(page, 's5', 30);
  const before = await pointOn(page, 's5');
  await map.press('ArrowLeft');
  expect((await pointOn(page, 's5')).x).toBeGreaterThan(before.x + 100);
  expect((await poseOf(page, 's1')).x).toBe(0);
  await page.keyboard.press('Shift+1');
  await expect(map).toBeHidden();
});

test('a slide is worked on alone: those over and under it are faint and out of reach', async ({
  page,
  site,
}) => {
  await openEditor(page, site, [
    'data-z="-5" data-scale="3"',
    'data-x="0"',
    'data-x="200" data-y="100" data-scale=".2"',
    'data-x="4000"',
  ]);
  const opacities = () =>
    page.locator('.step').evaluateAll((steps) => steps.map((step) => +getComputedStyle(step).opacity < 0.5));
  await select(page, 's2');
  await page.keyboard.press('i');
  await expectInMiddle(page, 's2');
  await expect(page.getByRole('button', { name: 'Work on it alone' })).toHaveAttribute(
    'aria-pressed',
    'true',
  );
  expect(await opacities()).toEqual([true, false, true, false]);
  const from = await pointOn(page, 's3');
  await drag(page, from, offset(from, 30, 0));
  expect([(await poseOf(page, 's2')).x > 0, (await poseOf(page, 's3')).x]).toEqual([true, 200]);
  await page.keyboard.press('Escape');
  await expect.poll(opacities).toEqual([false, false, false, false]);
  await page.mouse.click(from.x, from.y);
  await expect(selected(page)).toHaveText(['#s3']);
});

test('Mod+K finds an action, or a slide by its words or number', async ({ page, site }) => {
  const steps = `<div id="a" class="step" data-x="0"><h1>Start</h1></div>
    <div id="b" class="step" data-x="1000"><h1>Food</h1><p>A <b>Cr</b>ème brûlée &lt;i&gt;</p></div>
    <div id="c" class="step" data-x="2000"><h1>End</h1><div class="notes">Thank the cook</div></div>`;
  await openEditor(page, site, steps);
  const results = page.getByRole('listbox', { name: 'Results' }).getByRole('option');
  const find = async (query: string) => {
    await page.keyboard.press('ControlOrMeta+k');
    await page.keyboard.type(query);
  };
  await find('BRULEE creme');
  await expect(results).toHaveText([/2\s+Food[^]*brûlée <i>/]);
  await expectCleanInBothThemes(page);
  await page.keyboard.press('Enter');
  await expect(selected(page)).toHaveText(['#b']);
  await expectInMiddle(page, 'b');

  await find('duplicate');
  await page.keyboard.press('Enter');
  await expect(page.locator('.step')).toHaveCount(4);
  await page.keyboard.press('ControlOrMeta+z');
  await find('cook');
  await results.click();
  await expect(selected(page)).toHaveText(['#c']);
  await find('1');
  await page.keyboard.press('Enter');
  await expect(selected(page)).toHaveText(['#a']);

  await find('');
  expect(await results.count()).toBeGreaterThan(40);
  await page.keyboard.press('ArrowUp');
  await expect(results.last()).toBeInViewport();
  await expectCleanInBothThemes(page);
  await page.keyboard.type('no such thing');
  await expect(page.getByText('No action or slide has these words.')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(selected(page)).toHaveText(['#a']);
  await expect(page.locator('.step')).toHaveCount(3);
});

test('panels are resized by pointer and by key, remember it, and leave a tablet its canvas', async ({
  page,
  site,
}) => {
  site.write('talk.html', deckHtml(GRID, { script: 'edit' }));
  await page.goto(site.url('talk.html'));
  await editorSettled(page);
  const edge = (side: string) => page.getByRole('separator', { name: `Resize the ${side} panel` });
  const sizes = () =>
    Promise.all(
      ['Left', 'Right', 'Bottom'].map(async (side) => {
        const box = (await page.getByRole('region', { name: `${side} panel` }).boundingBox())!;
        return side === 'Bottom' ? box.height : box.width;
      }),
    );
  const usual = await sizes();
  for (const [side, right, down] of [
    ['left', 90, 0],
    ['bottom', 0, -40],
  ] as const) {
    const from = await middleOf(page, `.${side} > .resizer`);
    await drag(page, from, offset(from, right, down));
  }
  await edge('right').press('Shift+ArrowLeft');
  const from = await middleOf(page, '.left > .resizer');
  await drag(page, from, offset(from, -50, 0), { holds: true });
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await page.reload();
  await editorSettled(page);
  expect(await sizes()).toEqual([usual[0]! + 90, usual[1]! + 64, usual[2]! + 40]);

  await edge('right').press('End');
  await page.setViewportSize({ width: 820, height: 1100 });
  await expect
    .poll(async () => (await page.locator('impresario-shell .free').boundingBox())!.width)
    .toBe(240);
  await page.setViewportSize({ width: 1280, height: 720 });
  for (const side of ['left', 'right', 'bottom']) await edge(side).dblclick();
  expect(await sizes()).toEqual(usual);
});
