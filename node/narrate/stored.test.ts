import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { applyChanges } from '../../deck/changes/apply';
import { isReadableDraft } from '../../deck/changes/draft';
import { openDeck } from '../../deck/model/open';
import { saveText } from '../../deck/model/save';
import { applySheet } from '../../deck/timing/cue-sheet/apply';
import { readSheet } from '../../deck/timing/cue-sheet/read';
import { narrationClips } from '../../deck/timing/narration';
import { timelineOf, timingOf } from '../../deck/timing/source-timeline';
import { clipNoteOf } from '../../recorder/sound/clip-note';
import { openWav } from '../../recorder/sound/wav';
import { narrate } from './narrate';

const FOLDER = fileURLToPath(new URL('../../deck/cases/stored-0.2.0', import.meta.url));
const stored = (name: string) => readFileSync(join(FOLDER, name));
const deck = openDeck(stored('talk.html'), { splitsMarkdown: true });

test('a draft of 0.2.0 that splits Markdown and changes the root gives the file that it gave then', () => {
  const entries = stored('browser.jsonl').toString().trim().split('\n');
  const draft = entries.map((line) => JSON.parse(line)).find(({ key }) => key.includes(' draft ')).value;
  expect(isReadableDraft(draft)).toBe(true);
  const { deck: restored, conflicts } = applyChanges(deck, draft.changes);
  expect(conflicts).toEqual([]);
  expect(saveText(restored)).toBe(stored('talk.saved.html').toString());
});

test('the waits and clips of a deck of 0.2.0 mean what they meant', () => {
  const timeline = timelineOf(deck);
  expect(timeline.cues.map(({ durationMs }) => durationMs)).toEqual([700, 700, 2500, 5000, 5000, 5000]);
  expect(timeline.cues.filter(({ waits }) => waits).map(({ id }) => id)).toEqual(['plan']);
  expect(narrationClips(timingOf(deck), timeline)).toMatchObject([
    { src: 'voice/intro-spoken-97480ae4.wav', cueIndex: 0 },
    { src: 'voice/intro-1-spoken-fcfa634c.wav', cueIndex: 1 },
  ]);
});

test('a cue sheet of 0.2.0 changes nothing in its own deck, and gives its times to another', () => {
  const saved = openDeck(stored('talk.saved.html'));
  const values = readSheet(stored('cues.csv'), timingOf(saved));
  expect([applySheet(saved, values).summary, values.notes]).toEqual(['nothing differs from the deck', []]);
  const untimed = openDeck(Buffer.from(saved.markup.text.replace(/ data-duration="\d+"/g, '')));
  const applied = applySheet(untimed, readSheet(stored('cues.csv'), timingOf(untimed))).deck;
  expect(timelineOf(applied).slides.map(({ durationMs }) => durationMs)).toEqual([
    1400, 2500, 3000, 3000, 3000,
  ]);
});

test('clips of 0.2.0 tell their words, and are not spoken again for the notes on each side of [click]', async () => {
  expect(clipNoteOf(openWav(join(FOLDER, 'voice/intro-1-spoken-fcfa634c.wav')))).toMatchObject({
    text: 'One.',
    lang: 'en',
    sentences: [{ text: 'One.', startMs: 0, endMs: 200 }],
  });
  const copy = mkdtempSync(join(tmpdir(), 'impresario-test-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync(FOLDER, copy, { recursive: true });
  await narrate(join(copy, 'talk.html'), { impress: '1.1.0' });
  expect(readFileSync(join(copy, 'talk.html'), 'utf8')).toBe(stored('talk.html').toString());
});
