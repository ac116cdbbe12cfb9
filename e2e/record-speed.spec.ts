import { impresario } from './support/command';
import { deckHtml } from './support/decks';
import { differing, film } from './support/film';
import { expect, test } from './support/fixtures';
import { COLOURS, colourDeck, ffmpeg, meanDifference, range, record, Video } from './support/record';

const SPINNER =
  '<div style="width:60px;height:20px;background:black;animation:spin 0.5s linear infinite"></div>';
const SPIN = '@keyframes spin { to { rotate: 360deg } }';

test('a loop is taken once, what cannot be seen costs nothing, and a costly slide is named', async ({
  site,
}) => {
  const busy = `<canvas></canvas><p></p>${SPINNER}<script>(function draw(time) {
    document.querySelector('canvas').getContext('2d').fillRect(time % 300, 0, 1, 9);
    document.querySelector('#far p').textContent = time;
    requestAnimationFrame(draw);
  })(0)</script>`;
  const html = deckHtml(
    `<div id="loop" class="step">${SPINNER}</div>
    <div id="slow" class="step" data-x="1000">${SPINNER.replace('0.5s', '77s')}</div>
    <div id="far" class="step" data-x="9000">${busy}</div>`,
    {
      css: `${SPIN} .step { width: 300px; height: 160px; padding: 0 }`,
      rootAttributes: 'data-width="320" data-height="180" data-duration="3000" data-transition-duration="0"',
    },
  );
  const { video, count, messages } = await film(site, html, { to: 'slow', jobs: 1 });
  expect(count(/capture|screenshot/)).toBeLessThanOrEqual(5 + 30 + 2);
  expect(video.changes()).toEqual(expect.arrayContaining(range(1, 30)));
  for (const frame of range(5, 29))
    expect(meanDifference(video.frames[frame]!, video.frames[frame % 5]!)).toBeLessThan(0.3);
  expect(messages).toContain('frame 55 of 60; slide slow needs every frame for the animation spin');
  expect(messages.filter((message) => message.includes('slide loop'))).toEqual([]);
});

test('a GIF and an animated drawing, in a file or in the page, are taken for one round', async ({ site }) => {
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=64x48:r=10:d=0.5', site.path('loop.gif'));
  const drawing = (more: string) => `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60">
    <rect width="20" height="20"><animate attributeName="x" to="70" dur="0.5s" repeatCount="indefinite"/></rect>${more}</svg>`;
  const rocking =
    '<rect y="30" width="20" height="20" style="animation: go 0.25s linear infinite alternate"/>';
  site.write('loop.svg', drawing(`<style>@keyframes go { to { translate: 70px } }</style>${rocking}`));
  const late =
    '<rect y="30" height="20"><animate attributeName="width" to="90" begin="1.5s" dur="0.3s" fill="freeze"/></rect>';
  const html = colourDeck([
    ['data-duration="3000"', `<img src="loop.gif"><img src="loop.svg">${drawing(late)}`],
  ]);
  const quick = await film(site, html, { jobs: 1 });
  expect(quick.count(/capture|screenshot/)).toBeLessThanOrEqual(5 + 4 + 5);
  expect(quick.video.changes()).toEqual(range(1, 29));
  expect(differing(quick.video, (await film(site, html, { everyFrame: true })).video, 0.1)).toEqual([]);
});

test('changes that leave no trace in the markup are all filmed', async ({ site }) => {
  const changes = [
    `document.querySelector('#rules').sheet.cssRules[0].style.background = 'black'`,
    `document.querySelector('#rules').sheet.insertRule('#box { height: 50px !important }', 1)`,
    `document.querySelector('input').value = 'WWWWWWWW'`,
    `document.querySelector('[type=checkbox]').checked = true`,
    `document.querySelector('#list').scrollTop = 30`,
    `pen.fillRect(0, 0, 40, 40)`,
    `pen.canvas.width = pen.canvas.width`,
    `box.animate({ opacity: [0.5, 0.5] }, { fill: 'both' })`,
    `box.getAnimations()[0].effect.setKeyframes({ opacity: [0, 0] })`,
    `document.querySelector('[popover]').showPopover()`,
    `getSelection().selectAllChildren(document.querySelector('[popover]'))`,
    `document.querySelector('#host').shadowRoot.innerHTML = 'WWWW'`,
    `document.querySelector('iframe').contentDocument.body.style.background = 'black'`,
    `document.querySelector('#s2').style.cssText += ';transition:translate 0s 0.2s;translate:-20px'`,
    '',
    `document.querySelector('#s3 stop').setAttribute('stop-color', 'black')`,
    `document.querySelector('#s3 b').style.left = '-500px'`,
    `document.querySelector('#s3 b').textContent = 'MMMM'`,
  ];
  const content = `<style id="rules">#box { width: 40px; height: 20px; background: white; float: right }</style>
    <div id="box"></div><input size="8"><input type="checkbox"><canvas width="40" height="40"></canvas>
    <div id="list" style="height:30px;width:60px;overflow:hidden"><div style="height:30px;background:black"></div><div style="height:30px"></div></div>
    <div popover>WWWW</div><span id="host"></span><iframe width="30" height="20"></iframe>
    <svg width="30" height="30"><rect width="30" height="30" fill="url(#paint)"/></svg>
    <script>
      const pen = document.querySelector('canvas').getContext('2d');
      document.querySelector('#host').attachShadow({ mode: 'open' });
      ${changes.map((change, index) => `setTimeout(() => { ${change} }, ${1950 + index * 200});`).join('\n')}
    </script>`;
  const far = `<svg width="0" height="0"><linearGradient id="paint"><stop stop-color="white"/></linearGradient></svg>
    <b style="position:absolute;top:140px;left:0;font-size:30px">W</b>`;
  const html = colourDeck([['data-duration="5800"', content], '', ['', far]]);
  const { video } = await film(site, html, { to: 1, jobs: 1 });
  const changed = video
    .changes()
    .filter((at) => meanDifference(video.frames[at]!, video.frames[at - 1]!) > 0.02);
  expect(changed).toEqual(
    changes.flatMap((change, index) => (change.includes('transition') ? [] : 20 + 2 * index)),
  );
});

test('two copies share a deck with a canvas, a GIF and a video, and give the frames of --every-frame', async ({
  site,
}) => {
  test.slow();
  ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=64x48:r=10:d=1', site.path('clip.gif'));
  ffmpeg('-f', 'lavfi', '-i', 'testsrc2=s=64x48:r=10:d=9', '-c:v', 'libvpx-vp9', site.path('clip.webm'));
  const content = `<img src="clip.gif"><video src="clip.webm" autoplay muted></video><canvas width="99" height="48"></canvas>
    <script>(function draw() {
      document.querySelector('canvas').getContext('2d').fillRect(Math.random() * 99, Math.random() * 48, 3, 3);
      requestAnimationFrame(draw);
    })()</script>`;
  const html = colourDeck([['data-duration="8000"', content], 'data-duration="3000"']);
  // Such small pictures cost too little for a second copy to get ahead, as it does with real ones.
  const quick = await film(site, html, { jobs: 2 }, { waitsForOthers: 6 });
  expect(quick.count(/lead (capture|screenshot)/)).toBeGreaterThan(5);
  expect(quick.count(/worker (capture|screenshot)/)).toBeGreaterThan(5);
  expect(quick.count(/capture|screenshot/)).toBeLessThan(80 + 10 + 5);
  expect(differing(quick.video, (await film(site, html, { everyFrame: true })).video)).toEqual([]);
});

test('slides out of view are left out, but not their shadows or overflow, and no script can tell', async ({
  site,
}) => {
  const ring = range(0, 11).map((place) => {
    const [x, z] = [Math.sin, Math.cos].map((wave) => Math.round(-640 * wave((place * Math.PI) / 6)));
    return `<div class="step" data-x="${x}" data-z="${z}" data-rotate-y="${place * 30}" style="background:rgb(${COLOURS[place % 4]})">Slide ${place}</div>`;
  });
  const block = 'position:absolute;width:60px;height:60px;background:black';
  const reaching = [
    'style="box-shadow:0 -900px 0 -60px black">',
    `><i style="${block};left:0;top:-1000px"></i>`,
    `><i style="${block};left:60px;translate:0 -1000px"></i>`,
    `id="pseudo">`,
  ].map((rest) => `<div class="step skip" data-x="0" data-y="1000" data-z="-630" ${rest}</div>`);
  const probe = `<script>
    const read = () => [...document.querySelectorAll('.step')].map((step) => step.innerText + step.checkVisibility({ visibilityProperty: true }) + step.offsetWidth).join();
    let first;
    setInterval(() => { if (read() !== (first ??= read())) throw new Error('a script can tell') }, 300);
  </script>`;
  const html = deckHtml([...ring, ...reaching].join('\n'), {
    css: `.step { width: 300px; height: 160px; padding: 0; background: none; transition: all 1s }
      #pseudo::before { content: ''; ${block}; right: 0; top: -1000px }`,
    rootAttributes: 'data-width="320" data-height="180" data-duration="1000" data-transition-duration="800"',
  }).replace('</body>', `${probe}</body>`);
  const quick = await film(site, html, { to: 3, jobs: 1 });
  expect(quick.warnings).toEqual([]);
  const dark = [
    [160, 175],
    [40, 40],
    [100, 40],
    [280, 40],
  ].map(([x, y]) => quick.video.colourAt(0, x, y)[0] < 40);
  expect(dark).toEqual([true, true, true, true]);
  expect(differing(quick.video, (await film(site, html, { to: 3, everyFrame: true })).video)).toEqual([]);
});

test('warns of a slide on which nothing can be seen', async ({ site }) => {
  const slides = {
    seen: '<h1>Words</h1>',
    white: '<h1 style="color:white">White on white</h1>',
    empty: '',
    away: '<h1 style="margin-left:900px">Outside</h1>',
    late: '<h1 class="late">Late</h1>',
    coloured: '<div style="position:absolute;inset:-50px;background:teal"></div>',
  };
  const steps = Object.entries(slides).map(
    ([id, content], index) => `<div id="${id}" class="step" data-y="${index * 2000}">${content}</div>`,
  );
  const html = deckHtml(steps.join('\n'), {
    css: `body { min-height: 180px; background: linear-gradient(white, #f6f6f6) } .step { width: 320px; height: 180px; padding: 0; background: none; font-size: 12px }
      .late { opacity: 0; transition: opacity 0s 0.7s } .active .late { opacity: 1 }`,
    rootAttributes: 'data-width="320" data-height="180" data-duration="1000" data-transition-duration="200"',
  });
  const { warnings } = await film(site, html, { fps: 5 });
  expect(warnings).toEqual(['white', 'empty', 'away'].map((id) => `slide ${id}: nothing can be seen on it`));
});

test('--gpu gives the same frames through a driver, and says so where none starts', async ({ site }) => {
  const html = colourDeck(
    [
      ['', 'One'],
      ['data-rotate-y="40"', 'Two'],
    ],
    { rootAttributes: 'data-duration="1200"' },
  );
  const plain = await record(site, html, ['--fps', '5'], 'plain.mp4');
  const args = ['record', site.path('talk.html'), '--offline', '--size', '320x180', '--fps', '5', '--gpu'];
  // This names a list of EGL drivers that is not there.
  const env = { __EGL_VENDOR_LIBRARY_FILENAMES: site.path('none.json') };
  test.skip(process.platform !== 'linux', 'the drivers are those of Linux');
  const without = await impresario([...args, '-o', site.path('without.mp4')], { env });
  expect(without.stderr.match(/could not start a GPU/g)).toHaveLength(1);
  expect(differing(plain, new Video(site.path('without.mp4')), 2)).toEqual([]);

  const { stderr, status } = await impresario([...args, '-o', site.path('gpu.mp4')]);
  test.skip(stderr.includes('could not start a GPU'), 'no EGL driver is installed');
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('GPU')]);
  expect(differing(new Video(site.path('without.mp4')), new Video(site.path('gpu.mp4')), 2)).toEqual([]);
});
