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
import { BUILDS } from './support/builds';
import { expect, test } from './support/fixtures';

const STEPS = `  <div id='a' class='step  wide'><a href="#b">A</a></div>
  <div id='b' class='step' data-x='1000'>B</div>
  <div id='c' class='dark step' data-x='2000' data-goto-prev='b'>C</div>`;

async function type(page, label: string, text: string) {
  const field = page.locator('impresario-inspector').getByLabel(label, { exact: true });
  await field.focus();
  await page.keyboard.press('Delete');
  await page.keyboard.type(`${text}\n`);
}

test('id, classes, times and jumps change their own bytes, each as one undo step', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS);
  const inspector = page.locator('impresario-inspector');
  await select(page, 'b');
  await type(page, 'Id', 'middle');
  await inspector.getByLabel('Skip').check();
  await inspector.getByRole('button', { name: '.dark' }).click();
  await type(page, 'Duration (s)', '1:05');
  await type(page, 'Transition (ms)', '1,200');
  await type(page, 'Go to', 'a');
  const edited = source
    .replace('"#b"', '"#middle"')
    .replace("prev='b'", "prev='middle'")
    .replace(
      "id='b' class='step' data-x='1000'",
      "id='middle' class='step skip dark' data-x='1000' data-transition-duration='1200' data-duration='65000' data-goto='a'",
    );
  expect(await savedHtml(page)).toBe(edited);
  await expect(page.locator('#middle')).toHaveClass(/step.* skip dark/);
  expect(await axeViolations(page)).toEqual([]);

  for (const [label, text, cause] of [
    ['Position X', '1,200', 'can mean 1.2 or 1200'],
    ['Go to', 'nowhere', 'no step has the id'],
    ['Id', 'c', 'is in use'],
  ]) {
    await type(page, label, text);
    await expect(page.locator('impresario-notices')).toContainText(cause);
  }
  expect(await savedHtml(page)).toBe(edited);
  for (let left = 6; left > 0; left--) await page.keyboard.press('Control+z');
  expect(await savedHtml(page)).toBe(source);

  await select(page, 'a', 'c');
  await expect(inspector.getByLabel('Classes')).toHaveAttribute('placeholder', 'Mixed');
  await type(page, 'Classes', '.wide stop');
  expect(await savedHtml(page)).toBe(
    source.replace("'step  wide'", "'step  wide stop'").replace("'dark step'", "'step wide stop'"),
  );
});

for (const build of BUILDS) {
  test.describe(build.name, () => {
    test.beforeEach(({ site }) => site.use(build));

    test("the root's fields show when presenting as they do after a reload, and outlast one as a draft", async ({
      page,
      site,
    }) => {
      const source = await openEditor(page, site, STEPS);
      const width = page.locator('impresario-inspector').getByLabel('Width');
      test.skip(await width.isDisabled(), 'this release reads nothing from its root');
      for (const [label, text] of [
        ['Width', '3000'],
        ['Max scale', '2'],
        ['Perspective', '500'],
        ['Default transition (ms)', '10'],
        ['Default duration (s)', '2'],
      ])
        await type(page, label, text);
      const saved = await savedHtml(page);
      expect(saved).toBe(
        source.replace(
          'id="impress"',
          'id="impress" data-width="3000" data-max-scale="2" data-perspective="500" data-transition-duration="10" data-duration="2000"',
        ),
      );
      expect(await page.evaluate('ImpressJS.timeline()[0].duration')).toBe(2000);

      const presented = async () => {
        await page.keyboard.press('Space');
        await expect(page.locator('#b')).toHaveClass(/active/);
        await expect(page.locator('#impress')).toHaveCSS('transition-duration', '0.01s');
        await expect
          .poll(async () => Math.round((await page.locator('#b').boundingBox()).width))
          .toBe(Math.round((800 * 1280) / 3000));
      };
      await page.keyboard.press('e');
      await presented();

      await page.reload();
      await page.getByRole('button', { name: 'Restore' }).click();
      await expect.poll(() => savedHtml(page)).toBe(saved);

      site.write('plain.html', saved.replace(/<script src="impresario[^>]*><\/script>/, ''));
      await page.goto(site.url('plain.html'));
      await presented();
    });

    test('a Markdown block is split where it stands, and its parts then move', async ({ page, site }) => {
      test.skip(!build.hasPlugins, 'Markdown came with 1.0');
      site.write('markdown.js', 'window.markdown = { toHTML: (text) => `<p>${text.trim()}</p>` }');
      const tag = '<div class="step markdown" data-rel-x="1000">';
      const steps = `${tag}\nOne\n-----\nTwo\n-----\nThree\n</div>\n<div class="step markdown" data-x="0" data-y="0">\n  Four\n  -----\n  Five\n</div><script src="markdown.js"></script>`;
      const source = await openEditor(page, site, steps);
      const before = await stepsOf(page);
      await select(page, 'step-2');
      await page.locator('impresario-inspector').getByRole('button', { name: 'Split Markdown' }).click();
      expect(await savedHtml(page)).toBe(source.replace(/^-----$/gm, `</div>\n${tag}`));
      expect(await stepsOf(page)).toEqual(before);
      await expect(page.locator('#step-2')).toHaveText('Two');

      await page.keyboard.press('Shift+1');
      await editorSettled(page);
      const grabbed = await pointOn(page, 'step-2');
      await drag(page, grabbed, offset(grabbed, 0, 90));
      expect((await poseOf(page, 'step-2')).y).toBeGreaterThan(100);
      const [moved, saved] = [await stepsOf(page), await savedHtml(page)];
      for (const key of ['Control+z', 'Control+z']) await page.keyboard.press(key);
      expect(await savedHtml(page)).toBe(source);
      await select(page);
      await chooseFromMenu(page, 'Slide', 'Split Markdown');
      expect(await stepsOf(page)).toEqual(before);

      site.write('saved.html', saved);
      await page.goto(site.url('saved.html'));
      await editorSettled(page);
      expect(await stepsOf(page)).toEqual(moved);
    });
  });
}

test('the fields follow a drag, and go back when it is cancelled', async ({ page, site }) => {
  await openEditor(page, site, STEPS);
  const field = (label: string) => page.locator('impresario-inspector').getByLabel(label, { exact: true });
  await select(page, 'b', 'c');
  const grabbed = await pointOn(page, 'b');
  await drag(page, grabbed, offset(grabbed, 0, 90), { holds: true });
  const y = /translate3d\(.*?, (.*?)px/.exec((await page.locator('#b').getAttribute('style'))!)![1]!;
  expect(+y).toBeGreaterThan(90);
  await expect(field('Position Y')).toHaveValue(y);
  await expect(field('Position X')).toHaveValue('');
  await expect(field('Position X')).toHaveAttribute('placeholder', 'Mixed');
  await page.keyboard.press('Escape');
  await expect(field('Position Y')).toHaveValue('0');
});
