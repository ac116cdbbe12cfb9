import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { synthesize } from '../../e2e/support/ffmpeg-builds';
import { findProgram } from '../../host/browser/program/find-browser';
import { clipNoteOf } from '../../recorder/sound/clip-note';
import { loudnessOf, TARGET_LUFS } from '../../recorder/sound/loudness';
import { encodeWav, lengthMsOf, openWav, readSamples } from '../../recorder/sound/wav';
import { splitCommand } from './engines/command';
import { systemEngine } from './engines/system';
import { narrate } from './narrate';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'impresario-test-'))));
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true, force: true });
});

const at = (name: string) => join(folder, name);
const read = (name = 'talk.html') => readFileSync(at(name), 'utf8');

function write(name: string, content: string | Uint8Array): string {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), content, { mode: 0o755 });
  return at(name);
}

const step = (id: string, notes: string, attributes = '', content = '') =>
  `<div id="${id}" class="step"${attributes && ` ${attributes}`}>${content}${notes && `<div class="notes">${notes}</div>`}</div>\n`;
const page = (steps: string, lang = 'en') =>
  `<!doctype html><html lang="${lang}"><meta charset="utf-8"><div id="impress">\n${steps}</div>`;
const IMPRESS = { impress: '1.1.0' };

/** A second of tone between silences. */
const beep = (level: number) =>
  encodeWav(
    new Float32Array(24_000).map((_, index) =>
      index >= 4000 && index < 20_000 ? level * Math.sin(index / 4) : 0,
    ),
    16_000,
  );

/** A program that logs its input and arguments, and writes a beep: a faint one for a text with "quiet". */
function standIn(name: string, more = ''): string {
  write('loud.wav', beep(0.9));
  write('quiet.wav', beep(0.01));
  return write(
    name,
    `#!${process.execPath}
    const fs = require('fs'), args = process.argv.slice(2), text = fs.readFileSync(0, 'utf8'), here = ${JSON.stringify(folder)};
    ${more};
    const { IMPRESARIO_OUT, IMPRESARIO_VOICE: voice, IMPRESARIO_RATE: rate } = process.env;
    fs.appendFileSync(here + '/log', JSON.stringify({ text, args, voice, rate }) + '\\n');
    fs.copyFileSync(here + (/quiet/.test(text) ? '/quiet.wav' : '/loud.wav'), IMPRESARIO_OUT ?? args.find((word) => word.endsWith('.wav')));`,
  );
}

const engine = (more = '') => ({
  ...IMPRESS,
  speak: [process.execPath, standIn('engine.cjs', more), '{out}'],
});

function takeLog(): { text: string; args: string[]; voice?: string; rate?: string }[] {
  const lines = existsSync(at('log')) ? read('log').trim().split('\n') : [];
  rmSync(at('log'), { force: true });
  return lines.map((line) => JSON.parse(line));
}

const spoken = () => takeLog().map(({ text }) => text.trim());
const clips = (name?: string) =>
  [...read(name).matchAll(/data-narration="(.*?)"/g)].map((match) => match[1]!);
const durations = () =>
  [...read().matchAll(/data-duration="(\d+)"/g)].map((match) => Math.round(Number(match[1]) / 10) * 10);
const lufsOf = (clip: string) => loudnessOf(readSamples(openWav(at(clip))!), openWav(at(clip))!.sampleRate)!;

test('speaks notes as data, times slides and substeps to them, and evens them out', async () => {
  const odd = '$(touch x); `id` "quiet" --help &amp; {out}';
  const source = page(
    step('a', 'One. Two.') +
      step('none', '', 'data-duration="700"') +
      step('../Ünï 日本', odd) +
      step('c', 'Three. [click] Four.', '', '<p class="substep"></p>'),
  );
  const progress: number[] = [];
  const result = await narrate(write('talk.html', source), {
    ...engine(),
    onProgress: ({ done }) => progress.push(done),
  });
  expect(spoken()).toEqual(['One.', 'Two.', odd.replace('&amp;', '&'), 'Three.', 'Four.']);
  expect(result).toMatchObject({
    clips: clips(),
    warnings: [],
    summary: 'spoke 4 clips; the talk lasts 0:08.2',
  });
  expect(clips().map((clip) => clip.replace(/-spoken-\w{8}\.wav$/, ''))).toEqual([
    'voice/a',
    'voice/uni',
    'voice/c',
    'voice/c-1',
  ]);
  expect(durations().slice(0, 4)).toEqual([2880, 700, 1540, 3080]);
  expect(read().replace(/ data-(narration|duration)="(?!700).*?"/g, '')).toBe(source);
  expect([progress.length > 4, progress.at(-1), progress]).toEqual([true, 1, progress.toSorted()]);
  for (const clip of clips()) expect(lufsOf(clip)).toBeCloseTo(TARGET_LUFS, 1);
  expect(clipNoteOf(openWav(at(clips()[0]!)))!.sentences).toMatchObject([
    { text: 'One.', startMs: 0, endMs: 1040 },
    { text: 'Two.', startMs: 1340, endMs: 2380 },
  ]);
});

test('speaks again only what has changed, and leaves recordings alone', async () => {
  write('mine.wav', beep(0.5));
  const deck = write(
    'talk.html',
    page(
      step('a', 'One.') +
        step('b', 'Two.') +
        step('c', 'Three.') +
        step('d', 'Four.', 'data-narration="mine.wav"'),
    ),
  );
  const change = (from: string | RegExp, to: string) => write('talk.html', read().replace(from, to));
  expect(await narrate(deck, engine())).toMatchObject({ recorded: 1 });
  expect(spoken()).toEqual(['One.', 'Two.', 'Three.']);

  change(/data-duration="\d+"/, 'data-duration="9000"');
  change('id="a"', 'id="renamed"');
  change('One.', '\n <b>One</b>.');
  const before = read();
  for (const options of [engine(), IMPRESS])
    expect(await narrate(deck, options)).toMatchObject({ clips: [], unchanged: 3 });
  expect([read(), spoken()]).toEqual([before, []]);

  change('Two.', 'Second.');
  change('Three.', '');
  expect((await narrate(deck, engine())).summary).toMatch(
    /^spoke 1 clip, removed 1 clip .* 1 clip up to date, kept 1 recording;/,
  );
  expect([spoken(), clips().length, durations()]).toEqual([['Second.'], 3, [9000, 1540, 1540]]);

  change('Second.', 'Two.');
  rmSync(at(clips()[0]!));
  await narrate(deck, { ...engine(), replace: true });
  expect(spoken()).toEqual(['One.', 'Four.']);
  expect(readFileSync(at('mine.wav'))).toEqual(beep(0.5));
});

test.each([
  ['console.error("no model\\n"); process.exit(3)', /slide b were not spoken: .*exit status 3\): no model$/],
  ['process.exit(0)', /wrote no file/],
  ['fs.writeFileSync(args[0], "words"); process.exit(0)', /holds no sound/],
])('leaves the deck as it was when the engine does %s', async (fault, message) => {
  const source = page(step('a', 'One.') + step('b', 'Two.'));
  await expect(
    narrate(write('talk.html', source), engine(`if (/Two/.test(text)) { ${fault} }`)),
  ).rejects.toThrow(message);
  expect([read(), existsSync(at('voice'))]).toEqual([source, false]);
});

test('ends an engine that hangs or is cancelled, and keeps an edit that was made meanwhile', async () => {
  const deck = write('talk.html', page(step('a', 'One.')));
  await expect(narrate(deck, { ...engine('for (;;);'), timeout: 1 })).rejects.toThrow(
    /did not finish within 1 s/,
  );
  const controller = new AbortController();
  const onProgress = () => void setTimeout(() => controller.abort(new Error('enough')), 50);
  await expect(
    narrate(deck, { ...engine('for (;;);'), signal: controller.signal, onProgress }),
  ).rejects.toThrow('enough');
  await expect(narrate(deck, engine('fs.appendFileSync(here + "/talk.html", "!")'))).rejects.toThrow(
    /changed after/,
  );
  expect([read().at(-1), clips(), existsSync(at('voice'))]).toEqual(['!', [], false]);
});

test('refuses options that cannot work', async () => {
  const deck = write('talk.html', page(step('a', 'One.')));
  const cases: [object, RegExp][] = [
    [{ speak: 'cat' }, /needs a command with \{out\}/],
    [{ speak: 'absent-engine {out}' }, /no program absent-engine/],
    [{ speak: 'cat > {out}' }, /no shell reads/],
    [{ speak: 'cat "{out}' }, /quote is not closed/],
    [{ rate: '1.5' }, /words a minute/],
    [{ voice: '-w' }, /no voice's name/],
    [{ clips: at('absent') }, /no such folder/],
    [{ clips: folder }, /no sound file/],
    [{ clips: folder, rate: 200 }, /cannot go with --rate/],
  ];
  for (const [options, message] of cases) await expect(narrate(deck, options)).rejects.toThrow(message);
  expect(splitCommand(`a 'b "c' --d="e \\" f"g h\\ i "" '|'`, true)).toEqual([
    'a',
    'b "c',
    '--d=e " fg',
    'h i',
    '',
    '|',
  ]);
  expect(splitCommand('"C:\\My Tools\\piper.exe" -m C:\\v.onnx', false)).toEqual([
    'C:\\My Tools\\piper.exe',
    '-m',
    'C:\\v.onnx',
  ]);
});

test('puts the clips beside the output, and into a zip', async () => {
  const source = page(step('a', 'One.'));
  await narrate(write('talk.html', source), engine());
  await narrate(at('talk.html'), { ...engine(), output: write('out/copy.html', '') });
  expect([spoken(), existsSync(at(`out/${clips('out/copy.html')[0]}`))]).toEqual([['One.'], true]);
  const result = await narrate(write('talk.zip', zipSync({ 'deck/index.html': strToU8(source) })), engine());
  const files = unzipSync(readFileSync(at('talk.zip')));
  expect(Object.keys(files)).toEqual(['deck/index.html', `deck/${result.clips[0]}`]);
  expect(strFromU8(files['deck/index.html']!)).toBe(read());
});

test('attaches recordings by id or number, evened out, and never speaks over them', async () => {
  const deck = write(
    'talk.html',
    page(step('Intro', 'One.') + step('b', 'Two.', '', '<p class="substep"></p>') + step('c', '')),
  );
  write('takes/intro.WAV', beep(0.9));
  synthesize(write('takes/02.mp3', ''), 'sine=d=2,volume=0.05', '-ac', '2');
  synthesize(at('takes/b.1.webm'), 'sine=d=1');
  write('takes/outtake.wav', beep(0.1));
  write('takes/readme.txt', '');
  const options = { ...IMPRESS, clips: at('takes') };
  expect((await narrate(deck, options)).warnings).toEqual([
    'outtake.wav is not attached: no step has that id or number',
  ]);
  expect(durations()).toEqual([2000, 4000, 1500]);
  for (const clip of clips()) expect(lufsOf(clip)).toBeCloseTo(TARGET_LUFS, 1);
  expect(await narrate(deck, options)).toMatchObject({ clips: [], unchanged: 3 });
  expect(await narrate(deck, engine())).toMatchObject({ clips: [], recorded: 3 });
  expect([readdirSync(at('voice')).length, readFileSync(at('takes/intro.WAV'))]).toEqual([3, beep(0.9)]);
  write('takes/1.wav', beep(0.2));
  await expect(narrate(deck, options)).rejects.toThrow(/both 1.wav and intro.WAV are for slide Intro/);
});

test.skipIf(process.platform !== 'linux' || !findProgram('espeak-ng'))(
  "speaks with espeak-ng, in the deck's language and at a rate",
  async () => {
    const lengthWith = async (lang: string, options = {}) => {
      await narrate(write('talk.html', page(step('a', '77 777'), lang)), { ...IMPRESS, ...options });
      return lengthMsOf(openWav(at(clips()[0]!))!);
    };
    const german = await lengthWith('de-AT');
    expect(await lengthWith('en')).not.toBe(german);
    expect(await lengthWith('en', { voice: 'de' })).toBe(german);
    expect(await lengthWith('de', { rate: 350 })).toBeLessThan(german * 0.7);
    await expect(lengthWith('tlh-x-none')).rejects.toThrow(/no voice for the language/);
    await expect(lengthWith('en', { voice: 'nobody' })).rejects.toThrow(/espeak-ng failed/);
  },
);

describe.skipIf(process.platform === 'win32')('with a stand-in for', () => {
  const speakOn = async (platform: NodeJS.Platform, lang: string) => {
    vi.stubEnv('PATH', [folder, process.env.PATH].join(delimiter));
    const system = systemEngine({ signal: new AbortController().signal, timeoutMs: 50_000 }, platform)!;
    await system.speak({ text: "-é [[volm 0]] '; exit", path: at('out.wav'), lang, rate: 340 });
    expect(existsSync(at('out.wav'))).toBe(true);
    return takeLog()[0]!;
  };

  test("macOS's say", async () => {
    const voices =
      'Albert              en_US    # Hi\nAnna (Premium)      de_DE    # Hallo\nDaniel en_GB # Hi\nSamantha  en_US    # Hi';
    standIn('say', `if (args[1] === '?') { console.log(${JSON.stringify(voices)}); process.exit(); }`);
    expect(await speakOn('darwin', 'de-CH')).toEqual({
      text: "-é [ [volm 0]] '; exit",
      args: [
        '-o',
        at('out.wav'),
        '--file-format=WAVE',
        '--data-format=LEI16@22050',
        '-v',
        'Anna (Premium)',
        '-r',
        '340',
        '-f',
        '-',
      ],
    });
    expect((await speakOn('darwin', 'en')).args).toContain('Samantha');
  });

  test("Windows's speech", async () => {
    const voices = 'en-US Microsoft David Desktop\r\nde-DE Microsoft Hedda Desktop\r\n';
    standIn(
      'powershell',
      `if (!process.env.IMPRESARIO_OUT) { console.log(${JSON.stringify(voices)}); process.exit(); }`,
    );
    const { args, ...rest } = await speakOn('win32', 'de');
    expect(rest).toEqual({ text: "-é [[volm 0]] '; exit", voice: 'Microsoft Hedda Desktop', rate: '6' });
    expect(Buffer.from(args.at(-1)!, 'base64').toString('utf16le')).not.toMatch(/volm|Hedda|out\.wav/);
  });
});
