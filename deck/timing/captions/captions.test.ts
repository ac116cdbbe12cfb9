import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { openDeck } from '../../model/open';
import { narrationClips } from '../narration';
import { scriptOf } from '../script';
import { timelineOf, timingOf } from '../source-timeline';
import { cutSentence, LINE_WIDTH, widthOf } from './cut';
import { toSubRip, toWebVtt } from './files';
import { scriptMarkdown } from './script-markdown';
import { sentencesOf } from './sentences';
import { scriptsOf } from './step-scripts';
import { captionsWithin, type HeardClip, timeCaptions } from './time';

const cut = (sentence: string) => cutSentence(sentence).map(({ lines }) => lines.join('|'));

test.each([
  ['Dr. Who met J. R. Smith, e.g. Tom. It cost 3.5 euros! Really?', 3],
  ['1. First of all. … Then this.', 2],
  ['今日は晴れです。明日は雨でしょう！', 2],
  ['هل أنت هنا؟ نعم.', 2],
  ['यह पहला है। यह दूसरा है।', 2],
])('finds the sentences of %s', (text, count) => expect(sentencesOf(text).length).toBe(count));

test('cuts between phrases, into lines of even length', () => {
  expect(cut('A short one.')).toEqual(['A short one.']);
  expect(cut('Once the camera is there, the slide stays as long as its words take.')).toEqual([
    'Once the camera is there,|the slide stays as long as its words take.',
  ]);
  expect(
    cut(
      'We have three very different options before us today and none of them is cheap or easy to put into practice.',
    ),
  ).toEqual([
    'We have three very different|options before us today',
    'and none of them is cheap|or easy to put into practice.',
  ]);
  expect(
    cut(
      'このスライドでは、発表者のノートから字幕を作る方法と、その字幕を動画に焼き込む方法について説明します。',
    ),
  ).toEqual([
    'このスライドでは、|発表者のノートから字幕を作る方法と、',
    'その字幕を動画に焼き込む|方法について説明します。',
  ]);
});

test('keeps every letter, in at most two lines that fit, in any script', () => {
  const word = fc.constantFrom(
    ...'a the extraordinarily , . — ( ) « » 字幕 を作る 。 、 「 」 สวัสดีครับ مرحبا नमस्ते 한국어 👩‍👩‍👧 é'.split(
      ' ',
    ),
    'https://example.com/a/very/long/address/that/no/line/can/hold',
  );
  const sentence = fc.array(fc.tuple(word, fc.constantFrom(' ', ' ', '')), { maxLength: 60 });
  fc.assert(
    fc.property(sentence, (words) => {
      const text = words.flat().join('');
      const captions = cutSentence(text);
      const lines = captions.flatMap((caption) => caption.lines);
      expect(lines.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''));
      expect(captions.every((caption) => caption.lines.length <= 2)).toBe(true);
      expect(lines.filter((line) => widthOf(line) > LINE_WIDTH)).toEqual([]);
    }),
    { seed: 5, numRuns: 300 },
  );
});

function timed(steps: string, heard: Partial<HeardClip>[] = [], warnings: string[] = []) {
  const deck = openDeck(new TextEncoder().encode(`<div id="impress">${steps}</div>`));
  const timeline = timelineOf(deck);
  const clips = narrationClips(timingOf(deck), timeline).map((clip, at) => ({
    ...clip,
    lengthMs: 0,
    ...heard[at],
  }));
  const scripts = deck.steps.map((step) => ({ parts: scriptOf(deck, step) }));
  return timeCaptions(timeline, scripts, clips, (warning) => warnings.push(warning));
}

const step = (attributes: string, notes: string, more = '') =>
  `<div class="step" data-duration="6000" ${attributes}>${more}<p class="notes">${notes}</p></div>`;
const times = (captions: ReturnType<typeof timed>) => captions.map(({ startMs, endMs }) => [startMs, endMs]);
const SUBSTEPS = '<i class="substep"></i><i class="substep"></i>';

test('spreads captions over the cue, the substeps that follow, or the clip', () => {
  expect(times(timed(step('', '') + step('', 'One. Two.')))).toEqual([
    [6000, 9000],
    [9000, 12_000],
  ]);
  expect(times(timed(step('', 'One. [click:2] Two.', SUBSTEPS)))).toEqual([
    [0, 4000],
    [4000, 6000],
  ]);
  const recorded = step('data-narration="a.wav"', 'One. Two.');
  expect(times(timed(recorded, [{ lengthMs: 2000 }]))).toEqual([
    [0, 1000],
    [1000, 2000],
  ]);
  expect(times(timed(recorded, [{ lengthMs: 9000 }]))).toEqual([
    [0, 3000],
    [3000, 6000],
  ]);
});

test('times captions to the speech, while the notes are what was spoken', () => {
  const long =
    'The notes are read aloud by the voice of your own system, and each slide then lasts exactly as long as its words do.';
  const sentences = [
    { text: 'One.', startMs: 0, endMs: 500, pausesMs: [] },
    { text: long, startMs: 800, endMs: 5000, pausesMs: [1500, 3200] },
  ];
  const heard = [{ lengthMs: 5000, spoken: { text: `One. ${long}`, sentences } }];
  const captions = timed(step('', '') + step('data-narration="a.wav"', `One. ${long}`), heard);
  expect(times(captions)).toEqual([
    [6000, 6800],
    [6800, 9200],
    [9200, 11_400],
  ]);
  expect(times(captionsWithin(captions, 7000, 3000))).toEqual([
    [0, 2200],
    [2200, 3000],
  ]);
  const warnings: string[] = [];
  expect(timed(step('data-narration="a.wav"', 'Other.'), heard, warnings)).toMatchObject([
    { lines: ['Other.'] },
  ]);
  expect(warnings).toEqual([expect.stringContaining('have changed since they were spoken')]);
});

test('writes files in which notes stay text', () => {
  const captions = [{ startMs: 3_723_004, endMs: 3_724_000, lines: ['a <b> & c', '1 --> 2 < 3'] }];
  expect(toWebVtt(captions)).toBe(
    'WEBVTT\n\n01:02:03.004 --> 01:02:04.000\na &lt;b&gt; &amp; c\n1 --&gt; 2 &lt; 3\n',
  );
  expect(toSubRip(captions)).toBe('1\n01:02:03,004 --> 01:02:04,000\na <\u2060b> & c\n1 --\u2060> 2 < 3\n');
});

test('writes a script in which notes stay text', () => {
  const lines = [
    '# a *b* `c` <i>d</i> &amp; [e](f) ![g][h] ~~i~~ \\ _j_ k_l',
    '1. one',
    '- two',
    '> 3 < 4',
    '===',
    '[m]: n',
  ];
  const notes = lines.map((line) => line.replaceAll('&', '&amp;').replaceAll('<', '&lt;')).join('<br>');
  const deck = openDeck(new TextEncoder().encode(`<div id="impress">${step('', notes)}</div>`));
  const markdown = new MarkdownIt({ html: true });
  const html = markdown.render(scriptMarkdown('C#', timelineOf(deck).slides, ['*'], scriptsOf(deck)));
  const paragraphs = lines.map((line) => `<p>${markdown.utils.escapeHtml(line)}</p>\n`).join('');
  expect(html).toBe(`<h1>C#</h1>\n<h2>1. *</h2>\n<p><em>0:00 to 0:06</em></p>\n${paragraphs}`);
});
