import { deckHtml } from './support/decks';
import { test } from './support/edit-command';
import { axeViolations, select } from './support/editor';
import { press, pressSave, saveStatus, visit } from './support/files';
import { expect } from './support/fixtures';

const DECK = deckHtml(
  `  <div id="a" class="step">
    <h1>The old plan</h1>
    <ul>
      <li>First point</li>
    </ul>
    <p>We ship in May.</p>
    <div class="notes" hidden>Say hello.</div>
  </div>`,
);
const THEIRS = DECK.replace('old', 'final')
  .replace('</li>', '</li>\n      <li>Their point</li>')
  .replace('May.', 'May. Maybe.')
  .replace('hello.', 'hello. Then wait.');
const WITH_MY_POINT = THEIRS.replace('Their point</li>', 'Their point</li>\n      <li>My point</li>');

for (const [button, saved] of [
  ['Keep the chosen', WITH_MY_POINT.replace('final', 'bold').replace('Maybe.', 'Maybe. Really.')],
  ["Take the file's for all", WITH_MY_POINT],
] as const) {
  test(`"${button}" settles the words that clash, and keeps the rest of both`, async ({
    site,
    edit,
    page,
  }) => {
    await visit(page, (await edit(site.write('talk.html', DECK))).url);
    await select(page, 'a');
    await page.keyboard.press('Enter');
    const typeAt = async (selector: string, start: number, end: number, text: string) => {
      await page
        .locator(selector)
        .evaluate(
          ({ firstChild }, [start, end]) =>
            getSelection()!.setBaseAndExtent(firstChild!, start!, firstChild!, end!),
          [start, end],
        );
      await page.keyboard.type(text);
    };
    await typeAt('#a h1', 4, 7, 'bold');
    await typeAt('#a li', 11, 11, '\nMy point');
    await typeAt('#a p', 15, 15, ' Really.');
    await page.keyboard.press('Escape');
    site.write('talk.html', THEIRS);

    const groups = page.getByRole('dialog').getByRole('group');
    await expect(groups).toHaveText([
      /Slide 1, "The final plan": heading\s+Yours: The bold plan\s+The file: The final plan/,
      /: paragraph\s+Yours: We ship in May. Really.\s+The file: We ship in May. Maybe.\s+Both/,
    ]);
    await expect(groups.locator('mark')).toHaveText(['bold', 'final', 'Really.', 'Maybe.']);
    expect(await axeViolations(page)).toEqual([]);
    // Backing out loses nothing.
    await page.keyboard.press('Escape');
    await press(page, 'Restore');
    await press(page, button);
    await expect(saveStatus(page)).toHaveText('Unsaved');
    await pressSave(page);
    await expect.poll(() => site.read('talk.html')).toBe(saved);
  });
}
