import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../host/browser/program/find-browser';
import { PROJECT } from './support/builds';
import { impresario } from './support/command';
import { peakOf, soundOf, stretchesOf, synthesize, toneIn } from './support/ffmpeg-builds';
import { expect, test } from './support/fixtures';
import { colourDeck, describeFile, ffmpeg, range, record } from './support/record';
import type { Site } from './support/site';

const tone = (site: Site, name: string, hertz: number, seconds: number, level = 0.3) =>
  synthesize(site.write(name, ''), `aevalsrc='${level}*sin(2*PI*${hertz}*t)':d=${seconds}`);

async function succeed(...args: string[]) {
  const { status, stderr } = await impresario(args);
  expect(status, stderr).toBe(0);
  return stderr;
}

function parseCaptions(text: string) {
  const seconds = (time: string) =>
    time
      .replace(',', '.')
      .split(':')
      .reduce((sum, part) => sum * 60 + Number(part), 0);
  return [...text.replaceAll('\r', '').matchAll(/^(\S+) --> (\S+)\n((?:.+\n?)+)/gm)].map(
    ([, start, end, words]) => ({
      start: seconds(start!),
      end: seconds(end!),
      words: words!.trim(),
    }),
  );
}

test('the example goes from notes to a narrated, captioned MP4 in two commands', async ({ site }) => {
  test.skip(process.platform === 'linux' && !findProgram('espeak-ng'), 'espeak-ng is not installed');
  const source = readFileSync(join(PROJECT, 'examples', 'narrated.html'), 'utf8');
  const deck = site.write('talk.html', source.replace(/src="[^"]*\//g, 'src="'));
  const video = site.path('talk.mp4');
  expect(await succeed('narrate', deck)).toMatch(/^impresario: spoke 7 clips; the talk lasts 0:\d\d\.\d\n$/);
  const small = ['--size', '320x180', '--fps', '5', '--offline'];
  expect(await succeed('record', deck, '-o', video, '--captions', 'track', ...small)).not.toContain(
    'warning',
  );

  expect(describeFile(video)).toMatch(/Audio: aac.*mono[^]*\(eng\): Subtitle: mov_text/);
  const captions = parseCaptions(ffmpeg('-i', video, '-map', '0:s', '-f', 'srt', '-').toString());
  expect(captions.slice(0, 2).map(({ words }) => words)).toEqual(['Hello.', 'Nobody recorded this voice.']);
  const speech = stretchesOf(soundOf(video), 0.005, 0.15);
  for (const { start } of captions)
    expect(Math.min(...speech.map(([begin]) => Math.abs(begin - start)))).toBeLessThan(0.1);
  for (const [begin, end] of speech) {
    for (const time of [begin + 0.02, end - 0.02])
      expect(captions.some((each) => each.start <= time && time <= each.end)).toBe(true);
  }

  for (const name of ['talk.vtt', 'talk.srt']) {
    expect(await succeed('export', deck, '-o', site.path(name))).toBe('');
    expect(parseCaptions(site.read(name))).toEqual(
      captions.map((each) => ({
        ...each,
        start: expect.closeTo(each.start, 2),
        end: expect.closeTo(each.end, 2),
      })),
    );
  }
  await succeed('export', deck, '-o', site.path('talk.md'), '--from', 'substeps');
  expect(site.read('talk.md')).toMatch(
    /^# A deck that speaks\n\n## 3\. On cue\n\n_0:\d\d to 0:\d\d_\n\nA mark .*\n\n\*\*\[click\]\*\*\n\nYou write\.\n[^]*## 4\./,
  );
});

test("mixes the clips of steps, substeps and the root with the deck's own sound", async ({ site }) => {
  test.setTimeout(180_000);
  tone(site, 'voice/a b#1.mp3', 500, 0.5);
  tone(site, 'voice/long.wav', 700, 3);
  tone(site, 'voice/sub.ogg', 900, 0.4);
  tone(site, 'music.wav', 1300, 9, 0.2);
  const html = colourDeck(
    [
      [
        'data-duration="3000" data-narration="voice/a%20b%231.mp3"',
        '<audio src="music.wav" autoplay></audio>',
      ],
      'data-duration="1000" data-narration="voice/long.wav"',
      [
        'data-duration="2000" data-narration="voice/absent.wav"',
        '<i class="substep" data-narration="voice/sub.ogg"></i>',
      ],
    ],
    { rootAttributes: 'data-transition-duration="0"' },
  );
  const levels = (path: string, hertz: number, times: number[]) => {
    const samples = soundOf(path);
    return times.map((time) => Math.round(toneIn(samples, hertz, time, time + 0.02) * 20) / 20);
  };

  const { path, messages } = await record(site, html);
  expect(messages).toContain('warning: slide s3: the narration voice/absent.wav did not load');
  expect(messages).toContain(
    'warning: slide s2: the narration voice/long.wav is 2 s too long, and fades out',
  );
  expect(levels(path, 500, [0.03, 0.45, 0.53])).toEqual([0.3, 0.3, 0]);
  expect(levels(path, 700, [2.97, 3.01, 3.8, 3.915, 4.01])).toEqual([0, 0.3, 0.3, 0.15, 0]);
  expect(levels(path, 900, [4.97, 5.01, 5.43])).toEqual([0, 0.3, 0]);
  expect(levels(path, 1300, [0.2, 2.2, 3.5])).toEqual([0.05, 0.2, 0.05]);

  const loud = tone(site, 'loud.wav', 300, 6, 1);
  const replaced = await record(site, html, ['--audio', loud, '--from', 's2'], 'talk.webm');
  expect(replaced.messages).not.toContain('warning');
  expect([700, 1300].map((hertz) => levels(replaced.path, hertz, [0.5])[0])).toEqual([0, 0.05]);
  expect(peakOf(soundOf(replaced.path))).toBeLessThan(1);
  expect(describeFile((await record(site, html, ['--mute'])).path)).not.toContain('Audio');

  // The root's clip, from an address, with a range that begins within it.
  synthesize(site.path('whole.m4a'), "aevalsrc='0.5*sin(3000*t)*between(t,1.5,1.8)':d=5");
  site.write(
    'root.html',
    colourDeck(['', ''], { rootAttributes: 'data-duration="1000" data-narration="whole.m4a"' }),
  );
  const args = ['-o', site.path('root.mp4'), '--size', '64x36', '--offline', '--from', '2'];
  expect(await succeed('record', site.url('root.html'), ...args)).toContain('is cut at 0:02.0');
  expect(stretchesOf(soundOf(site.path('root.mp4')), 0.1)).toEqual([
    [expect.closeTo(0.5, 2), expect.closeTo(0.8, 2)],
  ]);
});

test('burns captions in only when asked, out of sight of the page, by the times of a play(ms) queue', async ({
  site,
}) => {
  const after = `ImpressJS.play(1000); ImpressJS.play(500); ImpressJS.play(1000); ImpressJS.play();
    s3.innerHTML = '<p class="notes">Made by a &lt;script&gt;.</p>';
    setInterval(() => /One/.test(document.documentElement.innerText) && (s1.style.background = 'black'), 100);`;
  const html = colourDeck([['', '<p class="notes">One. Two.</p>'], '', ''], {
    ...{ script: 'play', after, css: '.notes { display: none }' },
    rootAttributes: 'data-transition-duration="0"',
  });
  const burnt = await record(site, html, ['--captions', 'burn', '--fps', '10']);
  const isCaptioned = (frame: number) =>
    range(160, 170).some((y) => burnt.colourAt(frame, 160, y).every((value) => value < 70));
  expect(range(0, 24).filter(isCaptioned)).toEqual([...range(0, 9), ...range(15, 24)]);
  expect(burnt.changes()).toEqual([5, 10, 15]);
  expect([0, 9, 12, 24].map((frame) => burnt.shownAt(frame))).toEqual([0, 0, 1, 2]);
  expect(describeFile(burnt.path)).not.toContain('Subtitle:');

  await succeed('export', site.path('talk.html'), '-o', site.path('talk.vtt'), '--offline');
  expect(parseCaptions(site.read('talk.vtt'))).toEqual([
    { start: 0, end: 0.5, words: 'One.' },
    { start: 0.5, end: 1, words: 'Two.' },
    { start: 1.5, end: 2.5, words: 'Made by a &lt;script&gt;.' },
  ]);
});

test('keeps sound and picture within a frame for ten minutes and 100 clips', async ({ site }) => {
  test.setTimeout(240_000);
  synthesize(site.path('beep.wav'), "aevalsrc='0.5*cos(3000*t)':d=0.2:s=48000");
  const slides = range(0, 99).map(
    (at) => `data-duration="${5833 + ((at * 37) % 400)}" data-narration="beep.wav"`,
  );
  const deck = site.write(
    'talk.html',
    colourDeck(slides, { rootAttributes: 'data-transition-duration="0"' }),
  );
  const path = site.path('talk.mp4');
  await succeed('record', deck, '-o', path, '--size', '32x18', '--fps', '30000/1001', '--offline');
  const greys = ffmpeg('-i', path, '-vf', 'scale=1:1', '-pix_fmt', 'gray', '-f', 'rawvideo', '-');
  const cuts = [...greys.keys()].filter(
    (frame) => frame === 0 || Math.abs(greys[frame]! - greys[frame - 1]!) > 10,
  );
  const beeps = stretchesOf(soundOf(path), 0.2, 1);
  expect([cuts.length, beeps.length, greys.length > 600 * 30]).toEqual([100, 100, true]);
  const lagsInFrames = cuts.map((frame, at) => frame - (beeps[at]![0] * 30_000) / 1001);
  expect(Math.max(...lagsInFrames.map(Math.abs))).toBeLessThan(1);
});
