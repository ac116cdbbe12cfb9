import { BUILDS } from './support/builds';
import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { editorSettled, openEditor, savedHtml, select } from './support/editor';
import { press, visit } from './support/files';
import { expect } from './support/fixtures';
import { colourDeck, Video } from './support/record';
import { durations, row } from './support/timing';

for (const build of BUILDS.filter(({ hasPlugins }) => hasPlugins)) {
  test(`the editor shows the slides after a blackout on ${build.name}`, async ({ page, site }) => {
    site.use(build);
    await openEditor(page, site, row('', ''));
    await page.evaluate('ImpressJS.edit(false)');
    await page.keyboard.press('b');
    await expect(page.locator('#s1')).toBeHidden();
    await page.keyboard.press('e');
    await editorSettled(page);
    await expect(page.locator('#s2')).toBeInViewport();
    await page.evaluate('ImpressJS.edit(false)');
    await expect(page.locator('#s1')).toBeVisible();
    await page.keyboard.press('b');
    await expect(page.locator('#s1'), 'the plugin knows that the first has ended').toBeHidden();
  });
}

test('a switch has one cue wait, and a deletion names only its own slide', async ({ page, site }) => {
  const source = await openEditor(
    page,
    site,
    `<div id="a" class="step"><p class="substep">1</p></div><div id="b" class="step" data-x="1000"></div><div id="c" class="step" data-x="2000"></div>`,
    {
      after: `var heard = []; document.addEventListener('impresario:change', ({ detail }) => heard.push(detail.ids))`,
    },
  );
  const wait = page.getByRole('switch', { name: 'Wait for a key' });
  await page.getByRole('button', { name: /^Substep 1/ }).click();
  await wait.check();
  expect(await savedHtml(page)).toBe(source.replace('class="substep">', 'class="substep" data-wait="">'));
  await expect(page.getByRole('button', { name: /Waits for a key/ })).toHaveAccessibleName(/^Substep 1/);
  await wait.press('Space');
  expect(await savedHtml(page)).toBe(source);

  await page.getByRole('button', { name: /^Slide 2/ }).click();
  await page.keyboard.press('Delete');
  expect(await page.evaluate('heard')).toEqual([['a'], ['a'], ['b']]);
});

test('a style sheet that is saved during a rehearsal waits until its times are kept', async ({
  page,
  site,
  edit,
}) => {
  site.write('look.css', 'h1 { color: red }');
  site.write(
    'talk.html',
    deckHtml(row('', '')).replace('</head>', '<link rel="stylesheet" href="look.css"></head>'),
  );
  const { url } = await edit('talk.html');
  await page.addInitScript(`EventSource = class extends EventSource { constructor(url) { super(url);
    this.addEventListener('message', ({ data }) => (window.assetChanges = JSON.parse(data).assetChanges)); } }`);
  await visit(page, url);
  await press(page, 'Rehearse');
  await page.keyboard.press('Space');
  site.write('look.css', 'h1 { color: blue }');
  await page.waitForFunction('window.assetChanges > 0');
  await page.keyboard.press('Space');
  await press(page, 'Keep');
  await expect(page.locator('#s1 h1')).toHaveCSS('color', 'rgb(0, 0, 255)');
  await expect(page.locator('#impress [data-duration]')).toHaveCount(2);
});

test('Record films the times of the timeline, where they differ from the play(ms) queue', async ({
  page,
  site,
  edit,
}) => {
  const after = 'ImpressJS.play(2000); ImpressJS.play(400)';
  site.write(
    'talk.html',
    colourDeck(['', ''], { script: 'play', after, rootAttributes: 'data-transition-duration="0"' }),
  );
  await visit(page, (await edit('talk.html')).url);
  await select(page, 's1');
  await page.getByLabel('Duration of slide 1').fill('0.6');
  await page.keyboard.press('Enter');
  expect(await durations(page)).toEqual([600, 400]);
  await page.locator('impresario-toolbar').getByRole('button', { name: 'Record', exact: true }).click();
  await page.getByRole('dialog').getByLabel('Size').selectOption('640 × 360');
  await page.getByLabel('Frames a second').selectOption('15');
  await page.getByLabel('Load nothing').check();
  const [download] = await Promise.all([
    page.waitForEvent('download', { timeout: 80_000 }),
    page.getByRole('dialog').getByRole('button', { name: 'Record' }).click(),
  ]);
  const video = new Video(await download.path());
  expect([video.frames.length, video.shownAt(8), video.shownAt(9)]).toEqual([15, 0, 1]);
});
