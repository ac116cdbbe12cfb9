import type { Page } from '@playwright/test';
import { rotationMatrix } from '../deck/placement/space';
import {
  axeViolations,
  chooseFromMenu,
  drag,
  editorSettled,
  handle,
  offset,
  openEditor,
  pointOn,
  poseOf,
  savedHtml,
  select,
  stepsOf,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { expectPresented, expectToReload } from './support/plain';

const at = (x: number, y: number, more = '') => `data-x="${x}" data-y="${y}" ${more}`.trim();
const DECK = [at(0, 0), at(1000, 300), at(2600, 100), at(1300, 1400)];

const title = (page: Page) => page.locator('impresario-inspector h2');
const column = async (page: Page, field: string) => (await stepsOf(page)).map((step) => step[field]);

async function press(page: Page, key: string): Promise<void> {
  await page.keyboard.press(key);
  await editorSettled(page);
}

test('click, Shift-click, marquee, all, all later, and Esc', async ({ page, site }) => {
  await openEditor(page, site, DECK);
  const click = async (id: string) => {
    const { x, y } = await pointOn(page, id, 0.2, 0.3);
    await page.mouse.click(x, y);
  };
  await click('s2');
  await expect(title(page)).toHaveText('2. Slide 2');
  await page.keyboard.down('Shift');
  for (const id of ['s1', 's4', 's2']) await click(id);
  await page.keyboard.up('Shift');
  await expect(title(page)).toHaveText('2 slides');
  await drag(page, await pointOn(page, 's3', 0.5, 1.5), await pointOn(page, 's1', 0.9, 0.9));
  await expect(title(page)).toHaveText('3 slides');
  await page.keyboard.press('Control+a');
  await expect(title(page)).toHaveText('4 slides');
  await page.keyboard.press('Escape');
  await expect(title(page)).toHaveText('talk.html');
  const { x, y } = await pointOn(page, 's3', 0.2, 0.3);
  await page.mouse.click(x, y, { button: 'right' });
  await page.getByRole('menuitem', { name: 'Select all later slides' }).click();
  await expect(title(page)).toHaveText('2 slides');
});

test('slides on one spot can each be picked, and a small one wins over the large one around it', async ({
  page,
  site,
}) => {
  const steps = `${['A', 'B', 'C'].map((name) => `<div class="step" data-x="0" data-y="0">${name}</div>`).join('')}
    <div id="small" class="step" data-x="1500" data-scale="0.3">Small</div><div class="step" data-x="1500" data-scale="2">Large</div>
    <div class="step" style="background:none" data-x="700" data-scale="4"></div>`;
  await openEditor(page, site, steps);
  for (const [index, name] of ['3. C', '2. B', '1. A'].entries()) {
    const { x, y } = await pointOn(page, 'step-1', 0.15 + index * 0.3, 0.25);
    await page.mouse.click(x, y);
    await expect(title(page)).toHaveText(name);
  }
  const from = await pointOn(page, 'step-1', 0.2, 0.7);
  await drag(page, from, offset(from, 0, 60));
  expect((await column(page, 'y')).map(Math.sign)).toEqual([1, 0, 0, 0, 0, 0]);
  const { x, y } = await pointOn(page, 'small');
  await page.mouse.click(x, y);
  await expect(title(page)).toHaveText('4. Small');
  await page.mouse.click(x, y, { button: 'right' });
  await page.getByRole('menuitemcheckbox', { name: 'Large' }).click();
  await expect(title(page)).toHaveText('5. Large');
});

test('a group moves, turns and scales about its centre, each as one undo step', async ({ page, site }) => {
  const source = await openEditor(page, site, [
    at(0, 0),
    at(1000, 0, 'data-rotate="180"'),
    at(2600, 1500),
    at(-1500, -1400),
  ]);
  await select(page, 's1', 's2');
  const centre = await handle(page, 'Move');
  await drag(page, await handle(page, 'Rotate'), [offset(centre, 50, -50), offset(centre, 90, 0)]);
  expect((await stepsOf(page)).slice(0, 2)).toMatchObject([
    { x: 500, y: -500, rotateZ: 90 },
    { x: 500, y: 500, rotateZ: 270 },
  ]);
  const corner = await handle(page, 'Scale');
  await drag(page, corner, offset(centre, (corner.x - centre.x) / 2, (corner.y - centre.y) / 2), {
    during: 'Alt',
  });
  expect((await stepsOf(page)).slice(0, 2)).toMatchObject([
    { x: 500, y: -250, scale: 0.5 },
    { x: 500, y: 250, scale: 0.5 },
  ]);
  await drag(page, centre, offset(centre, 33, 21));
  const [first, second] = await stepsOf(page);
  expect([first.x > 500, second.x - first.x, second.y - first.y]).toEqual([true, 0, 500]);
  await expectToReload(page, site);
  for (let count = 0; count < 3; count++) await page.keyboard.press('Control+z');
  expect(await savedHtml(page)).toBe(source);
});

test('align and distribute go by the real edges', async ({ page, site }) => {
  await openEditor(page, site, [
    at(0, 0),
    at(900, 300, 'data-scale="0.5"'),
    at(3000, 100, 'data-rotate="90"'),
  ]);
  await page.keyboard.press('Control+a');
  await page.getByRole('button', { name: 'Align top' }).click();
  expect(await column(page, 'y')).toEqual([-50, -175, 100]);
  await chooseFromMenu(page, 'Arrange', 'Distribute across');
  expect(await column(page, 'x')).toEqual([0, 1575, 3000]);
  await page.keyboard.press('Alt+d');
  expect(await column(page, 'x')).toEqual([2850, 3050, 3000]);
  await expectToReload(page, site);
});

test('the inspector sets every field, shows mixed values, clamps, and names a bad one', async ({
  page,
  site,
}) => {
  await openEditor(page, site, DECK);
  await select(page, 's1', 's2');
  const inspector = page.locator('impresario-inspector');
  await expect(inspector.getByLabel('Position X')).toHaveAttribute('placeholder', 'Mixed');
  const typed = {
    'Position Y': '-40',
    'Position Z': '2,5',
    'Rotation X': '10',
    'Rotation Y': '20°',
    'Rotation Z': '370',
    Scale: '-3',
    'Transition (ms)': '400',
  };
  for (const [label, text] of Object.entries(typed)) {
    await inspector.getByLabel(label).focus();
    await page.keyboard.type(text);
    await page.keyboard.press('Tab');
  }
  await inspector.getByLabel('Rotation order').selectOption('zyx');
  await inspector.getByLabel('Position Y').press('Shift+ArrowUp');
  const pose = { y: -30, z: 2.5, rotateX: 10, rotateY: 20, rotateZ: 370, scale: 0.001, rotateOrder: 'zyx' };
  expect((await stepsOf(page)).slice(0, 2)).toMatchObject([
    { ...pose, x: 0 },
    { ...pose, x: 1000 },
  ]);
  await inspector.getByLabel('Scale').fill('big');
  await page.keyboard.press('Enter');
  await expect(page.locator('impresario-notices')).toContainText('scale must be a number, not "big"');
  await expect(inspector.getByLabel('Scale')).toHaveValue('0.001');
  expect((await expectToReload(page, site)).match(/data-transition-duration="400"/g)).toHaveLength(2);
});

test('a value that is typed and then left by clicking another slide goes to the first', async ({
  page,
  site,
}) => {
  await openEditor(page, site, DECK);
  await select(page, 's1');
  await page.getByLabel('Position X').fill('-77');
  const { x, y } = await pointOn(page, 's4', 0.2, 0.3);
  await page.mouse.click(x, y);
  expect(await column(page, 'x')).toEqual([-77, 1000, 2600, 1300]);
});

for (const rotateOrder of ['xyz', 'zyx', 'yzx']) {
  test(`under the order ${rotateOrder} each 3D handle changes its own angle, the way the pointer goes`, async ({
    page,
    site,
  }) => {
    await openEditor(page, site, [
      DECK[0],
      at(1200, 600, `data-rotate="90" data-rotate-order="${rotateOrder}"`),
      DECK[2],
      DECK[3],
    ]);
    await select(page, 's2');
    for (const [name, field] of [
      ['Tilt', 'rotateX'],
      ['Turn', 'rotateY'],
    ]) {
      const before = await poseOf(page, 's2');
      const knob = await handle(page, name);
      await drag(page, knob, offset(knob, 40, 40));
      const after = await poseOf(page, 's2');
      expect(after).toEqual({ ...before, [field]: after[field] });
      const [right, down] = rotationMatrix(after).slice(8, 10);
      expect(right + down).toBeCloseTo(Math.sin((20 * Math.PI) / 180), 2);
      await page.keyboard.press('Control+z');
    }
    const knob = await handle(page, 'Depth');
    await drag(page, knob, offset(knob, 0, -40));
    expect((await poseOf(page, 's2')).z).toBeLessThan(-50);
    await expectToReload(page, site);
  });
}

test('a cube is built with the mouse alone', async ({ page, site }) => {
  const css = '.step { width: 600px; height: 600px }';
  await openEditor(page, site, [at(0, 0), at(900, 0), at(1800, 0), at(2700, 0), at(0, -900), at(0, 900)], {
    css,
  });
  const view = async (name: string) => {
    await page.getByRole('button', { name }).click();
    await editorSettled(page);
  };
  const turn = async (id: string, name: string, right: number, down: number) => {
    const { x, y } = await pointOn(page, id, 0.25, 0.25);
    await page.mouse.click(x, y);
    const knob = await handle(page, name);
    await drag(page, knob, offset(knob, right, down));
  };
  /** Drags a face to within a few pixels of a spot, counted in the deck's pixels from the middle of the first. */
  const drop = async (id: string, right: number, down: number) => {
    const [left, origin] = [await page.locator('#s1').boundingBox(), await pointOn(page, 's1')];
    const pixels = Math.max(left!.width, left!.height) / 600;
    await drag(page, await pointOn(page, id), offset(origin, right * pixels + 3, down * pixels - 3));
  };

  await view('Front view');
  await turn('s2', 'Turn', 180, 0);
  await turn('s3', 'Turn', -360, 0);
  await turn('s4', 'Turn', -180, 0);
  await turn('s5', 'Tilt', 0, -180);
  await turn('s6', 'Tilt', 0, 180);
  await drop('s5', 0, -300);
  await drop('s6', 0, 300);
  await view('Top view');
  await drop('s2', 300, -300);
  await drop('s4', -300, -300);
  await drop('s3', 0, -600);
  await view('Side view');
  await drop('s5', 300, -300);
  await drop('s6', 300, 300);

  expect((await stepsOf(page)).map(({ x, y, z, rotateX, rotateY }) => [x, y, z, rotateX, rotateY])).toEqual([
    [0, 0, 0, 0, 0],
    [300, 0, -300, 0, 90],
    [0, 0, -600, 0, -180],
    [-300, 0, -300, 0, -90],
    [0, -300, -300, 90, 0],
    [0, 300, -300, -90, 0],
  ]);
  await expectToReload(page, site);
});

test('the camera fits all, fits the selection, flies to a slide, and shows what the audience sees', async ({
  page,
  site,
}) => {
  await openEditor(page, site, [
    DECK[0],
    at(1500, 300, 'data-z="900" data-rotate="40" data-rotate-y="30" data-scale="2"'),
    DECK[2],
  ]);
  const free = (await page.locator('impresario-shell .free').boundingBox())!;
  const fill = async (...ids: string[]) => {
    const boxes = await Promise.all(ids.map(async (id) => (await page.locator(`#${id}`).boundingBox())!));
    const margins = [
      Math.min(...boxes.map(({ x }) => x)) - free.x,
      Math.min(...boxes.map(({ y }) => y)) - free.y,
      free.x + free.width - Math.max(...boxes.map(({ x, width }) => x + width)),
      free.y + free.height - Math.max(...boxes.map(({ y, height }) => y + height)),
    ];
    return Math.round(Math.min(...margins));
  };
  expect(await fill('s1', 's2', 's3')).toBe(56);
  await select(page, 's1');
  await press(page, 'Shift+2');
  expect(await fill('s1')).toBe(56);
  await press(page, 'Shift+1');
  const { x, y } = await pointOn(page, 's2', 0.3, 0.7);
  await page.mouse.dblclick(x, y);
  await editorSettled(page);
  const { width, height } = (await page.locator('#s2').boundingBox())!;
  expect([await fill('s2'), width / height]).toEqual([56, expect.closeTo(1.6, 2)]);

  await press(page, 'Shift+0');
  await expect(page.locator('impresario-inspector')).toBeHidden();
  const seen = await Promise.all(['#s1', '#s2'].map((id) => page.locator(id).boundingBox()));
  await page.keyboard.press('e');
  await expectPresented(page, 's2');
  for (const [index, id] of ['#s1', '#s2'].entries()) {
    const shown = Object.values((await page.locator(id).boundingBox())!);
    expect(Object.values(seen[index]!)).toEqual(shown.map((value) => expect.closeTo(value, 0)));
  }
});

test("the preview has the deck's impress.js make the move, then returns", async ({ page, site }) => {
  await openEditor(page, site, DECK, { rootAttributes: 'data-transition-duration="100"' });
  await select(page, 's3');
  const before = await pointOn(page, 's3');
  await page.evaluate(() => {
    const entered: string[] = ((window as any).entered = []);
    document.addEventListener('impress:stepenter', (event) => entered.push((event.target as Element).id));
  });
  await page.getByRole('button', { name: 'Preview the move into it' }).click();
  await expect.poll(() => page.evaluate('entered')).toEqual(['s2', 's3']);
  await expect(page.locator('[aria-label="Move"]')).toBeVisible();
  expect(await pointOn(page, 's3')).toEqual(before);
});

test('in a long deck, slides out of view go unrendered, and all come back for presenting', async ({
  page,
  site,
}) => {
  await openEditor(
    page,
    site,
    Array.from({ length: 150 }, (_, index) => at((index % 15) * 1000, Math.floor(index / 15) * 700)),
  );
  await select(page, 's1');
  await press(page, 'Shift+2');
  await expect(page.locator('#s150')).toBeHidden();
  await select(page, 's149');
  await press(page, 'Shift+2');
  await expect(page.locator('#s150')).toBeVisible();
  await page.keyboard.press('e');
  await expect(page.locator('.step:visible')).toHaveCount(150);
});

test('menus work from the keyboard, and the ? sheet lists the keys that they show', async ({
  page,
  site,
}) => {
  await openEditor(page, site, DECK);
  await page
    .locator('impresario-toolbar')
    .getByRole('button', { name: 'Arrange', exact: true })
    .press('Enter');
  await expect(page.getByRole('menu', { name: 'Arrange' })).toBeFocused();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Later slides follow' })).toHaveAttribute(
    'aria-pressed',
    'true',
  );
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog').locator('p', { hasText: 'Redo' })).toContainText(
    'Ctrl+Shift+Z, Ctrl+Y',
  );
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing in the ${colorScheme} overlay`, async ({ page, site }) => {
    await page.emulateMedia({ colorScheme });
    await openEditor(page, site, DECK);
    await select(page, 's1', 's2');
    await page.locator('impresario-toolbar').getByRole('button', { name: 'View', exact: true }).click();
    expect(await axeViolations(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await page.keyboard.press('?');
    await expect(page.getByRole('dialog')).toBeVisible();
    expect(await axeViolations(page)).toEqual([]);
  });
}
