import { PNG } from 'pngjs';
import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { expect, test } from './support/fixtures';
import { ffmpeg } from './support/record';
import type { Site } from './support/site';

const WORDS = 'Words that matter to the audience';
const BEHIND = 'cannot be told from what is behind it';
const OVER = 'position:absolute;left:0;top:0;width:100%;height:100%';
const styled = (style: string, attributes = '') => `<p style="${style}" ${attributes}>${WORDS}</p>`;
const on = (picture: string, style: string) =>
  `<img src="${picture}" style="${OVER}">${styled(`position:relative;white-space:nowrap;${style}`)}`;

/** A picture of one pixel for each grey. */
function greys(...levels: number[]): Buffer {
  const picture = new PNG({ width: levels.length, height: 1 });
  picture.data = Buffer.from(levels.flatMap((level) => [level, level, level, 255]));
  return PNG.sync.write(picture);
}

async function check(site: Site, slides: Record<string, string>, css = '', rootAttributes = '') {
  const steps = Object.entries(slides).map(([id, content], index) => {
    const [, attributes = '', inside] = /^(?:\[(.*?)\])?([^]*)/.exec(content)!;
    return `<div id="${id}" class="step" data-x="${index * 5000}" ${attributes}>${inside}</div>`;
  });
  const html = deckHtml(steps.join('\n'), {
    css: `body { background: white; color: black } .step { width: 560px; height: 280px; padding: 0; font-size: 28px; background: none } ${css}`,
    rootAttributes: `data-width="640" data-height="360" ${rootAttributes}`,
  });
  const deck = site.write('talk.html', html);
  const { stdout, stderr, status } = await impresario(['check', '--offline', '--format', 'json', deck]);
  expect(status, stderr).not.toBe(2);
  const findings = JSON.parse(stdout) as { rule: string; step: string | null; message: string }[];
  return findings.map(({ rule, step, message }) => [rule, step, message]);
}

test('unreadable reports text that the pixels do not show', async ({ site }) => {
  site.write('dark.png', greys(8));
  site.write('half.png', greys(0, 0, 0, 0, 255, 255, 255, 255));
  const faults: Record<string, [content: string, words: string]> = {
    same: [styled('color:white'), `The text "${WORDS}" ${BEHIND}`],
    pale: [`<h2>Fine</h2>${styled('color:#eee')}`, BEHIND],
    yellow: [styled('color:yellow'), BEHIND],
    boxed: [styled('background:#123;color:#134'), BEHIND],
    picture: [on('dark.png', ''), BEHIND],
    partly: [on('half.png', 'color:white;font-size:34px'), 'audience'],
    backdrop: [styled('background:url(dark.png)'), BEHIND],
    covered: [
      `${styled('')}<div style="${OVER};background:teal;pointer-events:none"></div>`,
      'covered by a <div>',
    ],
    veiled: [`<div class="veil">${styled('')}</div>`, WORDS],
    clear: [styled('color:transparent'), 'too transparent'],
    faded: [styled('opacity:0.04'), 'too transparent'],
    substep: [styled('color:white', 'class="substep"'), BEHIND],
    drawn: [
      `<svg width="500" height="99"><rect width="500" height="99"/><text y="50">${WORDS}</text></svg>`,
      BEHIND,
    ],
    gradient: [styled('background:linear-gradient(#fff,#fafafa) text;color:transparent'), WORDS],
  };
  const slides = Object.fromEntries(Object.entries(faults).map(([id, [content]]) => [id, content]));
  expect(await check(site, slides, `.veil::after { content: ''; ${OVER}; background: white }`)).toEqual(
    Object.entries(faults).map(([id, [, words]]) => ['unreadable', id, expect.stringContaining(words)]),
  );
});

test('unreadable leaves alone what can be read, and what is hidden on purpose', async ({ site }) => {
  site.write('dark.png', greys(8));
  const fadeIn = `<script>addEventListener('impress:stepenter', ({ target }) => {
    let opacity = 0.01;
    const raise = () => { target.firstChild.style.opacity = opacity += 0.005 + opacity / 4; if (opacity < 1) setTimeout(raise, 30) };
    if (target.id === 'scripted') raise();
  })</script>`;
  const slides = {
    picture: on('dark.png', 'color:white'),
    thin: on('dark.png', 'color:#777;font-size:11px;font-weight:100'),
    shadow: styled('color:white;text-shadow:0 0 3px black, 1px 1px 1px black'),
    outlined: styled('color:white;-webkit-text-stroke:1px black'),
    gradient: styled('background:linear-gradient(90deg,red,blue) text;color:transparent'),
    shaded: styled('background:linear-gradient(navy,purple);color:white'),
    hue: styled('background:#008000;color:#e00000'),
    blended: styled('color:white;mix-blend-mode:difference;background:none'),
    turned: on('dark.png', 'color:white;font-size:14px;rotate:90deg;top:100px;text-align:center'),
    hidden: ['display:none', 'visibility:hidden', 'opacity:0', 'position:absolute;clip:rect(0,0,0,0)']
      .map((style) => styled(`color:white;${style}`))
      .join(''),
    notes: styled('color:white', 'class="notes"'),
    replaced: styled('color:transparent;background:url(dark.png)'),
    laidOver: `${styled('')}<div class="substep" style="${OVER};background:white">Instead</div>`,
    blinking: styled('animation:blink 100s infinite'),
    card: styled('transform:rotateY(180deg);backface-visibility:hidden'),
    remote: styled('color:white;background:url(https://example.com/night.jpg)'),
    scripted: styled('opacity:0.01') + fadeIn,
    element: styled('color:white', 'data-check-ignore="unreadable"'),
    step: `[data-check-ignore="unreadable"]${styled('color:white')}`,
  };
  const css = `.substep { opacity: 0; transition: opacity 9s } .substep-visible { opacity: 1 }
    #blended { background: white } @keyframes blink { from { opacity: 0.01 } }`;
  expect(await check(site, slides, css)).toEqual([]);
});

test('narration that outlasts its time or is missing is reported', async ({ site }) => {
  ffmpeg('-f', 'lavfi', '-i', 'sine=d=2', site.path('two.wav'));
  // Written to a pipe, it does not say how long it is.
  site.write('stream.webm', ffmpeg('-f', 'lavfi', '-i', 'sine=d=9', '-c:a', 'libopus', '-f', 'webm', '-'));
  const slides = {
    fits: '[data-narration="two.wav" data-duration="2000" data-wait]One',
    over: '[data-narration="two.wav" data-duration="1200"]Two',
    part: '[data-duration="1000"]<p class="substep" data-narration="two.wav" data-duration="500">Three</p>',
    meant: '[data-narration="two.wav" data-duration="1000" data-check-ignore="narration-overrun"]Four',
    absent: '[data-narration="none.wav" data-duration="1000"]Five',
    slip: '[datanarration="two.wav" data-duration="1000"]Six',
  };
  const root = 'data-narration="stream.webm" data-transition-duration="100"';
  expect(await check(site, slides, '', root)).toEqual([
    ['narration-overrun', null, expect.stringMatching(/"stream.webm" lasts 9(\.0\d)? s, but the talk/)],
    ['narration-overrun', 'over', expect.stringContaining('lasts 2 s, but its slide gives it 1.2 s')],
    ['narration-overrun', 'part', expect.stringContaining('its substep gives it 0.5 s')],
    ['missing-asset', 'absent', expect.stringContaining('The narration "none.wav" does not load')],
    ['ignored-attribute', 'slip', expect.stringContaining('Write data-narration')],
  ]);
});

test('a file that the server withholds is not called absent', async ({ site }) => {
  site.write('.private/dot.png', greys(8));
  site.write('.private/code.js', '');
  const findings = await check(site, {
    a: '<img src=".private/dot.png"><script src=".private/code.js"></script>',
  });
  const message = expect.stringMatching(/is there, but was not given to the page: .*--allow/);
  expect(findings).toEqual([0, 1].map(() => ['missing-asset', 'a', message]));
});
