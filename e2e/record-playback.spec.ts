import { FIREFOX, launchFirefox } from './support/firefox';
import { synthesize } from './support/ffmpeg-builds';
import { expect, test } from './support/fixtures';
import { COLOURS, colourDeck, record } from './support/record';

/** Times within holds, far from and near to key frames, and the slide that each shows. */
const SEEKS = [
  [13.9, 1],
  [0.9, 0],
  [14.8, 2],
  [5, 1],
  [2.5, 1],
  [11.9, 1],
] as const;

/** Runs in the page. Gives the colour after each seek, and every colour that is seen while two holds play. */
async function watch([name, seeks]: [string, [time: number, colour: number[]][]]) {
  const video = Object.assign(document.createElement('video'), { muted: true, src: name });
  const event = (type: string) =>
    new Promise((done, fail) => {
      video.addEventListener(type, done, { once: true });
      video.onerror = () => fail(new Error(video.error?.message));
    });
  const context = document.createElement('canvas').getContext('2d')!;
  const colour = () => {
    context.clearRect(0, 0, 8, 8);
    context.drawImage(video, 0, 0, 8, 8);
    return [...context.getImageData(4, 4, 1, 1).data];
  };
  const pause = () => new Promise((done) => setTimeout(done, 30));
  const seek = async (time: number) => {
    const sought = event('seeked');
    video.currentTime = time;
    await sought;
  };
  document.body.append(video);
  await event('loadeddata');
  const sought = [];
  for (const [time, wanted] of seeks) {
    await seek(time);
    // A browser may hand the picture to the canvas a moment after the event.
    const isShown = () => colour().every((value, at) => Math.abs(value - (wanted[at] ?? 255)) <= 24);
    for (let tries = 0; tries < 200 && !isShown(); tries++) await pause();
    sought.push(colour());
  }
  const played = [];
  await seek(13);
  await video.play();
  for (; !video.ended; await pause()) played.push(colour());
  played.push(colour());
  return { sought, played, duration: video.duration, size: [video.videoWidth, video.videoHeight] };
}

/** A browser converts the colours itself, and may be some steps off. */
const slideOf = ([red, green, blue, alpha]: number[]) =>
  COLOURS.findIndex(
    (colour) =>
      alpha === 255 && [red, green, blue].every((value, at) => Math.abs(value! - colour[at]!) <= 24),
  );

test('an MP4 and a WebM play and seek in Chromium and Firefox, through their holds', async ({
  site,
  page,
}) => {
  test.setTimeout(240_000);
  const html = colourDeck(
    [
      ['data-duration="1000"', '<p class="notes" hidden>Hello.</p>'],
      'data-duration="13000"',
      'data-duration="1000" data-transition-duration="0"',
    ],
    {
      rootAttributes: 'data-transition-duration="200"',
    },
  );
  const args = ['--audio', synthesize(site.path('voice.wav'), 'sine=d=2'), '--captions', 'track'];
  const names = ['talk.mp4', 'talk.webm'];
  for (const name of names) await record(site, html, args, name);
  site.write('blank.html', '<!doctype html><body>');

  const check = async (
    browser: string,
    run: (input: Parameters<typeof watch>[0]) => ReturnType<typeof watch>,
  ) => {
    for (const name of names) {
      const { sought, played, duration, size } = await run([
        name,
        SEEKS.map(([time, slide]) => [time, COLOURS[slide]!]),
      ]);
      const where = `${name} in ${browser}`;
      expect(sought.map(slideOf), where).toEqual(SEEKS.map(([, slide]) => slide));
      expect(played.map(slideOf).join(''), where).toMatch(/^1*2+$/);
      expect(duration, where).toBeCloseTo(15, 1);
      expect(size, where).toEqual([320, 180]);
    }
  };
  await page.goto(site.url('blank.html'));
  await check('Chromium', (input) => page.evaluate(watch, input));

  test.skip(!FIREFOX, 'Firefox is not installed');
  const firefox = await launchFirefox({ 'media.autoplay.default': 0 });
  try {
    const tab = await firefox.newPage();
    await tab.goto(site.url('blank.html'));
    await check('Firefox', (input) => tab.evaluate(watch, input));
  } finally {
    await firefox.close();
  }
});
