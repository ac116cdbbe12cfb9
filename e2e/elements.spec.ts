import type { Page } from '@playwright/test';
import { BUILDS } from './support/builds';
import { deckHtml } from './support/decks';
import {
  axeViolations,
  drag,
  editorSettled,
  handle,
  offset,
  openEditor,
  savedHtml,
  select,
  stepsOf,
} from './support/editor';
import { expectNear, middleOf, pick, savedTag, STRICT_POLICY, zoomTo } from './support/elements';
import { expect, test } from './support/fixtures';

const STEPS = `  <div id="a" class="step" data-x="0">
    <h1 id="title">A <code id="word">title</code> here</h1>
    <ul id="list">
      <li id="one">one</li>
      <li id="two" style='color:teal'>two</li>
    </ul>
    <div id="chart"></div>
  </div>
  <div id="b" class="step" data-x="1000"><h1>Other</h1></div>`;
const OPTIONS = {
  css: `body { pointer-events: none } h1 { margin: 0 } code { padding: 9px; background: #eee } li { transition: all 9s }`,
  after: `chart.innerHTML = '<p id="drawn">drawn</p>'`,
};

const press = async (page: Page, ...keys: string[]) => {
  for (const key of keys) await page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
};
const boxOf = async (page: Page, selector: string) => (await page.locator(selector).boundingBox())!;
const selectedName = (page: Page) =>
  page.getByRole('navigation', { name: 'Path to the element' }).getByRole('heading');

test('an element is moved, turned and scaled by its own style alone, and reset', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await zoomTo(page, 'a');
  await pick(page, '#two');
  await expect(selectedName(page)).toHaveText('li#two');
  await expect(page.getByRole('button', { name: 'Depth' })).toHaveCount(0);
  const others = () => Promise.all(['#title', '#one', '#drawn'].map((selector) => boxOf(page, selector)));
  const [still, start] = [await others(), await middleOf(page, '#two')];

  await drag(page, offset(start, -90, 0), offset(start, -30, 70), { holds: true });
  await press(page, 'Escape');
  await page.mouse.up();
  expectNear(await middleOf(page, '#two'), start, 0.01);
  expect(await savedHtml(page)).toBe(source);

  await drag(page, offset(start, -90, 0), offset(start, -50, 130), { during: 'ControlOrMeta' });
  const moved = await middleOf(page, '#two');
  expectNear(moved, offset(start, 40, 130));
  const corner = await handle(page, 'Scale from the top left');
  await drag(page, await handle(page, 'Scale'), moved);
  expectNear(await handle(page, 'Scale from the top left'), corner, 9);
  const [centre, knob] = [await middleOf(page, '#two'), await handle(page, 'Rotate')];
  await drag(page, knob, offset(centre, 60, -4), { during: 'Shift' });
  expectNear(await middleOf(page, '#two'), centre);
  const edited = await savedHtml(page);
  expect(edited.replace(/;translate:-?[\d.]+px [\d.]+px;scale:0\.5\d*;rotate:90deg/, '')).toBe(source);
  expect(await others()).toEqual(still);
  expect(await axeViolations(page)).toEqual([]);

  await press(page, 'Shift+R');
  expect(await savedHtml(page)).toBe(source);
  await select(page, 'b');
  await press(page, 'Mod+z');
  expect(await savedHtml(page)).toBe(edited);
  await expect(selectedName(page)).toHaveText('li#two');
  await press(page, 'Mod+z', 'Mod+z', 'Mod+z');
  expect(await savedHtml(page)).toBe(source);
  expectNear(await middleOf(page, '#two'), start, 0.01);

  // An inline element becomes a box that takes no more room, and gives that up again.
  await pick(page, '#word');
  await press(page, 'Shift+ArrowDown');
  expect(await savedTag(page, 'word')).toMatch(
    /style="translate:0 [\d.]+px;display:inline-block;margin-block:-9px"/,
  );
  expect(await others()).toEqual(still);
  await press(page, 'Shift+R');
  expect(await savedHtml(page)).toBe(source);

  await pick(page, '#drawn');
  await expect(
    page.locator('impresario-canvas').getByText(/A script made this, so it is fixed/),
  ).toBeVisible();
  await press(page, 'Delete', 'ArrowLeft', 'Escape');
  expect(await savedHtml(page)).toBe(source);
  await expect(selectedName(page)).toHaveText('div#chart');
  await press(page, 'Escape');
  await expect(page.getByRole('button', { name: 'Depth' })).toBeVisible();
});

test('the grabbed point stays under the pointer, whatever is transformed', async ({ page, site }) => {
  const dot = (id: string, style = '') => `<div id="${id}" class="dot" style="${style}"></div>`;
  const steps = `<div id="a" class="step" data-z="-900" data-rotate="25" data-rotate-x="30" data-rotate-y="-20" data-scale="2">
    ${dot('plain', 'left: 20px')}
    ${dot('own', 'left: 200px; transform: translate(-50%, 30px) rotate(40deg); transform-origin: 0 0')}
    ${dot('sheet', 'left: 400px')}
    ${dot('raised', 'left: 600px; transform: translateZ(150px)')}
    <div style="position: absolute; top: 200px; width: 300px; height: 200px; transform: scale(-1.2, 0.8) rotate(20deg)">
      <div style="height: 150px; rotate: 15deg; perspective: 900px">${dot('nested', 'transform: rotateY(20deg)')}</div>
    </div>
    <svg viewBox="0 0 30 20" style="position: absolute; left: 420px; top: 240px; width: 300px; rotate: -10deg">
      <g transform="rotate(15) scale(2)"><rect id="shape" x="4" y="1" width="4" height="4" transform="translate(1 0)"/></g>
    </svg>
  </div>`;
  const css = `.dot { position: absolute; top: 40px; width: 90px; height: 90px; background: teal }
    #sheet { translate: 10% 5px !important; scale: 1.2 }`;
  await openEditor(page, site, steps, { css });
  await zoomTo(page, 'a');
  await drag(page, { x: 300, y: 120 }, { x: 340, y: 140 }, { button: 'right' });
  await editorSettled(page);
  /** A point of the element, as the browser draws it. */
  const spot = (id: string, share: number) =>
    page.locator(`#${id}`).evaluate((element: any, share) => {
      const isShape = element instanceof SVGElement;
      const probe = isShape ? element.cloneNode() : document.createElement('i');
      if (isShape) {
        for (const [name, value] of Object.entries({
          id: '',
          x: 4 + 4 * share,
          y: 1 + 4 * share,
          width: 0.001,
          height: 0.001,
        }))
          probe.setAttribute(name, value);
        element.after(probe);
      } else
        element.append(
          Object.assign(probe, { style: `position:absolute;left:${share * 100}%;top:${share * 100}%` }),
        );
      const { x, y } = probe.getBoundingClientRect();
      probe.remove();
      return { x, y };
    }, share);

  for (const id of ['plain', 'own', 'sheet', 'raised', 'nested', 'shape']) {
    await pick(page, `#${id}`);
    await expect(selectedName(page)).toContainText(`#${id}`);
    expectNear(await handle(page, 'Move'), await spot(id, 0.5));
    const grabbed = await spot(id, 0.4);
    await drag(page, grabbed, offset(grabbed, 17, 23), { during: 'ControlOrMeta' });
    expectNear(await spot(id, 0.4), offset(grabbed, 17, 23));
    const [centre, anchor] = [await spot(id, 0.5), await spot(id, 0)];
    await drag(
      page,
      await handle(page, 'Scale'),
      offset(await handle(page, 'Scale'), (centre.x - anchor.x) / 2, (centre.y - anchor.y) / 2),
    );
    expectNear(await spot(id, 0), anchor);
    const grown = await spot(id, 0.5);
    await drag(page, await handle(page, 'Rotate'), offset(await handle(page, 'Rotate'), 25, 25));
    expectNear(await spot(id, 0.5), grown);
    expect(await savedTag(page, id)).toMatch(/translate: .*scale: 1\.\d+; rotate: -?\d+deg/);
    await press(page, 'Mod+z', 'Mod+z', 'Mod+z');
  }
});

test('by keyboard, elements are aligned, copied, deleted and added, and scripts keep what they drew', async ({
  page,
  site,
}) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await zoomTo(page, 'a');
  await press(page, 'Mod+Enter', ']', ']', ']');
  await expect(selectedName(page)).toHaveText('li#one');
  await press(page, 'Alt+s', 'Alt+a');
  const [slide, item] = [await boxOf(page, '#a'), await boxOf(page, '#one')];
  expectNear({ x: item.x, y: item.y + item.height }, { x: slide.x, y: slide.y + slide.height }, 1);
  await page.getByRole('button', { name: 'Rotate', exact: true }).press('Shift+ArrowRight');
  await page.getByRole('spinbutton', { name: 'Scale factor' }).fill('2');
  await press(page, 'Enter', 'Escape');
  expect(await savedTag(page, 'one')).toMatch(/"translate:-80px \d+px;rotate:15deg;scale:2"/);
  await press(page, 'Shift+R', 'Mod+d');
  expect(await savedHtml(page)).toBe(source.replace('one</li>', 'one</li>\n      <li id="one-2">one</li>'));
  await press(page, 'Mod+x');
  expect(await savedHtml(page)).toBe(source);
  await pick(page, '#two');
  await press(page, 'Mod+v');
  expect(await savedHtml(page)).toBe(source.replace('two</li>', 'two</li>\n      <li id="one-2">one</li>'));
  await press(page, 'Delete');

  await pick(page, '#drawn');
  await press(page, 'Escape', 'Delete');
  await expect(page.locator('#chart')).toHaveCount(0);
  await press(page, 'Mod+z', 'Escape', 'Shift+T');
  await page.keyboard.type('New\nline');
  await press(page, 'Escape');
  const added = /\n {4}<p style="position:absolute;left:\d+px;top:\d+px;margin:0">New<br>line<\/p>/;
  expect((await savedHtml(page)).replace(added, '!')).toBe(source.replace('"chart"></div>', '$&!'));
  await expect(page.locator('#drawn')).toBeVisible();
  await press(page, 'Mod+z');
  expect(await savedHtml(page)).toBe(source);
});

test('a move snaps to the middle of the slide, and several elements go together', async ({ page, site }) => {
  await openEditor(page, site, STEPS, OPTIONS);
  await zoomTo(page, 'a');
  await pick(page, '#one');
  const [from, middle] = [await middleOf(page, '#one'), await middleOf(page, '#a')];
  await drag(page, from, offset(middle, 3, -2));
  expectNear(await middleOf(page, '#one'), middle, 0.8);
  const title = offset(await middleOf(page, '#title'), 200, 0);
  await page.keyboard.down('Shift');
  await page.mouse.click(title.x, title.y);
  await page.keyboard.up('Shift');
  await expect(selectedName(page)).toHaveText('2 elements');
  await drag(page, title, offset(title, 33, 47), { during: 'ControlOrMeta' });
  expectNear(await middleOf(page, '#one'), offset(middle, 33, 47));
  expectNear(await middleOf(page, '#title'), offset(title, -167, 47));
});

for (const build of BUILDS.filter(({ name }) => !/^(0|1\.0)/.test(name))) {
  test(`on ${build.name}, substeps show in the order that they are given`, async ({ page, site }) => {
    site.use(build);
    await openEditor(page, site, STEPS, OPTIONS);
    await zoomTo(page, 'a');
    await pick(page, '#one');
    await press(page, 'Shift+S', ']', 'Shift+S', 'Alt+ArrowUp');
    await expect(page.getByRole('list', { name: 'Substeps' })).toHaveText(/1\s*two\s*2\s*one/);
    site.write('saved.html', (await savedHtml(page)).replace(/<script src="impresario.*/, ''));
    await page.goto(site.url('saved.html'));
    await page.evaluate('impress().next()');
    await expect(page.locator('.substep-visible')).toHaveId('two');
  });

  test(`on ${build.name}, a new slide keeps the chain that it goes into`, async ({ page, site }) => {
    site.use(build);
    const isArc = !build.name.startsWith('1');
    const chain = isArc
      ? [
          'data-rel-position="relative" data-x="0" data-y="0"',
          'data-rel-x="1000" data-rel-rotate-z="30"',
          '',
          '',
          '',
        ]
      : ['data-x="0" data-y="0"', 'data-rel-x="1000"', '', 'data-rel-x="0" data-rel-y="600"', ''];
    const source = await openEditor(page, site, chain);
    const places = async () =>
      (await stepsOf(page)).map(({ x, y, rotateZ }) => [x, y, rotateZ].map(Math.round).join());
    const before = await places();
    await page.getByRole('button', { name: 'Later slides follow' }).first().click();
    await select(page, 's2');
    await press(page, 'n');
    const after = await places();
    if (isArc) expect(after.slice(0, 5)).toEqual(before);
    else expect(after.slice(2)).toEqual(['2000,0,0', '3000,0,0', '3000,600,0', '3000,1200,0']);
    expect((await savedHtml(page)).replace(/\n.*id="slide".*/, '')).toBe(source);
  });
}

test('under a strict policy, an offset, a colour and the code panel all show', async ({ page, site }) => {
  const html = deckHtml(STEPS.replace(/ style='.*?'/, ''), { script: 'edit' });
  site.write('deck.css', /<style>([^]*)<\/style>/.exec(html)![1]!);
  const head = `<meta http-equiv="Content-Security-Policy" content="${STRICT_POLICY}"><link rel="stylesheet" href="deck.css">`;
  site.write('talk.html', html.replace(/<style>[^]*<\/style>/, head));
  await page.addInitScript(`window.blocked = [];
    addEventListener('securitypolicyviolation', (event) => blocked.push(event.violatedDirective), true)`);
  await page.goto(site.url('talk.html'));
  await editorSettled(page);
  await savedHtml(page);
  await zoomTo(page, 'a');
  await pick(page, '#two');
  const start = await middleOf(page, '#two');
  await press(page, 'Shift+ArrowRight', 'Mod+d');
  expectNear(await middleOf(page, '#two'), offset(start, 10, 0), 0.6);
  expect((await middleOf(page, '#two-2')).x).toBeCloseTo(start.x + 10, 0);
  await expect(page.getByText(/blocks style attributes/)).toBeVisible();
  await press(page, 'Enter', 'Shift+Home');
  await page.getByRole('button', { name: 'Colour' }).click();
  await page.getByRole('button', { name: 'Red', exact: true }).click();
  await press(page, 'Escape', 'Mod+z', 'Mod+Shift+z', 'Shift+Enter');
  await expect(page.locator('#two-2 span')).toHaveCSS('color', 'rgb(224, 49, 49)');
  await expect(page.locator('.cm-gutters')).toHaveCSS('display', 'flex');
  await page.keyboard.type('<div>');
  await press(page, 'Delete');
  await expect(page.locator('.cm-message').first()).toBeVisible();
  expect(await page.evaluate('blocked')).toEqual([]);
});

test('a picture that is dropped on a slide goes into it, under the pointer', async ({ page, site }) => {
  const source = await openEditor(page, site, STEPS, OPTIONS);
  await zoomTo(page, 'a');
  const [point, title] = [offset(await middleOf(page, '#a'), 60, 50), await boxOf(page, '#title')];
  const file = site.write('dot.svg', '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"/>');
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [file], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, ...point, data });
  await expect(page.locator('#a img')).toHaveJSProperty('naturalWidth', 200);
  expectNear(await middleOf(page, '#a img'), point);
  expect(await boxOf(page, '#title')).toEqual(title);
  expect((await savedHtml(page)).replace(/\n {4}<img src="data:[^>]* alt="dot" [^>]*>/, '')).toBe(source);
});

test('a Markdown slide says that it is fixed, and can be turned into HTML', async ({ page, site }) => {
  const library = `<script src="markdown.js"></script>`;
  site.write(
    'markdown.js',
    `window.markdown = { toHTML: (text) => '<h1>' + text.trim().slice(2) + '</h1>' }`,
  );
  const source = await openEditor(
    page,
    site,
    `${library}\n  <div id="a" class="step markdown">\n# Title\n  </div>`,
  );
  await pick(page, '#a h1');
  await page.getByRole('button', { name: 'Turn Markdown into HTML' }).click();
  await press(page, 'Shift+S');
  expect(await savedHtml(page)).toBe(
    source.replace(' markdown"', '"').replace('# Title', '    <h1 class="substep">Title</h1>'),
  );
});
