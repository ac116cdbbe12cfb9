import type { Page } from '@playwright/test';
import { BUILDS } from './support/builds';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { freezeClock, LOG_EVENTS, logged, openPlayer, row, shown } from './support/timing';

const api = (page: Page, code: string) => page.evaluate(`void ImpressJS.${code}`);
const WITH_SUBSTEPS = (attributes: string, second = '') => `
  <div id="a" class="step" data-duration="1000"></div>
  <div id="b" class="step" data-x="1000" ${attributes}><p class="substep">1</p><p class="substep" ${second}>2</p></div>
  <div id="c" class="step" data-x="2000" data-duration="1000"></div>`;

for (const build of BUILDS) {
  test(`queued durations play from the first slide and stop at the end on ${build.name}`, async ({
    page,
    site,
  }) => {
    site.use(build);
    await openPlayer(page, site, row('', '', ''), { hash: '#/s2' });
    await page.evaluate(
      'ImpressJS.play(3000); ImpressJS.play(1000); void ImpressJS.play().then(() => note("done"))',
    );
    for (const [ms, id] of [
      [2999, 's1'],
      [1, 's2'],
      [999, 's2'],
      [1, 's3'],
      [20_000, 's3'],
    ] as const) {
      await page.clock.runFor(ms);
      expect(await shown(page)).toBe(id);
    }
    expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 3000', 's3 4000', 'end 9000', 'done 9000']);
  });

  if (!build.hasPlugins) continue;

  test(`order and substeps are those of pressing next on ${build.name}`, async ({ page, site }) => {
    site.use(build);
    const substeps = ['2', '1', '2'].map(
      (order, index) => `<p id="p${index}" class="substep" data-substep-order="${order}">.</p>`,
    );
    await openPlayer(
      page,
      site,
      `
      <div id="a" class="step"></div><div id="b" class="step skip"></div>
      <div id="c" class="step" data-goto="e">${substeps.join('')}</div>
      <div id="d" class="step stop"></div><div id="e" class="step" data-goto-next="3"></div><div id="f" class="step"></div>`,
      { rootAttributes: 'data-duration="12000"' },
    );
    const cues = await page.evaluate<{ duration: number }[]>('ImpressJS.timeline()');
    const walk = async (advance: (ms: number) => Promise<unknown>) => {
      const seen = [];
      for (const { duration } of cues) {
        seen.push(
          await page.evaluate(
            '[...document.querySelectorAll(".active, .active .substep-visible")].map((each) => each.id).join()',
          ),
        );
        await advance(duration);
      }
      return [...seen, await shown(page)];
    };
    const byHand = await walk(() => page.keyboard.press('ArrowRight').then(() => page.clock.runFor(2000)));
    expect(byHand.slice(-3)).toEqual(['e', 'd', 'd']);
    await api(page, 'play()');
    expect(await walk((ms) => page.clock.runFor(ms))).toEqual(byHand);
  });

  test(`autoplay sets the times but never advances, even after the end, on ${build.name}`, async ({
    page,
    site,
  }) => {
    site.use(build);
    await openPlayer(page, site, row('', 'data-autoplay="2"', 'data-duration="1500"'), {
      rootAttributes: 'data-autoplay="60"',
    });
    // Autoplay would come round to the last slide again, so every arrival counts, and not only the last.
    await page.evaluate(`var entered = [];
      addEventListener('impress:stepenter', ({ target }) => entered.push(target.id))`);
    await api(page, 'play(70000)');
    await api(page, 'play()');
    await page.clock.runFor(200_000);
    expect((await page.evaluate<string[]>('entered')).join(' ')).toMatch(/^(s1 )?s2 s3$/);
    expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 70000', 's3 73000', 'end 74500']);
    expect(await shown(page)).toBe('s3');
    await page.keyboard.press('ArrowLeft');
    expect(await shown(page)).toBe('s2');
    await page.clock.runFor(3500);
    expect(await shown(page), 'autoplay works again once the presenter moves').toBe('s3');
  });
}

test('play may be called before the deck has started', async ({ page, site }) => {
  await freezeClock(page);
  const html = deckHtml(row('', ''), {
    script: 'play',
    after: `${LOG_EVENTS}; ImpressJS.play(300); ImpressJS.play()`,
  });
  site.write('late.html', html.replace(/<script>if \(window.impress.*/, ''));
  await page.goto(site.fileUrl('late.html'));
  await page.clock.runFor(1000);
  await page.evaluate('impress().init()');
  await page.clock.runFor(10_000);
  expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 300', 'end 5300']);
});

test('the queue lasts for another play, until a new one is begun', async ({ page, site }) => {
  await openPlayer(page, site, row('', ''));
  await page.evaluate('ImpressJS.play(300); ImpressJS.play(100); void ImpressJS.play()');
  expect(await page.evaluate('ImpressJS.timeline()')).toEqual([
    { id: 's1', substep: 0, start: 0, duration: 300 },
    { id: 's2', substep: 0, start: 300, duration: 100 },
  ]);
  await api(page, 'play(7)');
  expect(await page.evaluate('ImpressJS.timeline().map((cue) => cue.duration)')).toEqual([7, 5000]);
});

test('pause keeps the time that was left, seek moves, and stop resolves', async ({ page, site }) => {
  await openPlayer(page, site, row('', '', ''), { rootAttributes: 'data-duration="3000"' });
  await api(page, 'play().then(() => note("done"))');
  for (const [ms, call] of [
    [1000, 'pause()'],
    [10_000, 'resume()'],
    [2500, 'seek(2900)'],
    [200, 'stop()'],
  ] as const) {
    await page.clock.runFor(ms);
    await api(page, call);
  }
  await page.clock.runFor(20_000);
  expect(await logged(page)).toEqual([
    'play 0',
    's1 0',
    's2 13000',
    's1 13500',
    's2 13600',
    'stopped 13700',
    'done 13700',
  ]);
});

test('a seek with nothing playing shows that moment and stays until resumed', async ({ page, site }) => {
  await openPlayer(page, site, WITH_SUBSTEPS('data-duration="3000"'));
  await api(page, 'seek(2500)');
  await page.clock.runFor(9000);
  expect(await shown(page)).toBe('b+1');
  await api(page, 'resume()');
  await page.clock.runFor(500);
  expect(await shown(page)).toBe('b+2');
});

test('ten minutes of late timers end on time', async ({ page, site }) => {
  await openPlayer(page, site, row(...Array(100).fill('')), {
    rootAttributes: 'data-duration="6000" data-transition-duration="0"',
  });
  await page.evaluate(
    '{ const punctual = setTimeout; window.setTimeout = (run, ms) => punctual(run, ms + 30); }',
  );
  await api(page, 'play()');
  await page.clock.runFor(601_000);
  expect((await logged(page)).slice(-3)).toEqual(['s99 588030', 's100 594030', 'end 600030']);
});

test('a timer that sleeps through cues does not push back the rest', async ({ page, site }) => {
  await openPlayer(page, site, row('', '', '', ''), { rootAttributes: 'data-duration="2000"' });
  await api(page, 'play()');
  await page.clock.fastForward(4500);
  await page.clock.runFor(9000);
  expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 4500', 's3 4500', 's4 6000', 'end 8000']);
});

test('a loop keeps time and hides substeps again', async ({ page, site }) => {
  await openPlayer(page, site, WITH_SUBSTEPS('data-duration="3000"'));
  await api(page, 'play({ loop: true })');
  await page.clock.runFor(51_100);
  expect((await logged(page)).slice(-3)).toEqual(['c 49000', 'a 50000', 'b 51000']);
  expect(await shown(page)).toBe('b');
});

test('a substep that is due during the move stays when the camera arrives', async ({ page, site }) => {
  await openPlayer(
    page,
    site,
    WITH_SUBSTEPS('data-duration="6000" data-transition-duration="2000"', 'data-duration="5000"'),
  );
  await api(page, 'play()');
  await page.clock.runFor(1600);
  expect(await shown(page)).toBe('b+1');
  await expect(page.locator('#impress')).toHaveCSS('transition-duration', '2s');
  await page.clock.runFor(2000);
  expect(await shown(page)).toBe('b+2');
});

test('data-autoplay="0" waits for a key at the slide and each substep', async ({ page, site }) => {
  await openPlayer(page, site, WITH_SUBSTEPS('data-autoplay="0"'));
  await api(page, 'play()');
  for (let press = 0; press < 3; press++) {
    await page.clock.runFor(60_000);
    await page.keyboard.press('Space');
  }
  await page.clock.runFor(5000);
  expect(await logged(page)).toEqual([
    'play 0',
    'a 0',
    'b 1000',
    'b+1 60000',
    'b+2 120000',
    'c 180000',
    'end 181000',
  ]);
});

test('playback goes on from where a key takes the deck', async ({ page, site }) => {
  await openPlayer(page, site, row('', '', ''));
  await api(page, 'play()');
  await page.clock.runFor(1000);
  await page.keyboard.press('ArrowRight');
  await page.clock.runFor(20_000);
  expect(await logged(page)).toEqual(['play 0', 's1 0', 's2 1000', 's3 6000', 'end 11000']);
});

test('a wrong argument throws an error that names it', async ({ page, site }) => {
  await openPlayer(page, site, row(''));
  for (const [call, message] of [
    ['play(-1)', 'ms must be a number from 0 to 86400000, not -1'],
    ['play("3s")', 'not "3s"'],
    ['play(null)', 'not null'],
    ['seek(NaN)', 'seek: ms'],
    ['play({ lop: true })', '"lop"'],
    ['play({ loop: 1 })', 'loop must be'],
    ['play({ audio: "a.mp3" })', 'audio must be'],
  ] as const) {
    await expect(api(page, call)).rejects.toThrow(message);
  }
});

test('in real time, no cue is early and they come in order', async ({ page, site }) => {
  const after = `${LOG_EVENTS}; ImpressJS.play(600); ImpressJS.play(200); ImpressJS.play(400);`;
  site.write('deck.html', deckHtml(row('', '', ''), { script: 'play', after }));
  await page.goto(site.url('deck.html'));
  await page.evaluate('ImpressJS.play()');
  const events = (await logged(page)).map((line) => line.split(' '));
  expect(events.map(([name]) => name)).toEqual(['play', 's1', 's2', 's3', 'end']);
  [0, 0, 600, 800, 1200].forEach((dueMs, index) =>
    expect(Number(events[index]![1])).toBeGreaterThanOrEqual(dueMs),
  );
});
