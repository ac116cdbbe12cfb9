import { readFileSync } from 'node:fs';
import { soundOf, toneIn } from './support/ffmpeg-builds';
import { expect, test } from './support/fixtures';
import { colourDeck, ffmpeg, makeNumberedClip, range, record } from './support/record';
import type { Site } from './support/site';

/** Four seconds at 20 frames a second. Frame n has a dark bar of 4 (n + 1) pixels. */
function makeNumbered(site: Site) {
  makeNumberedClip(site, { height: 20, fps: 20, seconds: 3.9, stepPx: 4 }, '-g', '10');
}

test('plays the range of a clip, and draws on a canvas the frame that is due', async ({ site }) => {
  makeNumbered(site);
  const clip = (hash: string, attributes: string) =>
    `<video src="numbered.webm${hash}" muted ${attributes}></video>`;
  const canvas = (id: string) => `<canvas id="${id}" width="320" height="20"></canvas>`;
  const rows: [html: string, expected: (frame: number) => number][] = [
    [clip('#t=1,1.5', 'autoplay'), (frame) => Math.min(20 + frame, 30)],
    [clip('#t=npt:0:00:02', 'autoplay'), (frame) => 40 + frame],
    [clip('#t=,0.3', 'autoplay id="resumed"'), (frame) => (frame <= 12 ? Math.min(frame, 6) : frame - 6)],
    [clip('#t=3', ''), () => 60],
    [canvas('byFrame'), (frame) => frame],
    [canvas('byTimer'), (frame) => frame],
    [canvas('byVideoFrame'), (frame) => frame],
  ];
  const html = colourDeck([['data-duration="1000"', rows.map(([row]) => row).join('')]], {
    css: '.step > * { display: block }',
    after: `setTimeout(() => resumed.play(), 600);
      const source = Object.assign(document.createElement("video"), { src: "numbered.webm", muted: true });
      const draw = (canvas) => canvas.getContext("2d").drawImage(source, 0, 0);
      source.play();
      source.onplaying = () => { source.onseeking = source.onwaiting = source.onplaying = () => { throw Error("the page heard of a seek"); }; };
      source.onloadeddata = () => draw(byTimer);
      setInterval(draw, 50, byTimer);
      (function loop() { draw(byFrame); requestAnimationFrame(loop); })();
      source.requestVideoFrameCallback(function loop() { draw(byVideoFrame); source.requestVideoFrameCallback(loop); });`,
  });
  const video = await record(site, html, ['--fps', '20']);
  expect(
    rows.map((_, row) =>
      range(0, 19)
        .map((frame) => Math.round(video.barAt(frame, row * 20 + 10) / 4) - 1)
        .join(),
    ),
  ).toEqual(rows.map(([, expected]) => range(0, 19).map(expected).join()));
  expect(video.messages).not.toContain('warning');
});

function makeTone(site: Site, hertz: number, seconds: number, name = `${hertz}.wav`) {
  ffmpeg('-f', 'lavfi', '-i', `aevalsrc=0.1*sin(2*PI*${hertz}*t):d=${seconds}:s=48000`, site.path(name));
}

/** How loud a tone is in each tenth of a second of a file, from 0 to 4 for the level at which tones are made. */
function levels(path: string, hertz: number, tenths: number) {
  const samples = soundOf(path);
  return range(0, tenths - 1)
    .map((tenth) => Math.round(toneIn(samples, hertz, tenth / 10 + 0.025, tenth / 10 + 0.075) * 40))
    .join('');
}

test('records what the page plays, wherever the element is and whatever is done to it', async ({ site }) => {
  for (const hertz of [400, 600, 800, 1000, 1200, 1400, 1600, 2000]) makeTone(site, hertz, 0.6);
  site.write('frame.html', '<audio src="1200.wav" autoplay></audio>');
  const data = `data:audio/wav;base64,${readFileSync(site.path('800.wav')).toString('base64')}`;
  const html = colourDeck(
    [
      ['', '<iframe src="frame.html"></iframe><audio id="tune" src="400.wav" loop autoplay></audio>'],
      ['', '<audio src="2000.wav#t=0.2,0.5" data-media-autoplay="true"></audio>'],
    ],
    {
      rootAttributes: 'data-duration="1000" data-transition-duration="200"',
      after: `const at = (ms, action) => setTimeout(action, ms);
        at(300, () => tune.volume = 0.5); at(500, () => tune.muted = true); at(700, () => tune.muted = false);
        at(1400, () => tune.pause()); at(1700, () => { tune.volume = 1; tune.play(); }); at(1900, () => tune.remove());
        const list = new Audio("600.wav");
        at(300, () => list.play());
        list.onended = () => { list.onended = null; list.src = "${data}"; list.currentTime = 0.4; list.play(); };
        at(400, async () => {
          const quick = new Audio(URL.createObjectURL(await (await fetch("1000.wav")).blob()));
          quick.oncanplaythrough = () => { URL.revokeObjectURL(quick.src); quick.playbackRate = 1.5; quick.preservesPitch = false; quick.play(); };
        });
        at(500, () => { const far = new Audio("${site.url('1400.wav')}"); far.play(); at(400, () => far.currentTime = 0); });
        const watched = new Audio("1600.wav");
        watched.autoplay = true;
        watched.addEventListener("timeupdate", () => watched.currentTime >= 0.5 && watched.pause());
        at(1500, () => { new AudioContext().createOscillator().start(); speechSynthesis.speak(new SpeechSynthesisUtterance("Hello")); });`,
    },
  );
  const { path, messages } = await record(site, html, ['--fps', '10']);
  const heard = {
    400: '44422002222222000440',
    600: '00044444400000000000',
    800: '00000000044000000000',
    1500: '00004444000000000000',
    1200: '44444400000000000000',
    1400: '00000444444444400000',
    1600: '44444000000000000000',
    2000: '00000000000044400000',
  };
  expect(
    Object.fromEntries(Object.keys(heard).map((hertz) => [hertz, levels(path, Number(hertz), 20)])),
  ).toEqual(heard);
  expect(messages.match(/(?<=warning: ).*/g)).toEqual([
    'slide s2: sound made with Web Audio is not recorded',
    'slide s2: speech synthesis is not recorded',
  ]);
});

test('with --from, music from an earlier slide is heard where it has got to', async ({ site }) => {
  makeTone(site, 400, 1.5);
  makeTone(site, 800, 5);
  const html = colourDeck(['', '', ['', '<audio src="800.wav" data-media-autoplay="true"></audio>'], ''], {
    rootAttributes: 'data-duration="1000" data-transition-duration="200"',
    after: 's2.addEventListener("impress:stepenter", () => new Audio("400.wav").play())',
  });
  const video = await record(site, html, ['--fps', '10', '--from', '3']);
  expect([levels(video.path, 400, 15), levels(video.path, 800, 15)]).toEqual([
    '444444400000000',
    '444444444400000',
  ]);
  expect(video.shownAt(0)).toBe(2);
});

test('follows a deck that moves on when a sound ends', async ({ site }) => {
  makeTone(site, 400, 0.5);
  const html = colourDeck(
    [['', '<audio src="400.wav" autoplay onended="impress().next()"></audio>'], '', ''],
    {
      rootAttributes: 'data-duration="1000" data-transition-duration="0"',
    },
  );
  const video = await record(site, html, ['--fps', '10']);
  expect(
    range(0, 29)
      .map((frame) => video.shownAt(frame))
      .join(''),
  ).toBe('000001111111111111112222222222');
  expect(video.messages).toMatch(/warning: slide s1: the deck moves on at 0:00\.5, when 400\.wav ends/);
});
