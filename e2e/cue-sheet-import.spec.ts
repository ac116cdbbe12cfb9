import { utimesSync } from 'node:fs';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import {
  axeViolations,
  drag,
  offset,
  openEditor,
  pointOn,
  poseOf,
  savedHtml,
  select,
} from './support/editor';
import { notices } from './support/files';
import { expect, test } from './support/fixtures';
import { dropFile, durations, row } from './support/timing';

const TIMED = row('data-duration="4000"', 'data-duration="6000"', 'data-duration="5000"');
const HEADER = 'id,x,y,start,duration\n';

test('the editor shows what a sheet would change, and by default leaves a dragged slide where it is', async ({
  page,
  site,
}) => {
  await openEditor(page, site, TIMED);
  const middle = await pointOn(page, 's2');
  await drag(page, middle, offset(middle, 0, 80));
  const dragged = await poseOf(page, 's2');
  const before = await savedHtml(page);
  const sheet = Buffer.from(`${HEADER}s1,0,0,0,2\ns2,1000,0,4,6\ns3,2000,0,10,5`);
  const dialog = page.getByRole('dialog', { name: 'Apply cues.csv?' });

  await dropFile(page, 'cues.csv', sheet);
  await expect(dialog.getByRole('region', { name: 'Changes to times' })).toContainText(
    /Slide 1\s+duration\s+4 s\s+2 s/,
  );
  await expect(dialog.getByRole('region', { name: 'Changes to positions' })).toContainText(`${dragged.y}`);
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  expect(await savedHtml(page)).toBe(before);

  await dropFile(page, 'cues.csv', sheet);
  await expect(dialog).toBeVisible();
  await page.keyboard.press('Enter');
  await expect.poll(() => savedHtml(page)).toBe(before.replace('"4000"', '"2000"'));

  // The sheet's starts are out of date by now, and must not undo its durations.
  await dropFile(page, 'cues.csv', sheet);
  await expect(dialog.getByRole('radio', { name: 'the durations' })).toBeChecked();
  await dialog.getByRole('checkbox', { name: 'Positions of 1 slide' }).check();
  await dialog.getByRole('button', { name: 'Apply' }).click();
  await expect(notices(page)).toContainText('moved 1 step and retimed 0 steps');
  expect((await poseOf(page, 's2')).y).toBe(0);
});

test('edited starts count in the editor, and a slide’s time is shared out as by the field', async ({
  page,
  site,
}) => {
  const substeps =
    '<p class="substep" data-duration="2000">1</p><p class="substep" data-duration="4000">2</p>';
  await openEditor(
    page,
    site,
    `<div class="step" id="a" data-duration="10000">${substeps}</div><div class="step" id="b" data-x="1000"></div>`,
  );
  await select(page, 'a');
  await page.getByLabel('Duration of slide 1').fill('7');
  await page.keyboard.press('Enter');
  await expect.poll(() => durations(page)).toEqual([2800, 1400, 2800, 5000]);
  const byField = await savedHtml(page);
  await page.evaluate('ImpressJS.undo()');

  await dropFile(page, 'starts.csv', Buffer.from('id,start,duration\na,0,10\nb,7,5'));
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('radio', { name: 'the durations' }).check();
  await expect(dialog.getByRole('checkbox', { name: 'Times of 0 slides' })).toBeVisible();
  await dialog.getByRole('radio', { name: 'the starts' }).check();
  await dialog.getByRole('button', { name: 'Apply' }).click();
  await expect.poll(() => savedHtml(page)).toBe(byField);
});

test('apply takes edited starts, names what it moves, and can be repeated with edited durations', async ({
  site,
}) => {
  const source = deckHtml(TIMED);
  const deck = site.write('talk.html', source);
  const starts = site.write('starts.csv', `${HEADER}s1,0,0,0,4\ns2,1000,0,3,6\ns3,2000,50,10,5`);
  const { stdout, stderr } = await impresario(['apply', deck, starts, '-o', '-']);
  expect(stdout).toContain('data-duration="3000"');
  expect(stderr).toContain('the sheet also moved "s3"');

  const sheet = site.write('cues.csv', `${HEADER}s1,0,0,0,2\ns2,1000,0,4,6\ns3,2000,0,10,5`);
  utimesSync(sheet, 1, 1);
  for (let round = 0; round < 2; round++) {
    expect((await impresario(['apply', deck, sheet])).status).toBe(0);
    expect(site.read('talk.html')).toBe(source.replace('"4000"', '"2000"'));
  }
});
