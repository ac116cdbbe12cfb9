import { writeFileSync } from 'node:fs';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { hasWebKit, withWebKit } from './support/webkit';

const [CONTROL, SHIFT] = ['\uE009', '\uE008'];
const keys = (...values: string[]) => ({
  actions: [
    {
      type: 'key',
      id: 'keyboard',
      actions: [
        ...values.map((value) => ({ type: 'keyDown', value })),
        ...values.toReversed().map((value) => ({ type: 'keyUp', value })),
      ],
    },
  ],
});

test('in WebKit, a slide is dragged, saved and undone, and the deck plays', async ({ site }, info) => {
  test.skip(!hasWebKit, 'needs WebKitWebDriver and Xvfb');
  test.slow();
  const source = deckHtml(['data-x="0"', 'data-x="1000" data-y="0"'], {
    script: 'edit',
    rootAttributes: 'data-transition-duration="50"',
  }).replace(
    '<head>',
    '<head><script>faults = []; onerror = (text) => faults.push(text); onunhandledrejection = ({ reason }) => faults.push(String(reason))</script>',
  );
  site.write('talk.html', source);
  await withWebKit(new URL(site.url('')).host, async ({ send, evaluate }) => {
    await send('url', { url: site.url('talk.html') });
    expect(await evaluate('navigator.vendor')).toContain('Apple');
    expect(await evaluate('ImpressJS.ready.then(() => ImpressJS.html())')).toBe(source);
    const box = () => evaluate(`document.getElementById('s2').getBoundingClientRect().toJSON()`);
    // The editor has fitted both slides into the window.
    await expect.poll(async () => (await box()).right < (await evaluate('innerWidth'))).toBe(true);
    const { x, y, width, height } = await box();
    const at = (down: number) => ({
      type: 'pointerMove',
      x: Math.round(x + width / 2),
      y: Math.round(y + height / 2 + down),
      duration: 50,
    });
    const [press, release] = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }));
    await send('actions', {
      actions: [{ type: 'pointer', id: 'mouse', actions: [at(0), press, at(20), at(60), at(100), release] }],
    });
    await expect.poll(async () => Math.abs((await box()).y - y - 100)).toBeLessThan(3);
    const moved = await evaluate('ImpressJS.steps()[1].y');
    expect(await evaluate('ImpressJS.html()')).toBe(source.replace('data-y="0"', `data-y="${moved}"`));
    writeFileSync(info.outputPath('editor.png'), await send('screenshot'), 'base64');

    await send('actions', keys(CONTROL, 'z'));
    await expect.poll(() => evaluate('ImpressJS.html()')).toBe(source);
    await send('actions', keys(CONTROL, SHIFT, 'z'));
    await expect.poll(() => evaluate('ImpressJS.steps()[1].y')).toBe(moved);

    const cues = await evaluate(`new Promise((done) => {
      const ids = [];
      document.addEventListener('impresario:cue', ({ detail }) => ids.push(detail.id));
      document.addEventListener('impresario:end', () => done(ids));
      ImpressJS.play(300);
      ImpressJS.play(300);
      ImpressJS.play();
    })`);
    expect(cues).toEqual(['s1', 's2']);
    expect(await evaluate('faults')).toEqual([]);
  });
});
