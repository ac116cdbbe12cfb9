import type { Page } from '@playwright/test';
import { BUILDS } from './support/builds';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { axeViolations, editorSettled, openEditor, pointOn, savedHtml } from './support/editor';
import { choose, downloadOf } from './support/files';
import { expect } from './support/fixtures';

const STEPS = `<div id="intro" class="step"><h1>Hello</h1></div>
<div id="plan" class="step" data-x="1000" data-rotate="20"><ul><li>One</li><li class="substep">Two <b id="word">words</b></li></ul></div>`;
// Only the slide on show has its real look, and only it takes the pointer.
const THEME =
  'body { pointer-events: none } .step { opacity: 0.3 } .active { opacity: 1 } .impress-on-plan li { color: navy }';

const panelOf = (page: Page) => page.locator('impresario-checks');
const rowOf = (page: Page, words: string) => panelOf(page).getByRole('listitem').filter({ hasText: words });

async function run(page: Page, summary: string): Promise<void> {
  await page.getByRole('tab', { name: 'Check' }).click();
  await expect(panelOf(page).locator('[aria-busy=true]')).toHaveCount(0);
  await panelOf(page).getByRole('button', { name: 'Run checks' }).click();
  await expect(panelOf(page).locator('[aria-busy=true]')).toHaveCount(0);
  await expect(panelOf(page).locator('[role=status]:visible, [role=alert]')).toContainText(summary);
}

async function pin(page: Page, id: string, name: string): Promise<void> {
  await page.keyboard.press('Shift+P');
  const { x, y, width, height } = (await page.locator(`#${id}`).boundingBox())!;
  await page.mouse.click(x + width / 2, y + height / 2);
  await page.getByRole('textbox', { name: 'Name' }).fill(name);
  await page.getByRole('checkbox', { name: 'Font' }).uncheck();
  await page.getByRole('button', { name: 'Pin', exact: true }).click();
  await expect(rowOf(page, name).getByRole('img', { name: 'Passed' })).toBeVisible();
}

test('changing one CSS rule turns a pinned case red in the panel and in the command', async ({
  page,
  site,
  edit,
}) => {
  site.write('theme.css', THEME);
  const deck = site.write(
    'talk.html',
    deckHtml(STEPS).replace('</head>', '<link rel="stylesheet" href="theme.css"></head>'),
  );
  await page.goto((await edit('talk.html')).url);
  await editorSettled(page);
  await pin(page, 'word', 'Navy words');
  const styles = {
    color: 'rgb(0, 0, 128)',
    'background-color': 'rgba(0, 0, 0, 0)',
    'font-size': '40px',
    'line-height': 'normal',
  };
  const pinned = { name: 'Navy words', step: 'plan', selector: '#word', styles };
  expect(JSON.parse(site.read('talk.checks.json'))).toEqual({ version: 1, cases: [pinned] });
  expect((await impresario(['check', deck, '--offline'])).status).toBe(0);

  const reloaded = page.waitForEvent('load');
  site.write('theme.css', THEME.replace('navy', 'teal'));
  await reloaded;
  await editorSettled(page);
  await run(page, '1 finding.');
  await expect(rowOf(page, 'Navy words').getByRole('img', { name: 'Failed' })).toBeVisible();
  await expect(panelOf(page).getByRole('cell')).toHaveText(['color', 'rgb(0, 0, 128)', 'rgb(0, 128, 128)']);
  expect(await impresario(['check', deck, '--offline'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('style in "plan"'),
  });
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    expect(await axeViolations(page)).toEqual([]);
  }

  await page.getByRole('button', { name: 'Accept the actual values' }).click();
  await expect(panelOf(page)).toContainText('All checks pass.');
  expect(site.read('talk.checks.json')).toContain('"color": "rgb(0, 128, 128)"');
  await page.getByRole('button', { name: 'Remove Navy words' }).click();
  await expect(rowOf(page, 'Navy words')).toHaveCount(0);
  expect(JSON.parse(site.read('talk.checks.json')).cases).toEqual([]);
  await page.getByRole('button', { name: 'Put it back' }).click();
  await expect(rowOf(page, 'Navy words')).toHaveCount(1);

  site.write('talk.checks.json', '{\n"version": 1,\n"cases": [oops]}');
  await run(page, 'talk.checks.json:3: oops is not JSON');
});

for (const build of BUILDS) {
  test(`the panel follows unsaved edits and leaves the deck as it was, on impress.js ${build.name}`, async ({
    page,
    site,
  }) => {
    site.use(build);
    const source = await openEditor(page, site, [
      'data-x="0"',
      'data-x="1000"',
      'data-x="9000" data-y="4000"',
    ]);
    const state = async () => [
      await pointOn(page, 's3'),
      await savedHtml(page),
      await page.evaluate(() => [history.length, location.hash, document.querySelector('.active')!.id]),
    ];
    // Old releases write the first address a second after they start.
    await expect(page).toHaveURL(/#\/s1$/);
    const before = await state();
    await run(page, 'All checks pass.');
    await expect(panelOf(page).getByRole('img', { name: 'Passed' })).toHaveCount(8);
    await expect(panelOf(page)).toContainText('has one more rule, unreadable');
    expect(await state()).toEqual(before);

    await page.evaluate(() => (window as any).ImpressJS.update('s2', { x: 200 }));
    await expect(panelOf(page)).toContainText('has changed');
    await run(page, '1 finding.');
    await rowOf(page, 's2, line 9').getByRole('button', { name: 'overlaps "s1"' }).click();
    await editorSettled(page);
    const [left, right] = [await pointOn(page, 's2', 0), await pointOn(page, 's2', 1)];
    expect(right.x - left.x).toBeGreaterThan(400);
    expect([left.x > 0, right.x < page.viewportSize()!.width]).toEqual([true, true]);
    await expect(page.locator('impresario-check-marks i.bad')).toHaveCount(2);

    await page.getByRole('button', { name: 'Ignore stacked on this slide' }).click();
    await expect(panelOf(page)).toContainText('All checks pass.');
    expect(await savedHtml(page)).toBe(
      source.replace('data-x="1000"', 'data-x="200" data-check-ignore="stacked"'),
    );
  });
}

test('any element can be pinned from the keyboard, under a selector that finds it alone', async ({
  page,
  site,
}) => {
  const content =
    '<h2 class="md:big present">A</h2><p>B</p><p>C <b>D</b></p><div><p class="x">E</p><p class="x">F</p></div><svg><circle r="9"/></svg>';
  await openEditor(page, site, `<div class="step">${content}</div>`, { css: 'body { font-size: 16px }' });
  await page.keyboard.press('Shift+P');
  await page.getByRole('button', { name: 'Choose from a list' }).press('Enter');
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText([
    ':scope (the slide)',
    'h2.md\\:big (A)',
    ':scope > p:nth-of-type(1) (B)',
    ':scope > p:nth-of-type(2) (C D)',
    'b (D)',
    'div (EF)',
    ':scope div > p:nth-of-type(1) (E)',
    ':scope div > p:nth-of-type(2) (F)',
    'svg',
    'circle',
  ]);
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole('combobox', { name: 'Element' }).selectOption('circle');
  await page.getByRole('textbox', { name: 'Name' }).press('Enter');
  await expect(rowOf(page, 'step-1 circle')).toBeVisible();
  await page.addStyleTag({ content: 'circle { fill: red }' });
  await run(page, '1 finding.');
  await expect(panelOf(page).getByRole('cell').first()).toHaveText('fill');
});

test('without the server, pins outlive a reload and can be downloaded and opened', async ({ page, site }) => {
  site.write(
    'talk.html',
    deckHtml(`${STEPS}<div class="step" data-rel-x="2000"><img src="gone.png"></div>`, {
      script: 'edit',
      css: THEME,
    }),
  );
  await page.goto(site.fileUrl('talk.html'));
  await editorSettled(page);
  await pin(page, 'word', 'Navy words');
  await page.reload();
  await editorSettled(page);
  await run(page, '1 finding.');
  await expect(rowOf(page, 'missing-asset')).toContainText('gone.png');
  expect(await axeViolations(page)).toEqual([]);

  const { name, bytes } = await downloadOf(page, () =>
    panelOf(page).getByRole('button', { name: 'Download' }).click(),
  );
  const path = site.write(name, bytes);
  await panelOf(page).getByRole('button', { name: 'Discard' }).click();
  await expect(rowOf(page, 'Navy words')).toHaveCount(0);
  await choose(page, path, () => panelOf(page).getByRole('button', { name: 'Open…' }).click());
  await expect(rowOf(page, 'Navy words')).toHaveCount(1);

  await page.goto(site.url('talk.html'));
  await editorSettled(page);
  await run(page, '1 finding.');
  await expect(rowOf(page, 'Navy words')).toHaveCount(1);
});

test('the server writes only a sound checks file, over the version that was read', async ({ site, edit }) => {
  site.write('talk.html', deckHtml(STEPS));
  const server = await edit('talk.html');
  const put = async (body: string, headers = {}) =>
    (await server.call('checks', { method: 'PUT', body, headers: { 'If-Match': '""', ...headers } })).status;
  const sound = '{ "version": 1, "cases": [] }';
  expect(await put(sound, { 'X-Impresario-Token': undefined })).toBe(403);
  expect(await put('{ "version": 1 }')).toBe(422);
  expect(await put(sound)).toBe(200);
  expect(await put(`${sound}\n`)).toBe(412);
  expect(site.read('talk.checks.json')).toBe(sound);
});
