import type { Page } from '@playwright/test';
import { openEditor, poseOf, savedHtml, select } from './support/editor';
import { expect, test } from './support/fixtures';

const ROW = ['data-x="0"', 'data-x="1000"', 'data-x="2000"'];

async function run(page: Page, query: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.insertText(query);
  await page.keyboard.press('Enter');
}

test('Mod+K finds commands by the words that people use for them', async ({ page, site }) => {
  await openEditor(page, site, ROW);
  await select(page, 's2');
  await page.keyboard.press('n');
  await page.keyboard.press('ControlOrMeta+k');
  const wanted = {
    'Add slide': ['new slide', 'slide new', 'create a step', 'insert page', 'new sl'],
    Delete: ['remove slide', 'delete this step', 'erase the selected slides'],
    Duplicate: ['clone slide'],
    'Circle layout': ['circle', 'arrange in a circle', 'ring'],
    'Cube layout': ['cube'],
    'Zoom in': ['zoom in'],
    'Rotate to an angle…': ['rotate', 'rotation', 'turn slide', 'rotate 45'],
    'Rotate slide 90° anticlockwise': ['rotate left', 'turn counterclockwise'],
    'Scale to a size…': ['scale', 'resize slide'],
    'Align centres across': ['center horizontally'],
    'Export…': ['pdf', 'export to powerpoint'],
    Present: ['start slideshow'],
    'Keys and gestures': ['keyboard shortcuts', 'help'],
    'Add images…': ['insert image'],
    'Show earlier': ['move slide up'],
    'Dark theme': ['dark mode'],
  };
  const found: Record<string, string[]> = {};
  for (const query of Object.values(wanted).flat()) {
    await page.getByRole('combobox', { name: 'Find an action or a slide' }).fill(query);
    const names = await page.locator('impresario-palette [aria-selected=true] .grow').allInnerTexts();
    (found[names.join()] ??= []).push(query);
  }
  expect(found).toEqual(wanted);
});

test('commands rotate and scale the selection, or lead to the field', async ({ page, site }) => {
  const source = await openEditor(page, site, ROW);
  // Nothing is selected, and no other command may run in place of the one that was meant.
  await run(page, 'remove slide');
  await expect(page.getByRole('option', { selected: true })).toContainText('Delete');
  await page.keyboard.press('Escape');

  await select(page, 's2');
  await run(page, 'rotate right');
  await run(page, 'make bigger');
  expect(await poseOf(page, 's2')).toMatchObject({ x: 1000, y: 0, rotateZ: 90, scale: 2 });
  await page.keyboard.press('Alt+3');
  await run(page, 'rotate');
  await expect(page.getByLabel('Rotation Z')).toBeFocused();
  await page.keyboard.type('25');
  await page.keyboard.press('Enter');
  expect((await poseOf(page, 's2')).rotateZ).toBe(25);
  await run(page, 'straighten');
  await run(page, 'reset size');
  expect(await savedHtml(page)).toBe(source);

  await select(page, 's1', 's3');
  await run(page, 'rotate left');
  expect(await poseOf(page, 's3')).toMatchObject({ x: 1000, y: -1000, rotateZ: -90 });
  for (const [query, name] of [
    ['move slide', 'x'],
    ['resize', 'scale'],
    ['duration', 'duration'],
    ['transition', 'transition'],
  ]) {
    await run(page, query);
    await expect(page.locator(`impresario-inspector [name=${name}]`)).toBeFocused();
  }

  await select(page, 's2');
  await run(page, 'select an element');
  await run(page, 'remove slide');
  await expect(page.locator('.step')).toHaveText(['Slide 1', 'Slide 3']);
});
