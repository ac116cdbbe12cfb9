import { readFileSync, rmSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { colourDeck, describeFile, ffmpeg, range, record, Video } from './support/record';
import { BUILDS } from './support/builds';
import { impresario } from './support/command';
import { expect, test } from './support/fixtures';

test('films a pan in exactly its frames, in the colours of the page, with a chapter for each slide', async ({
  site,
}) => {
  const video = await record(
    site,
    colourDeck([
      ['data-duration="500"', '<h1>First; #1</h1>'],
      ['data-duration="1500" title="Zweiter Teil – groß"', ''],
      'data-duration="21000" data-transition-duration="0"',
    ]),
  );
  expect(video.frames.length).toBe(690);
  expect(video.changes()).toEqual([...range(16, 45), 60]);
  expect([0, 15, 45, 59, 60, 689].map((frame) => video.shownAt(frame))).toEqual([0, 0, 1, 1, 2, 2]);
  expect([video.shownAt(30, 150), video.shownAt(30, 170)]).toEqual([0, 1]);

  const facts = describeFile(video.path);
  expect(facts).toMatch(/h264 \(High\).*yuv420p\(tv, bt709\/bt709\/iec61966-2-1.*320x180.* 30 fps, 30 tbr/);
  expect(
    [...facts.matchAll(/start ([\d.]+), end ([\d.]+)\s+Metadata:\s+title +: (.*)/g)].map((match) =>
      match.slice(1),
    ),
  ).toEqual([
    ['0.000000', '0.500000', 'First; #1'],
    ['0.500000', '2.000000', 'Zweiter Teil – groß'],
    ['2.000000', '23.000000', 's3'],
  ]);
  const bytes = readFileSync(video.path);
  expect(bytes.indexOf('moov')).toBeLessThan(bytes.indexOf('mdat'));
  expect(video.messages).toMatch(/^impresario: wrote .*talk\.mp4: 0:23\.0, 690 frames\n$/);
});

for (const build of BUILDS) {
  test(`follows a play(ms) queue on ${build.name}, though the script's file is absent`, async ({ site }) => {
    site.use(build);
    rmSync(site.path('impresario.play.js'));
    const after = 'ImpressJS.play(500); ImpressJS.play(1500); ImpressJS.play();';
    const video = await record(site, colourDeck(['', ''], { script: 'play', after }), ['--fps', '10']);
    expect(video.frames.length).toBe(20);
    expect(video.changes()).toEqual(range(6, 15));
    expect([video.shownAt(0), video.shownAt(19)]).toEqual([0, 1]);
  });
}

test('follows the timeline: a sheet, substeps, a skipped slide, a wait point, and no second autoplay', async ({
  site,
}) => {
  const substeps = '<i class="substep"></i><i class="substep"></i>';
  const html = colourDeck(
    [['data-duration="9000"', substeps], 'class="step skip"', 'data-autoplay="0"', ''],
    {
      rootAttributes: 'data-transition-duration="0" data-autoplay="0.3"',
      css: 'i { float: left; width: 40px; height: 40px; background: black }',
    },
  );
  const video = await record(site, html, [
    '--fps',
    '10',
    '--cues',
    site.write('cues.csv', 'ID;Duration\r\ns1;1,5\r\ns4;2\r\n'),
  ]);
  const waitFrames = 3;
  expect(video.changes()).toEqual([5, 10, 15, 15 + waitFrames]);
  expect([4, 5, 10].map((frame) => video.barAt(frame, 20) > 0 && video.shownAt(frame, 20, 20) < 0)).toEqual([
    false,
    true,
    true,
  ]);
  expect([0, 15, 15 + waitFrames].map((frame) => video.shownAt(frame))).toEqual([0, 2, 3]);
  expect(video.frames.length).toBe(15 + waitFrames + 20);
});

/** When a tone first sounds in a file, and how long the sound track is, in seconds. */
function listen(path: string) {
  const bytes = ffmpeg('-i', path, '-map', '0:a', '-ac', '1', '-ar', '8000', '-f', 's16le', '-');
  const samples = range(0, bytes.length / 2 - 1).map((at) => bytes.readInt16LE(at * 2));
  return {
    onset: samples.findIndex((sample) => Math.abs(sample) > 4000) / 8000,
    length: samples.length / 8000,
  };
}

for (const name of ['talk.mp4', 'talk.webm']) {
  test(`films a range into ${name}, with the narration cut to it`, async ({ site }) => {
    const voice = site.path('-voice: 1.wav');
    ffmpeg('-f', 'lavfi', '-i', "aevalsrc='0.8*sin(3000*t)*gte(t,1.7)':d=2:s=22050", `file:${voice}`);
    const html = colourDeck(['', '', '', ''], {
      rootAttributes: 'data-duration="1000" data-transition-duration="200"',
    });
    const video = await record(
      site,
      html,
      ['--from', 's2', '--to', '3', '--audio', voice, '--fps', '25'],
      name,
    );
    expect(video.frames.length).toBe(50);
    expect(video.changes()).toEqual(range(26, 30));
    expect([video.shownAt(0), video.shownAt(49)]).toEqual([1, 2]);
    const { onset, length } = listen(video.path);
    expect(Math.abs(onset - 0.7)).toBeLessThan(0.01);
    expect(Math.abs(length - 2)).toBeLessThan(0.05);
  });
}

test('warns of narration that is cut, and films a deck from a zip', async ({ site }) => {
  const files = {
    'talk/index.html': strToU8(colourDeck(['data-duration="1000"'])),
    'talk/impress.js': readFileSync(site.path('impress.js')),
  };
  ffmpeg('-f', 'lavfi', '-i', 'sine=d=3', site.path('voice.wav'));
  const args = [
    '-o',
    site.path('talk.mp4'),
    '--audio',
    site.path('voice.wav'),
    '--size',
    '320x180',
    '--offline',
  ];
  const { stderr } = await impresario(['record', site.write('talk.zip', zipSync(files)), ...args]);
  expect(stderr).toContain('warning: the narration is longer than the talk, and is cut at 0:01.0');
  expect(new Video(site.path('talk.mp4')).shownAt(29)).toBe(0);
});

test('writes a GIF of any size, which lasts as long as the talk', async ({ site }) => {
  const html = colourDeck(['', ''], {
    rootAttributes: 'data-duration="1000" data-transition-duration="200"',
  });
  const video = await record(site, html, ['--fps', '25', '--size', '321x181'], 'talk.gif');
  expect([video.frames.length, video.width, video.height]).toEqual([50, 321, 181]);
  expect(video.changes()).toEqual(range(26, 30));
  expect([video.shownAt(0), video.shownAt(49)]).toEqual([0, 1]);
  const packets = ffmpeg('-i', video.path, '-c', 'copy', '-f', 'framecrc', '-').toString().match(/^0,.*/gm)!;
  expect(packets.map((line) => Number(line.split(',')[3]))).toEqual(Array(50).fill(4));
});
