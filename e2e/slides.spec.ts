import type { Page } from '@playwright/test';
import { BUILDS, IMPRESS_0_6 } from './support/builds';
import { deckHtml } from './support/decks';
import {
  axeViolations,
  chooseFromMenu,
  drag,
  editorSettled,
  offset,
  openEditor,
  savedHtml,
  select,
  stepsOf,
} from './support/editor';
import { expect, test } from './support/fixtures';
import { reloadPlain } from './support/presented';

const ROW = [0, 1000, 2000, 3000].map((x) => `data-x="${x}" data-y="0"`);
const LINKED = `  <div id="a" class="step" data-x="0"><h1>A</h1><a href="#/b">on</a></div>
  <!-- about b -->
  <div id="b" class="step" data-x="1000"><h1>B é</h1></div>
  <div id="c" class="step" data-rel-to="b" data-rel-x="1000"><h1>C</h1></div>`;

const list = (page: Page) => page.getByRole('listbox', { name: 'Slides' });
const row = (page: Page, id: string) =>
  list(page)
    .getByRole('option')
    .filter({ has: page.getByText(`#${id}`, { exact: true }) });
const selected = (page: Page) => list(page).getByRole('option', { selected: true }).locator('small');
const places = (steps: { id: string; x: number }[]) => steps.map(({ id, x }) => `${id}@${x}`).join(' ');
const shown = async (page: Page) => places(await stepsOf(page));

async function middleOf(page: Page, id: string, part = '.grow') {
  const { x, y, width, height } = (await row(page, id).locator(part).boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

test('the list names the slides, and selects by mouse and by key', async ({ page, site }) => {
  await openEditor(page, site, ROW);
  await expect(row(page, 's2')).toHaveText(/2\s+Slide 2\s+#s2/);
  await row(page, 's1').click();
  await row(page, 's3').click({ modifiers: ['Shift'] });
  await row(page, 's2').click({ modifiers: ['ControlOrMeta'] });
  await expect(selected(page)).toHaveText(['#s1', '#s3']);
  await page.keyboard.press('End');
  await page.keyboard.press('Shift+ArrowUp');
  await expect(selected(page)).toHaveText(['#s3', '#s4']);
  expect(await shown(page)).toBe('s1@0 s2@1000 s3@2000 s4@3000');
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }
});

test('dragging a row changes the order and not the places; Esc and the way back leave the file', async ({
  page,
  site,
}) => {
  const source = await openEditor(page, site, ROW);
  await drag(page, await middleOf(page, 's1'), offset(await middleOf(page, 's3'), 0, 15), { holds: true });
  await page.keyboard.press('Escape');
  await page.mouse.up();
  expect(await savedHtml(page)).toBe(source);

  await drag(page, await middleOf(page, 's1'), offset(await middleOf(page, 's3'), 0, 15));
  expect(await shown(page)).toBe('s2@1000 s3@2000 s1@0 s4@3000');
  await page.keyboard.press('Alt+ArrowUp');
  await page.keyboard.press('Alt+ArrowUp');
  expect(await savedHtml(page)).toBe(source);
  await page.keyboard.press('ControlOrMeta+z');
  expect(places(await reloadPlain(page, site))).toBe('s2@1000 s1@0 s3@2000 s4@3000');
});

test.describe('with a finger', () => {
  test.use({ hasTouch: true });
  test('a tap selects, the grip reorders, and the rest of a row scrolls', async ({ page, site }) => {
    await openEditor(
      page,
      site,
      Array.from({ length: 40 }, (_, index) => `data-x="${index}000"`),
    );
    const session = await page.context().newCDPSession(page);
    const swipe = async ({ x, y }: { x: number; y: number }, down: number) => {
      for (let move = 0; move <= 5; move++) {
        const touchPoints = [{ x, y: y + (down * move) / 5 }];
        await session.send('Input.dispatchTouchEvent', {
          type: move ? 'touchMove' : 'touchStart',
          touchPoints,
        });
      }
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    };
    await row(page, 's2').tap();
    await expect(selected(page)).toHaveText(['#s2']);
    await swipe(await middleOf(page, 's3', '.grip'), -165);
    await expect.poll(() => shown(page)).toMatch(/^s3@2000 s1@0 s2@1000 s4/);
    const order = await shown(page);
    await swipe(await middleOf(page, 's6'), -150);
    await expect.poll(() => list(page).evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(50);
    expect(await shown(page)).toBe(order);
  });
});

for (const build of BUILDS) {
  test(`on ${build.name}, a new slide makes room, and is presented in its turn`, async ({ page, site }) => {
    site.use(build);
    await openEditor(page, site, ROW);
    await row(page, 's2').click();
    await page.keyboard.press('n');
    await row(page, 's1').click();
    await page.keyboard.press('ControlOrMeta+d');
    await row(page, 's4').click();
    await page.keyboard.press('Delete');
    const expected = 's1@0 s1-2@1000 s2@2000 slide@3000 s3@4000';
    expect(await shown(page)).toBe(expected);

    await row(page, 's2').click();
    await page.keyboard.press('e');
    await page.keyboard.press('ArrowRight');
    await expect(page.locator('.step.active')).toHaveText('New slide');
    expect(places(await reloadPlain(page, site))).toBe(expected);
  });
}

test('each edit is one undo step, back to the same bytes', async ({ page, site }) => {
  const source = await openEditor(page, site, LINKED);
  await row(page, 'b').click();
  const keys = ['ControlOrMeta+d', 'n', 'Alt+ArrowUp', 'ControlOrMeta+x', 'ControlOrMeta+v', 'Delete'];
  const states = [source];
  for (const key of keys) {
    await page.keyboard.press(key);
    states.push(await savedHtml(page));
    expect(states.at(-1), key).not.toBe(states.at(-2));
  }
  for (const state of states.slice(0, -1).reverse()) {
    await page.keyboard.press('ControlOrMeta+z');
    expect(await savedHtml(page)).toBe(state);
  }
  expect(await shown(page)).toBe('a@0 b@1000 c@2000');
});

test('renaming refuses a taken id, and takes the references along', async ({ page, site }) => {
  const source = await openEditor(page, site, LINKED, { after: 'window.later = () => impress().goto("b")' });
  await row(page, 'b').click();
  await page.keyboard.press('F2');
  await page.keyboard.type('c');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toContainText('The id "c" is in use.');
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.type('ore');
  await page.keyboard.press('Enter');
  await expect(page.locator('#a a')).toHaveAttribute('href', '#/core');
  await expect(page.getByText('A script still names "b"')).toBeVisible();
  expect(await savedHtml(page)).toBe(source.replace('#/b', '#/core').replaceAll('="b"', '="core"'));
});

test('cut and paste moves a slide, and links keep to it', async ({ page, site }) => {
  await openEditor(page, site, LINKED);
  await row(page, 'b').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Cut' }).click();
  await expect(page.locator('#a a')).toHaveAttribute('href', '#/c');
  await chooseFromMenu(page, 'Edit', 'Paste');
  await expect(page.locator('#a a')).toHaveAttribute('href', '#/b');
  expect(places(await reloadPlain(page, site))).toBe('a@0 c@2000 b@4000');
});

test('slides are copied to another deck, with their comments and their distances', async ({ page, site }) => {
  await openEditor(page, site, LINKED);
  await select(page, 'b', 'c');
  await page.keyboard.press('ControlOrMeta+c');
  await openEditor(page, site, ROW.slice(0, 2));
  await row(page, 's1').click();
  await page.keyboard.press('ControlOrMeta+v');
  expect(await savedHtml(page)).toContain(
    '  <!-- about b -->\n  <div id="b" class="step" data-x="1000"><h1>B é</h1>',
  );
  expect(places(await reloadPlain(page, site))).toBe('s1@0 b@1000 c@2000 s2@3000');
});

test('what cannot be done says why, and changes nothing', async ({ page, site }) => {
  const source = await openEditor(page, site, LINKED.replace('</h1></div>', '</h1>'));
  await row(page, 'b').click();
  await page.keyboard.press('Delete');
  await expect(page.getByText(/"b" cannot be deleted. Other slides are inside it/)).toBeVisible();
  expect(await savedHtml(page)).toBe(source);
});

for (const from of ['url', 'fileUrl'] as const) {
  test(`a slide keeps the step-N that another file styles (${from})`, async ({ page, site }) => {
    site.write('deck.css', '#step-2 h1 { color: rgb(255, 0, 0) }');
    const steps = ['One', 'Two', 'Three'].map(
      (title, at) => `<div class="step" data-x="${at}000"><h1>${title}</h1></div>`,
    );
    site.write(
      'talk.html',
      deckHtml(steps.join('\n'), { script: 'edit' }).replace(
        '<style>',
        '<link rel="stylesheet" href="deck.css">$&',
      ),
    );
    await page.goto(site[from]('talk.html'));
    await editorSettled(page);
    await row(page, 'step-2').click();
    await page.keyboard.press('Alt+ArrowDown');
    expect(places(await reloadPlain(page, site))).toBe('step-1@0 three@2000 step-2@1000');
    await expect(page.getByText('Two')).toHaveCSS('color', 'rgb(255, 0, 0)');
  });
}

test('of 2,000 slides the list holds only those in view, and scrolls under a drag', async ({
  page,
  site,
}) => {
  await openEditor(
    page,
    site,
    Array.from({ length: 2000 }, (_, at) => `data-x="${at % 50}000" data-y="${Math.floor(at / 50) * 600}"`),
  );
  expect(await list(page).getByRole('option').count()).toBeLessThan(40);
  await select(page, 's2000');
  await expect(row(page, 's2000')).toBeInViewport();
  const rowPx = await list(page).evaluate(({ scrollHeight }) => scrollHeight / 2000);
  await drag(page, await middleOf(page, 's2000'), { x: 100, y: 20 }, { holds: true });
  const scrolled = () => list(page).evaluate(({ scrollTop }) => scrollTop);
  await expect.poll(scrolled, { timeout: 20_000 }).toBeLessThan(1970 * rowPx);
  await page.mouse.up();
  expect((await stepsOf(page)).findIndex(({ id }) => id === 's2000')).toBeLessThan(1975);
  expect(await list(page).getByRole('option').count()).toBeLessThan(40);
});

test('after a change of order, an old release does not go back for the address that it wrote itself', async ({
  page,
  site,
}) => {
  site.use(IMPRESS_0_6);
  await openEditor(page, site, ROW);
  await row(page, 's4').click();
  await page.keyboard.press('Delete');
  await row(page, 's2').click();
  await page.evaluate(`addEventListener('impress:stepenter', () => ImpressJS.next(), { once: true })`);
  await page.keyboard.press('e');
  await expect(page.locator('.step.present')).toHaveId('s3');
});
