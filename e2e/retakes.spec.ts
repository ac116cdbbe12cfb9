import type { Page } from '@playwright/test';
import { deckHtml } from './support/decks';
import { axeViolations, chooseFromMenu, savedHtml, select } from './support/editor';
import { notices, press, pressSave, saveStatus, visit } from './support/files';
import { expect } from './support/fixtures';
import { speak, test } from './support/microphone';

const review = (page: Page) => page.getByRole('dialog', { name: /^Keep th/ });
const box = (page: Page, name: string | RegExp) => review(page).getByRole('checkbox', { name });

/** Each row's label, after `+` if it is ticked and `-` if not. */
const expectRows = (page: Page, ...rows: string[]) =>
  expect
    .poll(() =>
      review(page)
        .getByRole('checkbox')
        .evaluateAll((boxes: HTMLInputElement[]) =>
          boxes.map(
            (box) => (box.checked ? '+' : '-') + box.labels![0]!.innerText.replace(/\s+/g, ' ').trim(),
          ),
        ),
    )
    .toEqual(rows);

async function sayAndGoOn(page: Page): Promise<void> {
  await speak(page);
  await page.keyboard.press('Space');
}

/** Slides without ids, each placed after the one before, so that one takes the place of another that is deleted. */
const deckOf = (...titles: string[]) =>
  deckHtml(titles.map((title) => `<div class="step" data-rel-x="1000"><h1>${title}</h1></div>`).join('\n'), {
    rootAttributes: 'data-transition-duration="0"',
  });

const narratedTitles = async (page: Page) =>
  [...(await savedHtml(page)).matchAll(/data-narration="voice\/([a-z]+).*?<h1>(.*?)</g)].map(
    ([, clip, title]) => `${title}: ${clip}`,
  );

test.beforeEach(({ context }) => context.grantPermissions(['microphone']));

test('a retake comes back to the review, and discarding it costs no other take or choice', async ({
  page,
  context,
  site,
  edit,
}) => {
  site.write('talk.html', deckOf('Moon', 'Sun'));
  await visit(page, (await edit('talk.html')).url);
  await press(page, 'Record voice');
  await sayAndGoOn(page);
  await sayAndGoOn(page);
  await box(page, 'Moon').uncheck();

  await press(page, 'Retake Sun');
  await sayAndGoOn(page);
  await expectRows(page, '-1 Moon', '-2 Sun, take 1', '+2 Sun, take 2 New');
  await expect(review(page).getByRole('button', { name: 'Listen to Sun, take 2' })).toBeFocused();
  expect(await axeViolations(page)).toEqual([]);
  await press(page, 'Discard');
  await expectRows(page, '-1 Moon', '+2 Sun');
  await expect(review(page).getByRole('button', { name: 'Discard 2 takes' })).toBeVisible();
  await press(page, 'Bring back');
  await expectRows(page, '-1 Moon', '-2 Sun, take 1', '+2 Sun, take 2 New');

  // A retake that cannot start comes back too.
  await context.clearPermissions();
  await context.grantPermissions([]);
  await press(page, 'Retake Moon');
  await expect(review(page).getByRole('alert')).toContainText('not allowed to use the microphone');
  await context.grantPermissions(['microphone']);

  // The page goes in the middle of a retake. The choices, and which takes are the new ones, outlast it.
  await box(page, 'Sun, take 1').check();
  await press(page, 'Retake Moon');
  await speak(page);
  await speak(page);
  await page.reload();
  await press(page, 'Review');
  await expectRows(page, '-1 Moon, take 1', '+1 Moon, take 2 New', '+2 Sun, take 1', '-2 Sun, take 2');
  await press(page, 'Discard');
  await expect(notices(page)).toContainText('3 takes of your voice are waiting');

  // Keep throws away none of the takes that were left unticked.
  await press(page, 'Review');
  await press(page, 'Keep');
  await expect.poll(() => narratedTitles(page)).toEqual(['Sun: sun']);
  await expect(notices(page)).toContainText('2 takes of your voice are waiting');
  await press(page, 'Discard the unticked takes');
  await press(page, 'Bring back');
  await expectRows(page, '-1 Moon', '-2 Sun In place of its clip New');
});

test('waiting takes follow their slides through edits and changes on disk', async ({ page, site, edit }) => {
  site.write('talk.html', deckOf('Moon', 'Sun', 'Wind'));
  await visit(page, (await edit('talk.html')).url);
  await press(page, 'Record voice');
  for (let slide = 0; slide < 3; slide++) await sayAndGoOn(page);
  await expectRows(page, '+1 Moon', '+2 Sun', '+3 Wind');
  await page.keyboard.press('Escape');

  // A bad retake from outside the review, ended with Esc.
  await select(page, 'step-2');
  await chooseFromMenu(page, 'Timing', 'Record this slide');
  await speak(page);
  await page.keyboard.press('Escape');
  await expectRows(page, '+1 Moon', '-2 Sun, take 1', '+2 Sun, take 2 New', '+3 Wind');
  await box(page, 'Sun, take 2').uncheck();
  await press(page, 'Discard');

  await select(page, 'step-1');
  await page.keyboard.press('Delete');
  await press(page, 'Review');
  await expectRows(page, '+1 Sun', '+2 Wind', '-Moon Its slide is gone, or has no tag. It will wait.');
  await expect(review(page).getByRole('button', { name: 'Retake Moon' })).toBeDisabled();
  await page.keyboard.press('Escape');
  await expect(review(page)).toBeHidden();
  await page.evaluate('ImpressJS.undo()');

  // Both the words and the place of a slide change, and are saved.
  await select(page, 'step-3');
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Enter');
  await expect(page.locator('#step-3:focus, #step-3 :focus')).toBeVisible();
  await page.keyboard.press('End');
  await page.keyboard.type('s');
  await page.keyboard.press('Escape');
  await pressSave(page);
  await expect(saveStatus(page)).toHaveText('Saved');

  // While the review is open, the file gets another first slide, and the other two change places.
  await press(page, 'Review');
  await expectRows(page, '+1 Moon', '+2 Sun', '+3 Winds');
  site.write('talk.html', deckOf('Tides', 'Winds', 'Sun'));
  const reloaded = page.waitForEvent('load');
  await page.keyboard.press('Escape');
  await reloaded;
  await press(page, 'Review');
  await expectRows(page, '-1 Tides Recorded for “Moon”. Is this the same slide?', '+2 Winds', '+3 Sun');

  // The file changes once more just before Keep.
  site.write('talk.html', deckOf('Tides', 'Sun', 'Winds'));
  await Promise.all([page.waitForEvent('load'), press(page, 'Keep')]);
  await expect.poll(() => narratedTitles(page)).toEqual(['Sun: sun', 'Winds: wind']);
  await expect(notices(page)).toContainText('1 take of your voice is waiting');
});
